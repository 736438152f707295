// Fingerpost's fragments for an ASP.NET layout or master page. docs/includes.md shows how to call it.
// On .NET Framework, reference System.Net.Http and System.Runtime.Serialization.
using System;
using System.Collections.Concurrent;
using System.Collections.Generic;
using System.Diagnostics;
using System.IO;
using System.Linq;
using System.Net;
using System.Net.Http;
using System.Runtime.Serialization.Json;
using System.Security.Claims;
using System.Security.Principal;
using System.Threading.Tasks;

/// <summary>Create one for the whole app. It returns HTML, which needs no more encoding.</summary>
public sealed class Fingerpost
{
    static readonly HttpClient Http = new HttpClient(new HttpClientHandler { AllowAutoRedirect = false, UseCookies = false })
    {
        // No page waits this long, but a late fallback is still worth keeping.
        Timeout = TimeSpan.FromSeconds(10),
    };
    static readonly TimeSpan MaxWait = TimeSpan.FromSeconds(1);
    static readonly TimeSpan PauseAfterOutage = TimeSpan.FromSeconds(5);
    const int MaxLocales = 100;

    readonly string address, token;
    readonly string[] keys;
    // The fallbacks are rendered with no roles and no page, so any visitor may be shown them.
    readonly ConcurrentDictionary<string, string> fallbacks = new ConcurrentDictionary<string, string>();
    readonly ConcurrentDictionary<string, DateTime> fallbackRequestedAt = new ConcurrentDictionary<string, DateTime>();
    DateTime outageAt;

    sealed class FetchResult
    {
        /// <summary>The parts that did not fail, or null if the whole request did.</summary>
        public Dictionary<string, string> Parts;
        /// <summary>The service is down or overloaded, so other visitors' requests would fail too.</summary>
        public bool IsOutage;
    }

    /// <param name="parts">Each is a key and its menu, such as "crumbs=main?view=breadcrumb".</param>
    public Fingerpost(string url, string backendToken, params string[] parts)
    {
        token = backendToken;
        keys = parts.Select(part => part.Split('=')[0]).ToArray();
        address = url.TrimEnd('/') + "/menus/?" + string.Join("&", parts.Select(
            (part, at) => "part." + Uri.EscapeDataString(keys[at]) + "=" + Uri.EscapeDataString(part.Substring(keys[at].Length + 1))));
    }

    /// <summary>Returns the role claims of every authenticated identity, or null for a visitor who has not signed in.</summary>
    public static string[] GetRoles(IPrincipal user)
    {
        var principal = user as ClaimsPrincipal;
        if (principal == null) return user != null && user.Identity.IsAuthenticated ? new string[0] : null;
        var identities = principal.Identities.Where(identity => identity != null && identity.IsAuthenticated).ToList();
        if (identities.Count == 0) return null;
        return identities.SelectMany(identity => identity.FindAll(identity.RoleClaimType)).Select(claim => claim.Value).Distinct().ToArray();
    }

    /// <param name="roles">Null for a visitor who has not signed in. An empty list is one who has, with no role.</param>
    public Dictionary<string, string> Get(string page, string locale = "", IEnumerable<string> roles = null)
    {
        if (IsPaused) return AddFallbacks(null, locale);
        var request = StartRequest(page, locale, roles);
        // This does not block on GetAsync, whose timer would be late when the thread pool is busy.
        Task.WaitAll(new[] { request, RefreshFallbackAsync(locale) }, MaxWait);
        return FinishRequest(request, locale);
    }

    public async Task<Dictionary<string, string>> GetAsync(string page, string locale = "", IEnumerable<string> roles = null)
    {
        if (IsPaused) return AddFallbacks(null, locale);
        var request = StartRequest(page, locale, roles);
        await Task.WhenAny(Task.WhenAll(request, RefreshFallbackAsync(locale)), Task.Delay(MaxWait)).ConfigureAwait(false);
        return FinishRequest(request, locale);
    }

