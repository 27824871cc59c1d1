using System.Net;
using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Storage;

namespace Sablefish.Bayes.Service.Hosting;

/// <summary>How to serve.</summary>
/// <param name="Urls">Where to listen, separated by semicolons. Port 0 takes a free one.</param>
/// <param name="Store">The folder of the queue and the results.</param>
internal sealed record ServerOptions(string Urls, string Store)
{
    public const string DefaultUrl = "http://127.0.0.1:8080",
        TokenVariable = "SABLEFISH_TOKEN";
    public const int DefaultQueue = 100;
    private const int ShortestToken = 16;

    public string? Token { get; init; }

    /// <summary>Further names that a request's Host may have.</summary>
    public IReadOnlyList<string> Hosts { get; init; } = [];

    public int MostWaiting { get; init; } = DefaultQueue;

    public int Threads { get; init; } = Environment.ProcessorCount;

    public IJobRunner Runner { get; init; } = new LocalRunner();

    public Action<string> Log { get; init; } = _ => { };

    /// <summary>The only places where the service listens. Throws if it would be open to other machines without a token.</summary>
    public IReadOnlyList<IPEndPoint> Endpoints()
    {
        const string Advice = $"needs an access token. Set {TokenVariable}, or give --token-file.";
        if (Token is not null && (Token.Length < ShortestToken || Token.Any(c => c is <= ' ' or > '~')))
            throw new InputException(
                "the access token",
                null,
                $"it needs at least {ShortestToken} ASCII characters, and no spaces."
            );
        if (Token is null && Hosts.Count > 0)
            throw new InputException("--hosts", null, $"a service that is reached by other names {Advice}");

        IPEndPoint[] endpoints =
        [
            .. Urls.Split(';', StringSplitOptions.TrimEntries).Select(Parse).Distinct(),
        ];
        return
            Token is null
            && Array.Find(endpoints, endpoint => !IPAddress.IsLoopback(endpoint.Address)) is { } open
            ? throw new InputException("--urls", null, $"other machines can reach {open}, so it {Advice}")
            : endpoints;
    }

    private static IPEndPoint Parse(string url)
    {
        string plain = url.Replace("//*", "//0.0.0.0", StringComparison.Ordinal)
            .Replace("//+", "//0.0.0.0", StringComparison.Ordinal);
        if (
            !Uri.TryCreate(plain, UriKind.Absolute, out Uri? uri)
            || uri is not { Scheme: "http", PathAndQuery: "/", UserInfo: "", Fragment: "" }
        )
        {
            throw new InputException(
                "--urls",
                null,
                $"{Spelling.Quote(url)} is not like {DefaultUrl}. For HTTPS, put a reverse proxy in front."
            );
        }
        if (uri.Host == "localhost")
            return new(IPAddress.Loopback, uri.Port);
        return IPAddress.TryParse(uri.DnsSafeHost, out IPAddress? address)
            ? new(address, uri.Port)
            : throw new InputException(
                "--urls",
                null,
                $"give an IP address in place of {Spelling.Quote(uri.Host)}, and the name with --hosts."
            );
    }
}
