using System.Net;
using Sablefish.Bayes.Service.Hosting;
using Sablefish.Bayes.Storage;

namespace Sablefish.Bayes.Service.Tests;

public class GuardTests
{
    private const string Token = "a-token-for-this-test";

    // These ask only where a service would listen, and open no socket.
    [Theory]
    [InlineData("http://0.0.0.0:8080")]
    [InlineData("http://*:8080")]
    [InlineData("http://+:8080")]
    [InlineData("http://[::]:8080")]
    [InlineData("http://127.0.0.1:8080;http://192.0.2.1:8080")]
    public void AnAddressBeyondLoopbackNeedsAToken(string urls)
    {
        Assert.Contains(
            "needs an access token",
            Assert.Throws<InputException>(new ServerOptions(urls, "").Endpoints).Cause
        );
        Assert.Throws<InputException>(new ServerOptions(urls, "") { Token = "short" }.Endpoints);
        Assert.Equal(
            8080,
            new ServerOptions(urls, "") { Token = Token }
                .Endpoints()[^1]
                .Port
        );
    }

    [Theory]
    [InlineData("http://localhost.example:8080")]
    [InlineData("https://127.0.0.1:8080")]
    [InlineData("http://127.0.0.1:8080/path")]
    [InlineData("8080")]
    public void AnUnclearAddressIsRefused(string urls) =>
        Assert.Throws<InputException>(new ServerOptions(urls, "") { Token = Token }.Endpoints);

    [Theory]
    [InlineData(ServerOptions.DefaultUrl)]
    [InlineData("http://localhost:8080/")]
    public void LoopbackNeedsNoToken(string urls) =>
        Assert.Equal([new IPEndPoint(IPAddress.Loopback, 8080)], new ServerOptions(urls, "").Endpoints());

    [Fact]
    public async Task AnotherSiteCannotDriveTheService()
    {
        await using var service = await TestService.Stalled();
        (string, string)[] foreign =
        [
            ("Host", "other.example"),
            ("Host", "localhost.other.example"),
            ("Origin", "http://other.example"),
            ("Origin", "null"),
            ("Origin", "http://127.0.0.1:1"),
            ("Sec-Fetch-Site", "cross-site"),
            ("Sec-Fetch-Site", "same-site"),
        ];

        foreach (var header in foreign)
        {
            (await service.Client.Post("runs", Client.Stock(), header)).Is(403);
            (await service.Client.Get("runs", header)).Is(403);
        }
        Assert.Equal("0", (await service.Client.Get("runs", ("Host", "localhost:9000"))).Is(200)["total"]);
        (await service.Client.Get("/", ("Sec-Fetch-Site", "cross-site"), ("Sec-Fetch-Dest", "document"))).Is(
            200
        );
        await service.Client.Submit(null, ("Origin", service.Client.Address));
    }

    [Fact]
    public async Task WithATokenTheApiNeedsItOrASession()
    {
        await using var service = await TestService.Stalled(options =>
            options with
            {
                Token = Token,
                Hosts = ["stocks.example"],
            }
        );
        var (client, bearer) = (service.Client, ("Authorization", $"Bearer {Token}"));

        Assert.Equal("ok", (await client.Get("/health")).Is(200)["status"]);
        foreach (var path in new[] { "runs", "/API/v1/runs", "runs/any/draws", "configs" })
            (await client.Get(path)).Is(401);
        (await client.Get("runs", ("Authorization", $"Bearer {Token}x"))).Is(401);
        (await client.Post("session")).Is(401);
        (await client.Get("runs", bearer, ("Host", "stocks.example"))).Is(200);
        (await client.Get("runs", bearer, ("Host", "other.example"))).Is(403);

        var cookie = (await client.Post("session", (HttpContent)null, bearer))
            .Is(204)
            .Message.Headers.GetValues("Set-Cookie")
            .Single();
        Assert.DoesNotContain(Token, cookie);
        Assert.Contains("samesite=strict; httponly", cookie);
        (string, string) session = ("Cookie", cookie.Split(';')[0]);
        (await client.Get("runs", session)).Is(200);
        (await client.Get("runs", ("Cookie", session.Item2 + "0"))).Is(401);
        Assert.DoesNotContain(
            session.Item2.Split('=')[1],
            File.ReadAllText(Path.Combine(service.Store, "sessions.json")),
            StringComparison.OrdinalIgnoreCase
        );

        (await client.Send(HttpMethod.Delete, "session", null, session)).Is(204);
        (await client.Get("runs", session)).Is(401);
    }
}