    bool IsPaused
    {
        get { return DateTime.UtcNow - outageAt < PauseAfterOutage; }
    }

    Task<FetchResult> StartRequest(string page, string locale, IEnumerable<string> roles)
    {
        // A comma would make two roles of one.
        var roleList = roles == null ? null : string.Join(",", roles.Where(role => !role.Contains(",")));
        // HttpClient can block while it looks for a proxy or a host, so it must not run on the page's thread.
        return Task.Run(() => FetchAsync(page.Length > 4000 ? "" : page, locale, roleList));
    }

    Dictionary<string, string> FinishRequest(Task<FetchResult> request, string locale)
    {
        var result = request.IsCompleted ? request.Result : new FetchResult { IsOutage = true };
        if (result.IsOutage) outageAt = DateTime.UtcNow;
        return AddFallbacks(result.Parts, locale);
    }

    Dictionary<string, string> AddFallbacks(Dictionary<string, string> parts, string locale)
    {
        return keys.ToDictionary(key => key, key => parts != null && parts.ContainsKey(key) ? parts[key] : GetFallback(key, locale));
    }

    string GetFallback(string key, string locale)
    {
        string html;
        return fallbacks.TryGetValue(key + "=" + locale, out html) || fallbacks.TryGetValue(key, out html) ? html : "";
    }

    async Task RefreshFallbackAsync(string locale)
    {
        locale = locale ?? "";
        DateTime requestedAt;
        var isKnown = fallbackRequestedAt.TryGetValue(locale, out requestedAt);
        if (isKnown ? DateTime.UtcNow - requestedAt < TimeSpan.FromMinutes(1) : fallbackRequestedAt.Count >= MaxLocales) return;
        fallbackRequestedAt[locale] = DateTime.UtcNow;
        var result = await StartRequest("", locale, null).ConfigureAwait(false);
        if (result.Parts == null) fallbackRequestedAt[locale] = requestedAt;
        else foreach (var part in result.Parts) fallbacks[part.Key + "=" + locale] = fallbacks[part.Key] = part.Value;
    }

    async Task<FetchResult> FetchAsync(string page, string locale, string roles)
    {
        try
        {
            var url = address + "&locale=" + Uri.EscapeDataString(locale ?? "");
            if (page != "") url += "&path=" + Uri.EscapeDataString(page);
            if (roles != null) url += "&roles=" + Uri.EscapeDataString(roles);
            var request = new HttpRequestMessage(HttpMethod.Get, url);
            request.Headers.Add("User-Agent", "Fingerpost.cs");
            if (roles != null) request.Headers.Add("Authorization", "Bearer " + token);
            using (var response = await Http.SendAsync(request).ConfigureAwait(false))
            {
                var status = (int)response.StatusCode;
                if (status == 200) return new FetchResult { Parts = ReadParts(await response.Content.ReadAsStreamAsync().ConfigureAwait(false)) };
                Trace.TraceWarning("Fingerpost responded with " + status);
                return new FetchResult { IsOutage = status == 429 || status >= 500 };
            }
        }
        catch (Exception error)
        {
            Trace.TraceWarning("The request to Fingerpost failed: " + error.Message);
            return new FetchResult { IsOutage = error is HttpRequestException || error is WebException || error is IOException };
        }
    }

    static Dictionary<string, string> ReadParts(Stream body)
    {
        var settings = new DataContractJsonSerializerSettings { UseSimpleDictionaryFormat = true };
        var parts = (Dictionary<string, string>)new DataContractJsonSerializer(typeof(Dictionary<string, string>), settings).ReadObject(body);
        var failed = parts.Where(part => part.Value.StartsWith("<!--", StringComparison.Ordinal)).ToList();
        foreach (var part in failed) Trace.TraceWarning(part.Value);
        return parts.Except(failed).ToDictionary(part => part.Key, part => part.Value);
    }
}
