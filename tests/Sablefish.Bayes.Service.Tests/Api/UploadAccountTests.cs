namespace Sablefish.Bayes.Service.Tests;

/// <summary>Every file of an upload is used, plainly not meant for the run, or refused by name.</summary>
public sealed class UploadAccountTests : IAsyncLifetime
{
    private const string Table = "year,fleet,landings_t\n1965,hook,500\n1966,hook,600\n";
    private const string Composed = "donn\u00e9es",
        Decomposed = "donne\u0301es";

    private static readonly (string, string)[] Stock =
    [
        ("cod/config.toml", SmallStock.Settings.Replace("\"data\"", "\"data/bc\"")),
        .. Client.Data("cod/data/bc/"),
    ];

    private TestService service;

    private Client Client => service.Client;

    public async Task InitializeAsync() => service = await TestService.Stalled();

    public async Task DisposeAsync() => await service.DisposeAsync();

    [Theory]
    [InlineData("catch.csv")]
    [InlineData("catch (1).csv")]
    [InlineData("Catch.csv")]
    [InlineData("indices.csv")]
    [InlineData("landings.xlsx")]
    [InlineData("cod/catch.csv")]
    [InlineData("cod/data/catch.csv")]
    [InlineData("cod/data/bc/catch (1).csv")]
    [InlineData("cod/data/bc/Catch.csv")]
    [InlineData("cod/data/bc/new/catch.csv")]
    [InlineData("data2025/catch.csv")]
    public async Task DataThatWouldNotBeReadAreRefusedByName(string name)
    {
        foreach (string route in (string[])["runs", "uploads/check"])
        {
            var answer = await Client.Post(route, Client.Form([.. Stock, (name, Table)]));

            Assert.Equal(name, (string)answer.Fault["file"]);
            Assert.DoesNotContain(service.Store, answer.Text);
        }
    }

    [Fact]
    public async Task AFileBesideAFolderOfDataDoesNotHideTheFolder()
    {
        (string, string) corrected = Client.Data("").Single(file => file.Name == "catch.csv");

        var answer = await Client.Post(
            "runs",
            Client.Form([.. Client.Data("mine/"), corrected], ("config", "bc"))
        );

        Assert.Contains("mine/indices.csv", answer.Is(422)["detail"]);
    }

    [Fact]
    public async Task AnOrdinaryFolderIsAcceptedAndEachFileAccountedFor()
    {
        (string Name, string Text, string Use)[] others =
        [
            ("cod/README.md", "Fitted in 2024, with 3 fleets.", "not_data"),
            ("cod/plots.R", "plot(1, 2)", "not_data"),
            ("cod/data/bc/~$catch.xlsx", "lock", "not_data"),
            ("cod/.git/catch.csv", Table, "not_data"),
            ("cod/data/bc/old/catch.csv", Table, "unused"),
            ("cod/backup/catch.csv", Table, "unused"),
            ("cod/posteriors/cod/run.json", "{}", "not_data"),
            ("cod/posteriors/cod/status.csv", Table, "unused"),
            ("cod/hake.toml", "data = 'hake'", "not_data"),
            ("cod/hake/catch.csv", Table, "unused"),
        ];
        var form = Client.Form(
            [.. Stock, .. others.Select(file => (file.Name, file.Text))],
            ("config", "cod/config.toml")
        );

        var account = (await Client.Post("runs", form)).Is(202).Json["uploaded"].AsArray();

        string[] expected =
        [
            "cod/config.toml config",
            .. Stock.Skip(1).Select(file => $"{file.Item1} data"),
            .. others.Select(file => $"{file.Name} {file.Use}"),
        ];
        Assert.Equal(expected.Order(), account.Select(file => $"{file["path"]} {file["use"]}").Order());
    }

    [Fact]
    public async Task DataForAReadyConfigMayHaveNotesBesideTheirFolder()
    {
        var form = Client.Form(
            [("README.txt", "Ours."), .. Client.Data("mine/")],
            ("config", "bc"),
            ("models", "baseOM")
        );

        var account = (await Client.Post("uploads/check", form)).Is(200).Json["items"].AsArray();

        Assert.Equal(3, account.Count(file => (string)file["use"] == "data"));
        Assert.Empty((await Client.Get("runs")).Json["items"].AsArray());
    }

    [Fact]
    public async Task ANameInEitherUnicodeFormIsTheSameName()
    {
        (string, string) config = (
            $"{Decomposed}.toml",
            SmallStock.Settings.Replace("\"data\"", $"\"{Composed}\"")
        );
        (string Name, string Text)[] data = Client.Data("");
        (string, string)[] mixed =
        [
            .. data.Select((file, i) => ($"{(i == 1 ? Composed : Decomposed)}/{file.Name}", file.Text)),
        ];

        var accepted = await Client.Post(
            "runs",
            Client.Form([config, .. mixed], ("config", $"{Composed}.toml"))
        );
        var twice = await Client.Post(
            "runs",
            Client.Form([config, .. Client.Data($"{Decomposed}/"), ($"{Composed}/catch.csv", Table)])
        );

        Assert.Equal(
            3,
            accepted.Is(202).Json["uploaded"].AsArray().Count(file => (string)file["use"] == "data")
        );
        Assert.Contains("two files or folders have this name", twice.Is(422)["detail"]);
    }
}
