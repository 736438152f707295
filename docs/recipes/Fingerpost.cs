// Fingerpost's fragments for an ASP.NET layout or master page. docs/includes.md shows how to call it.
// On .NET Framework, reference System.Net.Http and System.Runtime.Serialization.
using System;
using System.Collections.Concurrent;
using System.Collections.Generic;
using System.Diagnostics;
using System.Linq;
using System.Net.Http;
using System.Runtime.Serialization.Json;
using System.Threading.Tasks;

/// <summary>Make one for the whole app. Its answers are HTML, to be written as they are.</summary>
public sealed class Fingerpost
{
    static readonly HttpClient Http = new HttpClient(new HttpClientHandler { AllowAutoRedirect = false, UseCookies = false })
    {
        Timeout = TimeSpan.FromSeconds(10),
    };
    static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);
    const int MostLocales = 100;

    readonly string address, token;
    readonly string[] keys;
    // By locale: the parts for nobody and no page, which any visitor may be shown.
    readonly ConcurrentDictionary<string, string> spares = new ConcurrentDictionary<string, string>();
    readonly ConcurrentDictionary<string, DateTime> sparesAskedAt = new ConcurrentDictionary<string, DateTime>();
    DateTime failedAt;

    /// <param name="parts">Each is a key and its menu, such as "crumbs=main?view=breadcrumb".</param>
    public Fingerpost(string url, string backendToken, params string[] parts)
    {
        token = backendToken;
        keys = parts.Select(part => part.Split('=')[0]).ToArray();
        address = url.TrimEnd('/') + "/menus/?" + string.Join("&", parts.Select(
            (part, at) => "part." + Uri.EscapeDataString(keys[at]) + "=" + Uri.EscapeDataString(part.Substring(keys[at].Length + 1))));
    }

    /// <param name="roles">Null for a visitor who has not signed in.</param>
    public Dictionary<string, string> Get(string page, string locale = "", IEnumerable<string> roles = null)
    {
        // Off the request's own context, where waiting for a task can deadlock.
        var stated = roles == null ? null : roles.ToArray();
        return Task.Run(() => GetAsync(page, locale, stated)).GetAwaiter().GetResult();
    }

    public async Task<Dictionary<string, string>> GetAsync(string page, string locale = "", IEnumerable<string> roles = null)
    {
        locale = locale ?? "";
        var found = new Dictionary<string, string>();
        // After a failure, pages do not wait for a while.
        if (DateTime.UtcNow - failedAt > TimeSpan.FromSeconds(5))
        {
            var query = "&locale=" + Uri.EscapeDataString(locale);
            // A comma would make two roles of one.
            var stated = roles == null ? null : string.Join(",", roles.Where(role => !role.Contains(",")));
            var answer = FetchAsync(query + "&path=" + Uri.EscapeDataString(page.Length > 4000 ? "" : page), stated);
            var both = Task.WhenAll(answer, KeepSpareAsync(locale, query));
            await Task.WhenAny(both, Task.Delay(Patience)).ConfigureAwait(false);
            if (answer.IsCompleted && answer.Result != null) found = answer.Result;
            else failedAt = DateTime.UtcNow;
        }
        return keys.ToDictionary(key => key, key => found.ContainsKey(key) ? found[key] : Spare(locale, key));
    }

    string Spare(string locale, string key)
    {
        string html;
        return spares.TryGetValue(key + "=" + locale, out html) || spares.TryGetValue(key, out html) ? html : "";
    }

    async Task KeepSpareAsync(string locale, string query)
    {
        DateTime askedAt;
        var isKnown = sparesAskedAt.TryGetValue(locale, out askedAt);
        if (isKnown ? DateTime.UtcNow - askedAt < TimeSpan.FromMinutes(1) : sparesAskedAt.Count >= MostLocales) return;
        sparesAskedAt[locale] = DateTime.UtcNow;
        var parts = await FetchAsync(query, null).ConfigureAwait(false);
        if (parts == null) sparesAskedAt[locale] = askedAt;
        else foreach (var part in parts) spares[part.Key + "=" + locale] = spares[part.Key] = part.Value;
    }

    /// <summary>The parts that did not fail, or null where the service did.</summary>
    async Task<Dictionary<string, string>> FetchAsync(string query, string roles)
    {
        try
        {
            var url = address + query + (roles == null ? "" : "&roles=" + Uri.EscapeDataString(roles));
            var request = new HttpRequestMessage(HttpMethod.Get, url);
            request.Headers.Add("User-Agent", "Fingerpost.cs");
            if (roles != null) request.Headers.Add("Authorization", "Bearer " + token);
            using (var response = await Http.SendAsync(request).ConfigureAwait(false))
            {
                var body = await response.EnsureSuccessStatusCode().Content.ReadAsStreamAsync().ConfigureAwait(false);
                var settings = new DataContractJsonSerializerSettings { UseSimpleDictionaryFormat = true };
                var parts = (Dictionary<string, string>)new DataContractJsonSerializer(typeof(Dictionary<string, string>), settings).ReadObject(body);
                var failed = parts.Where(part => part.Value.StartsWith("<!--", StringComparison.Ordinal)).ToList();
                foreach (var part in failed) Trace.TraceWarning(part.Value);
                return parts.Except(failed).ToDictionary(part => part.Key, part => part.Value);
            }
        }
        catch (Exception error)
        {
            Trace.TraceWarning("Fingerpost did not answer: " + error.Message);
            return null;
        }
    }
}
