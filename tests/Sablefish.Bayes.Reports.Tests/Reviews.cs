using Sablefish.Bayes.Tests.General;

namespace Sablefish.Bayes.Reports.Tests;

/// <summary>Two finished reviews: a few draws of the shipped BC data, and the mode of a simulated stock that is unlike sablefish.</summary>
public sealed class Reviews : IAsyncLifetime, IDisposable
{
    private const string Sablefish = """
        format = 1
        family = "bc"
        data = "data"
        stock_name = "Test <fish>"

        [model]
        priors.B0 = { kind = "lognormal", median = 50, sd = 0.1 }

        [ensemble.base]
        weight = 1

        [cases."=twice the size"]
        model.priors.B0 = { median = 100, sd = 0.01 }

        [cases.same]
        label = "No change"

        [simulation]
        surveys = ["strs"]

        [advice]
        previous_tac_t = 2887
        previous_year = 2021

        [procedures.rate]
        assessment = { kind = "production", umsy = { mean = 0.070, sd = 0.005 }, msy_t = { mean = 3400, sd = 1600 } }
        rule = { kind = "ramp", max_rate = 0.05, lower = 0.4, upper = 0.6 }
        max_rates = [0.05, 0.055, 0.06, 0.065, 0.07]
        """;

    internal ScratchFolder Scratch { get; } = new();

    internal Outcome OfBc { get; private set; }

    public string[] BcCommand =>
        [
            "review",
            Scratch["bc.toml"],
            "--out",
            Scratch["bc"],
            "--chains",
            "2",
            "--draws",
            "40",
            "--peels",
            "3",
            "--replicates",
            "2",
            "--seed",
            "77",
        ];

    public string OtherConfig { get; private set; }

    public async Task InitializeAsync()
    {
        Directory.CreateDirectory(Scratch["data"]);
        foreach (string file in Directory.GetFiles(Places.Repository("configs/data/bc")))
            File.Copy(file, Scratch[$"data/{Path.GetFileName(file)}"]);
        File.WriteAllText(Scratch["bc.toml"], Sablefish);
        OfBc = (await Shell.Sablefish(BcCommand)).Exits(3);

        OtherConfig = new SimulatedStock().Write(Scratch["stock"], SimulatedStock.Config);
        (
            await Shell.Sablefish(
                "review",
                OtherConfig,
                "--out",
                Scratch["other"],
                "--mode-only",
                "--peels",
                "3",
                "--replicates",
                "2"
            )
        ).Exits(0);
    }

    public string Page(string review) => File.ReadAllText(Scratch[$"{review}/report.html"]);

    public List<Dictionary<string, string>> Rows(string review, string table) =>
        Csv.Rows(File.ReadAllText(Scratch[$"{review}/tables/{table}.csv"]));

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => Scratch.Dispose();
}

[CollectionDefinition(nameof(Reviews))]
public sealed class ReviewUsers : ICollectionFixture<Reviews>;
