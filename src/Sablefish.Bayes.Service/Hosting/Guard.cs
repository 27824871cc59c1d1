using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;
using Sablefish.Bayes.Service.Jobs;

namespace Sablefish.Bayes.Service.Hosting;

/// <summary>Lets a request through only if it names this service, comes from no other site and, where there is a token, has it.</summary>
internal sealed class Guard(string? token, IReadOnlyList<string> hosts, Sessions? sessions)
{
    private readonly string machine = Dns.GetHostName();

    public bool HasToken => token is not null;

    public Task CheckAsync(HttpContext context, RequestDelegate next)
    {
        HttpRequest request = context.Request;
        if (!IsOurHost(request.Host.Host))
        {
            throw new RefusalException(
                HttpStatusCode.Forbidden,
                "The Host header does not name this service. Start it with --hosts to allow another name."
            );
        }
        if (IsFromAnotherSite(request))
            throw new RefusalException(HttpStatusCode.Forbidden, "Requests from other sites are refused.");
        if (
            token is not null
            && request.Path.StartsWithSegments("/api", StringComparison.OrdinalIgnoreCase)
            && !IsSignedIn(request, token)
        )
            throw new RefusalException(
                HttpStatusCode.Unauthorized,
                "Send the access token in the header 'Authorization: Bearer TOKEN'."
            );
        return next(context);
    }

    /// <summary>
    /// A browser cannot add a header to a link, so it trades the token for a cookie. That goes to every port of a host, so it holds not
    /// the token but the secret of one session.
    /// </summary>
    public void SignIn(HttpContext context)
    {
        if (sessions is null)
            return;
        CookieOptions cookie = CookieFor(context.Request);
        cookie.MaxAge = Sessions.Life;
        context.Response.Cookies.Append(CookieName(context.Request), sessions.Begin(), cookie);
    }

    public void SignOut(HttpContext context)
    {
        string name = CookieName(context.Request);
        sessions?.End(context.Request.Cookies[name]);
        context.Response.Cookies.Delete(name, CookieFor(context.Request));
    }

    private static CookieOptions CookieFor(HttpRequest request) =>
        new()
        {
            HttpOnly = true,
            SameSite = SameSiteMode.Strict,
            Path = $"{request.PathBase}/api",
            Secure =
                request.IsHttps
                || request.Headers.Origin.ToString().StartsWith("https:", StringComparison.Ordinal),
        };

    // Another site can point its own name at this machine, so names are listed. It cannot pass for an address.
    private bool IsOurHost(string host) =>
        IPAddress.TryParse(host, out IPAddress? address)
            ? token is not null || IPAddress.IsLoopback(address)
            : Same(host, "localhost")
                || (token is not null && (Same(host, machine) || hosts.Any(name => Same(host, name))));

    private static bool IsFromAnotherSite(HttpRequest request)
    {
        // No page can set this, and it holds even if a proxy has dropped the port from Host.
        if (request.Headers["Sec-Fetch-Site"] == "same-origin")
            return false;
        // Either scheme will do, since a proxy may have taken TLS off.
        if (request.Headers.Origin.ToString() is { Length: > 0 } origin)
            return !Same(origin, $"http://{request.Host.Value}")
                && !Same(origin, $"https://{request.Host.Value}");
        bool followsLink =
            HttpMethods.IsGet(request.Method) && request.Headers["Sec-Fetch-Dest"] == "document";
        return request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site" && !followsLink;
    }

    private bool IsSignedIn(HttpRequest request, string wanted)
    {
        string[] authorization = request
            .Headers.Authorization.ToString()
            .Split(' ', 2, StringSplitOptions.TrimEntries);
        return authorization is [var scheme, var given] && Same(scheme, "Bearer")
            ? SameSecret(given, wanted)
            : sessions!.IsOpen(request.Cookies[CookieName(request)]);
    }

    private static string CookieName(HttpRequest request) =>
        FormattableString.Invariant($"sablefish{request.Host.Port}");

    private static bool Same(string a, string b) => a.Equals(b, StringComparison.OrdinalIgnoreCase);

    private static bool SameSecret(string a, string b) =>
        CryptographicOperations.FixedTimeEquals(
            SHA256.HashData(Encoding.UTF8.GetBytes(a)),
            SHA256.HashData(Encoding.UTF8.GetBytes(b))
        );
}
