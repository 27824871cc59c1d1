using System.Diagnostics;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Sablefish.Bayes.Service.Temporal;
using Sablefish.Bayes.Tests.Cluster;
using static Microsoft.Playwright.Assertions;

namespace Sablefish.Bayes.Service.Tests;

/// <summary>The service with Temporal, behind nginx with the manual's config: TLS, another port and a sub-path.</summary>
public sealed class ProxyTests : IDisposable
{
    private const string Token = "a-token-for-this-test";
    private readonly ScratchFolder scratch = new();
    private readonly DevelopmentServer temporal = new();
    private readonly int port = Child.FreePort();

    public void Dispose()
    {
        temporal.Dispose();
        scratch.Dispose();
    }

    [ProgramFact("nginx", "temporal", Browser.Chromium)]
    public async Task EverythingWorksBehindTheManualsNginx()
    {
        string cluster = await temporal.AddressAsync();
        await using var service = await TestService.Start(options =>
            options with
            {
                Token = Token,
                Hosts = ["stocks.example.org"],
                Runner = new TemporalJobs(new(cluster)),
            }
        );
        using X509Certificate2 certificate = SaveCertificate();
        using Child nginx = await StartNginx(service.Client.Address);
        string site = $"https://stocks.example.org:{port}";
        using var client = new Client($"{site}/sablefish", ToProxy(certificate), Token);

        Assert.Equal(
            $"{site}/sablefish",
            ((string)(await client.Get("../../openapi/v1.json")).Json["servers"][0]["url"]).TrimEnd('/')
        );
        var upload = Client.Form(
            [("small.toml", BriefRun.Settings), ("notes.md", new('x', 1_500_000)), .. Client.Data("data/")],
            ("models", "low")
        );
        string run = await client.Submit(upload, ("Origin", site));
        Assert.StartsWith("/sablefish/api/v1/runs/", run);
        (await client.Post($"{run}/cancel", (HttpContent)null, ("Origin", "https://stocks.example.org"))).Is(
            403
        );

        // With no worker the job cannot end, so these events came while the stream was open.
        var waiting = await client.Follow(run, job => job["waiting_for"] is not null);
        Assert.Contains("free worker", (string)waiting[^1].Job["waiting_for"]);
        using Child worker = Child.Sablefish("worker", "--temporal", cluster, "--threads", "1");
        JsonNode finished = await client.Reaches(run, "finished");
        Assert.Null(finished["waiting_for"]);
        Assert.StartsWith("PAR1", (await client.Get((string)finished["links"]["draws"])).Is(200).Text);
        (await client.Get((string)(await client.Get($"{run}/files")).Json["items"][0]["url"])).Is(200);

        string home = $"https://127.0.0.1:{port}/sablefish";
        await Browser.Use(home, async page =>
        {
            await page.GotoAsync($"https://127.0.0.1:{port}{run}/report");
            await page.Field("Access token").FillAsync(Token);
            await page.Button("Sign in").ClickAsync();
            await page.WaitForURLAsync("**/report");
            BrowserContextCookiesResult cookie = Assert.Single(await page.Context.CookiesAsync());
            Assert.Equal((true, "/sablefish/api"), (cookie.Secure, cookie.Path));

            await page.GotoAsync(home);
            await page.Link("small.toml").ClickAsync();
            await page.Field("Although").CheckAsync();
            await page.Button("Start a simulation").ClickAsync();
            await page.WaitForURLAsync("**/#/simulations/*");
            await Expect(page.FrameLocator("iframe").Locator("body")).ToContainTextAsync("gentle");
        });
        Assert.Contains("simulations", worker.Log);
        (await client.Get((string)(await client.Get("jobs?limit=1")).Json["next"])).Is(200);
    }

    private X509Certificate2 SaveCertificate()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        X509Certificate2 certificate = new CertificateRequest(
            "CN=stocks.example.org",
            key,
            HashAlgorithmName.SHA256
        ).CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        File.WriteAllText(scratch["stocks.pem"], certificate.ExportCertificatePem());
        File.WriteAllText(scratch["stocks.key"], key.ExportPkcs8PrivateKeyPem());
        return certificate;
    }

    /// <summary>Of the manual's config, only the ports and the certificate's folder are changed.</summary>
    private async Task<Child> StartNginx(string service)
    {
        string server = Regex
            .Match(
                File.ReadAllText(Places.Repository("docs/how-to/run-the-service.md")),
                "```nginx(.*?)```",
                RegexOptions.Singleline
            )
            .Groups[1]
            .Value.Replace("listen 8443", $"listen 127.0.0.1:{port}")
            .Replace("http://127.0.0.1:8080", service)
            .Replace("/etc/ssl", scratch.Root);
        IEnumerable<string> folders = ((string[])["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]).Select(
            use => $"{use}_temp_path {use};"
        );
        File.WriteAllText(
            scratch["nginx.conf"],
            $"daemon off; master_process off; pid nginx.pid; events {{}} http {{ access_log off; {string.Concat(folders)} {server} }}"
        );
        var nginx = new Child(
            new ProcessStartInfo(
                Places.Program("nginx"),
                ["-p", scratch.Root, "-c", "nginx.conf", "-e", "stderr"]
            )
        );
        await nginx.Until(() => File.Exists(scratch["nginx.pid"]));
        return nginx;
    }

    /// <summary>Connects to the proxy whatever the host's name, and trusts its certificate alone.</summary>
    private SocketsHttpHandler ToProxy(X509Certificate2 certificate) =>
        new()
        {
            UseProxy = false,
            SslOptions =
            {
                RemoteCertificateValidationCallback = (_, shown, _, _) => certificate.Equals(shown),
            },
            ConnectCallback = async (_, cancellation) =>
            {
                var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
                await socket.ConnectAsync(System.Net.IPAddress.Loopback, port, cancellation);
                return new NetworkStream(socket, ownsSocket: true);
            },
        };
}
