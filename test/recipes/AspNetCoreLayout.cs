// Mono has no ASP.NET Core, so this gives a layout's code block the few members that it uses. The claims are real.
// Each line of input is "<visitor> <culture> <Cache-Control>", and gets one line of output.
using System;
using System.Collections.Generic;
using System.Globalization;
using System.Security.Claims;

public class HeaderDictionary
{
    readonly Dictionary<string, string> values = new Dictionary<string, string>();

    public string this[string name]
    {
        get { return values.ContainsKey(name) ? values[name] : ""; }
        set { values[name] = value; }
    }

    public void Append(string name, string value) { this[name] += value; }
}

public class HttpRequest
{
    public string GetEncodedPathAndQuery() { return "/wind.aspx?from=layout"; }
}

public class HttpResponse
{
    public HeaderDictionary Headers = new HeaderDictionary();
}

public class HttpContext
{
    public HttpRequest Request = new HttpRequest();
    public HttpResponse Response = new HttpResponse();
}

public partial class Layout
{
    static Fingerpost Nav;
    HttpContext Context = new HttpContext();
    ClaimsPrincipal User;

    static ClaimsIdentity CreateIdentity(string scheme, string roleClaimType, string claimType, string value)
    {
        return new ClaimsIdentity(new[] { new Claim(claimType, value) }, scheme, ClaimTypes.Name, roleClaimType);
    }

    static readonly ClaimsIdentity Cook = CreateIdentity("Cookies", ClaimTypes.Role, ClaimTypes.Role, "cook");
    static readonly ClaimsIdentity Pilot = CreateIdentity("OpenIdConnect", "roles", "roles", "pilot");
    static readonly ClaimsIdentity UnverifiedPilot = CreateIdentity(null, ClaimTypes.Role, ClaimTypes.Role, "pilot");

    static readonly Dictionary<string, ClaimsIdentity[]> Visitors = new Dictionary<string, ClaimsIdentity[]>
    {
        { "anonymous", new[] { new ClaimsIdentity() } },
        { "unverified-pilot", new[] { UnverifiedPilot } },
        { "cook", new[] { Cook } },
        { "pilot", new[] { Pilot } },
        { "pilot-in-third-identity", new[] { new ClaimsIdentity(), Cook, Pilot } },
        { "cook-and-unverified-pilot", new[] { Cook, UnverifiedPilot } },
        { "pilot-in-another-claim", new[] { CreateIdentity("Cookies", "roles", ClaimTypes.Role, "pilot") } },
    };

    static void Main(string[] args)
    {
        Nav = new Fingerpost(args[0], Environment.GetEnvironmentVariable("BACKEND_TOKEN"), "top=main", "crumbs=main?view=breadcrumb");
        for (string line; (line = Console.ReadLine()) != null; )
        {
            var words = line.Split(' ');
            CultureInfo.CurrentUICulture = new CultureInfo(words[1]);
            var layout = new Layout { User = new ClaimsPrincipal(Visitors[words[0]]) };
            var headers = layout.Context.Response.Headers;
            headers["Cache-Control"] = words[2];
            var html = layout.RenderAsync().Result;
            Console.WriteLine(string.Join("\t", headers["Cache-Control"], headers["Vary"], html));
        }
    }
}
