// Hosts the current folder in System.Web. Each line of input is "<page> <roles or ->", and gets one line of output.
using System;
using System.IO;
using System.Web;
using System.Web.Hosting;

public class AspNetHost : MarshalByRefObject
{
    public string Ask(string page, string roles)
    {
        var output = new StringWriter();
        HttpRuntime.ProcessRequest(new SimpleWorkerRequest(page, roles == "-" ? "" : "as=" + roles, output));
        return output.ToString().Replace("\n", "").Replace("\r", "");
    }

    static void Main()
    {
        var host = (AspNetHost)ApplicationHost.CreateApplicationHost(typeof(AspNetHost), "/", Directory.GetCurrentDirectory());
        for (string line; (line = Console.ReadLine()) != null; )
            Console.WriteLine(host.Ask(line.Split(' ')[0], line.Split(' ')[1]));
    }
}

/// <summary>Signs in whoever says "as=", with that as their one role.</summary>
public class SignIn : IHttpModule
{
    public void Init(HttpApplication app)
    {
        app.AuthenticateRequest += delegate
        {
            var name = app.Request.QueryString["as"];
            if (name != null) app.Context.User = new System.Security.Principal.GenericPrincipal(new System.Security.Principal.GenericIdentity(name), null);
        };
    }

    public void Dispose() { }
}

public class NameAsRole : System.Web.Security.SqlRoleProvider
{
    public override void Initialize(string name, System.Collections.Specialized.NameValueCollection config) { this.name = name; }
    string name;
    public override string Name { get { return name; } }
    public override string[] GetRolesForUser(string username) { return new[] { username }; }
}
