using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;
using Sablefish.Bayes.Service.Jobs;

namespace Sablefish.Bayes.Service.Hosting;

/// <summary>Lets a request through only if it names this service, comes from no other site and, where there is a token, has it.</summary>
internal sealed class Guard(string? token, IReadOnlyList<string> hosts)
{
    // Browsers send a cookie to every port of a host, so it holds not the token but a secret that ends with this process.
    private readonly string session = RandomNumberGenerator.GetHexString(64);
    private readonly string machine = Dns.GetHostName();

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

    /// <summary>A browser cannot add a header to a link or an event stream, so it trades the token for a cookie.</summary>
    public void SignIn(HttpContext context)
    {
        if (token is null)
            return;
        bool secure = context
            .Request.Headers.Origin.ToString()
            .StartsWith("https:", StringComparison.Ordinal);
        context.Response.Cookies.Append(
            CookieName(context.Request),
            session,
            new()
            {
                HttpOnly = true,
                SameSite = SameSiteMode.Strict,
                Path = "/api",
                Secure = secure,
            }
        );
    }

    // Another site can point its own name at this machine, so names are listed. It cannot pass for an address.
    private bool IsOurHost(string host) =>
        IPAddress.TryParse(host, out IPAddress? address)
            ? token is not null || IPAddress.IsLoopback(address)
            : Same(host, "localhost")
                || (token is not null && (Same(host, machine) || hosts.Any(name => Same(host, name))));

    private static bool IsFromAnotherSite(HttpRequest request)
    {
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
            : SameSecret(request.Cookies[CookieName(request)] ?? "", session);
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
