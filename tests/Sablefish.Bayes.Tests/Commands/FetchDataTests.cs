using System.Net;
using System.Net.Sockets;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Tests;

public sealed class FetchDataTests : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly HttpListener server = new();

    public void Dispose()
    {
        server.Close();
        scratch.Dispose();
    }

    [ReferenceFact]
    public async Task TheAuthorsFilesBecomeTheNearestPublicData()
    {
        var mirror = Serve(name => File.ReadAllBytes(Places.Reference($"data/bc-admb-2018/{name}")));

        (await Fetch(mirror)).Exits(0);
        (await Fetch(mirror.TrimEnd('/'))).Exits(0);

        var fetched = AssessmentLoader.Load(new(scratch["bc/config.toml"]));
        var expected = AssessmentLoader.Load(
            new("bc") { DataFolder = Places.Reference("data/bc-assessment") }
        );
        Assert.Equal(expected.MemberNames, fetched.MemberNames);
        Assert.Contains("lack the ages after 2018", fetched.Notice);

        // The reference ages are rounded to six decimals.
        var start = expected.Models[0].Model.Target("").Start.ToArray();
        double Objective(Assessment each) =>
            each.Models[0].Model.Target("").CreateDensity().Evaluate(start, new double[start.Length]);
        Assert.Equal(expected.Models[0].Model.ParameterNames, fetched.Models[0].Model.ParameterNames);
        Assert.Equal(Objective(expected), Objective(fetched), tolerance: 0.01);
    }

    [Fact]
    public async Task AnotherFileIsRefusedAndNothingIsWritten()
    {
        var refused = (await Fetch(Serve(_ => "<html>Sign in</html>"u8.ToArray()))).Exits(2);

        Assert.Contains("opModCatch.dat: this is not the authors' file", refused.Error);
        Assert.False(Directory.Exists(scratch["bc"]));
    }

    [Theory]
    [InlineData(null, "404")]
    [InlineData(5_000_000, "buffer size")]
    public async Task AFailedDownloadNamesTheFileAndTheCause(int? bytes, string cause)
    {
        var failed = (await Fetch(Serve(_ => bytes is null ? null : new byte[bytes.Value]))).Exits(1);

        Assert.Contains("opModCatch.dat could not be downloaded", failed.Error);
        Assert.Contains(cause, failed.Error);
        Assert.False(Directory.Exists(scratch["bc"]));
    }

    [Fact]
    public async Task AMirrorIsAWebAddress() =>
        Assert.Contains("https://", (await Fetch(scratch.Root)).Exits(2).Error);

    private Task<Outcome> Fetch(string mirror) =>
        Shell.Sablefish("fetch-data", "bc", "--from", mirror, "--out", scratch["bc"]);

    private string Serve(Func<string, byte[]> contentOf)
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        var address = $"http://{probe.LocalEndpoint}/files/";
        probe.Stop();
        server.Prefixes.Add(address);
        server.Start();
        _ = Task.Run(async () =>
        {
            while (server.IsListening)
            {
                var context = await server.GetContextAsync();
                var content = contentOf(context.Request.Url.Segments[^1]);
                context.Response.StatusCode = content is null ? 404 : 200;
                await context.Response.OutputStream.WriteAsync(content ?? []);
                context.Response.Close();
            }
        });
        return address;
    }
}
