using Parquet;
using Sablefish.Bayes.Simulating;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Posterior;

namespace Sablefish.Bayes.Tests;

[Collection(nameof(SmallStock))]
public sealed class SimulateTests(SmallStock stock) : IDisposable
{
    private const string Settings = """
        [simulation]
        years = 12
        replicates = 45

        [objectives]
        target_year = 1996

        [procedures.gentle]
        rule.max_rate = 0.03
        limits = [{ kind = "min_rise", tonnes = 200 }]

        [procedures."<hard>"]
        from = "gentle"
        rule.max_rate = 0.1

        """;

    private static readonly string[] Results =
    [
        "statistics.csv",
        "performance.csv",
        "lost_yield.csv",
        "trajectories.parquet",
        "replicates.parquet",
        "states.parquet",
    ];

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    private string Config(string text = Settings)
    {
        File.WriteAllText(scratch["loop.toml"], text);
        return scratch["loop.toml"];
    }

    private Task<Outcome> Simulate(string folder, params string[] more) =>
        Shell.Sablefish(["simulate", stock.Run, "--config", Config(), "--out", scratch[folder], .. more]);

    private void AssertSameResults(string first, string second) =>
        Assert.All(Results, file =>
            Assert.Equal(
                File.ReadAllBytes(scratch[$"{first}/{file}"]),
                File.ReadAllBytes(scratch[$"{second}/{file}"])
            )
        );

    internal static async Task<double[]> Column(string path, string name)
    {
        await using ParquetReader reader = await ParquetReader.CreateAsync(path);
        var field = reader.Schema.DataFields.Single(field => field.Name == name);
        List<double> values = [];
        for (int i = 0; i < reader.RowGroupCount; i++)
        {
            using ParquetRowGroupReader group = reader.OpenRowGroupReader(i);
            (double[] numbers, int[] integers) = (new double[group.RowCount], new int[group.RowCount]);
            if (field.ClrType == typeof(int))
                await group.ReadAsync<int>(field, integers.AsMemory());
            else
                await group.ReadAsync<double>(field, numbers.AsMemory());
            values.AddRange(numbers.Zip(integers, (number, integer) => number + integer));
        }
        return [.. values];
    }

    [Fact]
    public async Task ResultsDependOnNeitherThreadsNorOtherProcedures()
    {
        (await Simulate("one", "--threads", "1")).Exits(0);
        (await Simulate("four", "--threads", "4")).Exits(0);
        (await Simulate("alone", "--procedures", "<hard>")).Exits(0);
        (await Simulate("reseeded", "--procedures", "<hard>", "--seed", "2")).Exits(0);

        AssertSameResults("one", "four");
        string[] Hard(string folder) =>
            [
                .. File.ReadLines(scratch[$"{folder}/statistics.csv"])
                    .Where(line => line.StartsWith("<hard>", StringComparison.Ordinal)),
            ];
        Assert.Equal(Hard("one"), Hard("alone"));
        Assert.NotEqual(Hard("one"), Hard("reseeded"));
    }

    [Fact]
    public async Task TheRunFolderGainsTheTablesAndTheReportItsSection()
    {
        string run = SmallStock.Copy(stock.Run, scratch["run"]);

        Outcome outcome = (
            await Shell.Sablefish("simulate", run, "--config", Config(), "--format", "csv")
        ).Exits(0);

        Assert.Equal(File.ReadAllText(scratch["run/simulation/performance.csv"]), outcome.Output);
        Assert.StartsWith(
            "procedure,model,objective1_met,objective2_met,objective3_met,p_catch_above_1992t,mean_catch_t,aav_percent,catch_1985_t,"
                + "mean_unviable_catch_t,B1996_kt\n",
            outcome.Output
        );
        Assert.Equal(
            "procedure,model,scope,window,statistic,value,mcse",
            File.ReadLines(scratch["run/simulation/statistics.csv"]).First()
        );
        double Catch(string model) =>
            outcome
                .Rows.Single(row => row["procedure"] == "gentle" && row["model"] == model)
                .Number("mean_catch_t");
        Assert.Equal(0.75 * Catch("low") + 0.25 * Catch("high"), Catch("Composite"), 1e-9);
        Assert.Contains("Yearly fits: 2,160,", outcome.Error);

        string report = File.ReadAllText(scratch["run/report.html"]);
        Assert.Contains("id=\"simulation\"", report);
        Assert.Contains("&lt;hard&gt;", report);
        Assert.DoesNotContain("<hard>", report);
        Assert.False(Directory.Exists(scratch["run/simulation/blocks"]));
    }

    [Fact]
    public async Task TheFirstLimitIsTheAdviceAndEachReplicateCanBeTracedToItsDraw()
    {
        (await Simulate("out", "--procedures", "gentle", "--replicates", "5", "--previous-tac", "100")).Exits(
            0
        );
        string whole = SmallStock.Write(scratch["config"], SmallStock.Settings + Settings);
        double advice = (double)
            (
                await Shell.Sablefish(
                    "advise",
                    whole,
                    "--procedure",
                    "gentle",
                    "--previous-tac",
                    "100",
                    "--format",
                    "json"
                )
            )
                .Exits(0)
                .Json["tac_t"];

        double[] limits = await Column(scratch["out/trajectories.parquet"], "limit_t");
        Assert.Equal(2 * 5 * 12, limits.Length);
        Assert.All(limits.Chunk(12), years => Assert.Equal(advice, years[0]));

        Task<double[]> Replicates(string name) => Column(scratch["out/replicates.parquet"], name);
        Task<double[]> States(string name) => Column(scratch["out/states.parquet"], name);
        var (chains, iterations, bmsy) = (
            await Replicates("chain"),
            await Replicates("iteration"),
            await Replicates("Bmsy_t")
        );
        var (numbers, weight, maturity) = (
            await States("numbers_millions"),
            await States("weight_kg"),
            await States("maturity")
        );
        var draws = ParquetDraws.Read(Path.Combine(stock.Run, "low/draws.parquet")).Draws;
        for (int i = 0; i < 5; i++)
        {
            int draw = (int)((chains[i] - 1) * draws.Iterations + iterations[i] - 1);
            Assert.Equal(1000 * draws["Bmsy"][draw], bmsy[i], 1e-3);
            Assert.Equal(
                draws["B1985"][draw],
                Enumerable.Range(70 * i + 35, 35).Sum(row => numbers[row] * weight[row] * maturity[row]),
                1e-9
            );
        }
    }

    [Fact]
    public async Task AnInterruptedSimulationKeepsItsBlocksAndRedoesOnlyADamagedOne()
    {
        using var stop = new CancellationTokenSource();
        var listener = new SimulationListener(
            _ => { },
            (_, done, _) =>
            {
                if (done == 3)
                    stop.Cancel();
            }
        );
        var request = new SimulationRequest(stock.Run) { Config = Config(), Folder = scratch["cut"] };
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            SimulationJob.RunAsync(request, new(1, stop.Token), listener)
        );
        FileInfo[] blocks = new DirectoryInfo(scratch["cut/blocks"]).GetFiles("*.bin");
        // One thread has two blocks in hand, so the next may be done before the third is reported.
        Assert.InRange(blocks.Length, 3, 4);
        File.WriteAllBytes(blocks[0].FullName, File.ReadAllBytes(blocks[0].FullName)[..1000]);
        DateTime written = blocks[1].LastWriteTimeUtc,
            seen = default;
        List<string> warnings = [];

        await SimulationJob.RunAsync(
            request,
            new(2, default),
            new(warnings.Add, (_, _, _) => seen = File.GetLastWriteTimeUtc(blocks[1].FullName))
        );

        Assert.Equal(written, seen);
        Assert.Contains(blocks[0].Name, Assert.Single(warnings));
        (await Simulate("whole")).Exits(0);
        AssertSameResults("whole", "cut");
    }

    [Fact]
    public async Task ABlockThatAnotherProcessHoldsIsWaitedForEvenOnOneThread()
    {
        var request = new SimulationRequest(stock.Run)
        {
            Config = Config(),
            Folder = scratch["out"],
            Replicates = 2,
            Threads = 1,
        };
        await SimulationJob.PrepareAsync(
            await SimulationPlan.MakeAsync(request, new(1, default), _ => { }),
            _ => { },
            default
        );
        Directory.CreateDirectory(scratch["out/blocks"]);
        Task<SimulationRun> waiting;
        using (await FileLock.AcquireAsync(scratch["out/blocks/model1-replicate1.bin.lock"], null, default))
        {
            waiting = SimulationRun.RunAsync(request);
            Assert.NotSame(waiting, await Task.WhenAny(waiting, Task.Delay(1000)));
        }

        Assert.NotEmpty((await waiting.WaitAsync(TimeSpan.FromMinutes(1))).Statistics);
    }

    [Fact]
    public async Task AFinishedSimulationIsNotRepeatedAndNeverOverwritten()
    {
        Outcome first = (await Simulate("out", "--replicates", "3")).Exits(0);
        DateTime written = File.GetLastWriteTimeUtc(scratch["out/statistics.csv"]);

        Assert.Equal(first.Output, (await Simulate("out", "--replicates", "3")).Exits(0).Output);
        Assert.Contains(
            "Choose another with --out",
            (await Simulate("out", "--replicates", "4")).Exits(2).Error
        );
        Assert.Contains("holds other files", (await Simulate(".")).Exits(2).Error);
        Assert.Equal(written, File.GetLastWriteTimeUtc(scratch["out/statistics.csv"]));
    }

    [Theory]
    [InlineData("--procedures", "gentel", "Did you mean 'gentle'?")]
    [InlineData("--replicates", "999999", "999999 replicates need as many draws")]
    [InlineData("--tune", "--seed=1", "it tunes one procedure")]
    public async Task ABadRequestIsExplainedAndWritesNothing(string option, string value, string message)
    {
        Assert.Contains(message, (await Simulate("out", option, value)).Exits(2).Error);
        Assert.False(Directory.Exists(scratch["out"]));
    }

    [Theory]
    [InlineData(
        "years = 12",
        "years = 11",
        "line 5: objectives: target_year 1996 lies outside the projection, 1985-1995"
    )]
    [InlineData("years = 12", "surveys = [\"strs\"]", "the survey 'strs' has no index")]
    [InlineData(
        "rule.max_rate = 0.03",
        "rule.max_rate = 0.03\nassessment.indices = [\"std\"]",
        "procedure 'gentle': the data have no index 'std'"
    )]
    [InlineData("[objectives]", "[objective]", "Did you mean 'objectives'?")]
    public async Task SettingsThatDoNotSuitTheRunAreExplained(
        string line,
        string replacement,
        string message
    ) =>
        Assert.Contains(
            message,
            (
                await Shell.Sablefish(
                    "simulate",
                    stock.Run,
                    "--config",
                    Config(Settings.Replace(line, replacement)),
                    "--out",
                    scratch["out"]
                )
            )
                .Exits(2)
                .Error
        );

    [Fact]
    public async Task AnUnconvergedRunIsRefusedUnlessAllowedAndThenEveryTableSaysSo()
    {
        string config = SmallStock.Write(scratch["config"], SmallStock.Settings + Settings);
        (
            await Shell.Sablefish("run", config, "--models", "low", "--draws", "20", "--out", scratch["run"])
        ).Exits(3);

        Assert.Contains(
            "--allow-unconverged",
            (await Shell.Sablefish("simulate", scratch["run"])).Exits(2).Error
        );
        Assert.Contains(
            "NOT CONVERGED",
            (await Shell.Sablefish("simulate", scratch["run"], "--allow-unconverged")).Exits(3).Output
        );
        Assert.All(Results[..3], file =>
            Assert.All(Csv.Rows(File.ReadAllText(scratch[$"run/simulation/{file}"])), row =>
                Assert.Equal("false", row["converged"])
            )
        );
    }

    [Fact]
    public async Task TheTunedRatePassesAndTheNextFails()
    {
        string settings = Settings
            .Replace(
                "years = 12",
                "years = 12\ntune = { lowest_rate = 0, highest_rate = 0.4, tolerance = 0.002 }"
            )
            .Replace("[objectives]", "[objectives]\ntarget_probability = 0.3");
        var tuned = Assert.Single(
            (
                await Shell.Sablefish(
                    "simulate",
                    stock.Run,
                    "--config",
                    Config(settings),
                    "--procedures",
                    "gentle",
                    "--tune",
                    "--out",
                    scratch["tuned"],
                    "--format",
                    "csv"
                )
            )
                .Exits(0)
                .Rows
        );
        Assert.Equal("found", tuned["outcome"]);

        double rate = tuned.Number("max_rate");
        string grid =
            settings
            + FormattableString.Invariant(
                $"[procedures.at]\nfrom = \"gentle\"\nmax_rates = [{rate}, {rate + 0.002}]\n"
            );
        var rows = (
            await Shell.Sablefish(
                "simulate",
                stock.Run,
                "--config",
                Config(grid),
                "--out",
                scratch["grid"],
                "--format",
                "csv"
            )
        )
            .Exits(0)
            .Rows.Where(row => row["model"] == "Composite")
            .TakeLast(2)
            .ToList();

        Assert.DoesNotContain("false", rows[0].Values);
        Assert.Equal(
            tuned["binding"].Split(' ').Select(name => name + "_met"),
            rows[1].Where(cell => cell.Value == "false").Select(cell => cell.Key)
        );
        Assert.InRange(rate, tuned.Number("q025"), tuned.Number("q975"));
    }

    [Fact]
    public async Task TheExampleInTheDocsRuns()
    {
        string example = File.ReadAllText(
                Places.Repository("tests/Sablefish.Bayes.Tests/Simulations/FollowTheSurvey.cs")
            )
            .Split("// example\n")[1];
        Assert.Contains(example, File.ReadAllText(Places.Repository("docs/reference/api.md")));

        var meanCatch = await FollowTheSurvey.MeanCatchAsync(stock.Run, "trap", scratch["out"]);

        double[] limits = await Column(scratch["out/trajectories.parquet"], "limit_t"),
            index = await Column(scratch["out/trajectories.parquet"], "index_trap");
        Assert.Equal(limits[3] * Math.Clamp(index[1..4].Sum() / index[..3].Sum(), 0.9, 1.1), limits[4], 1e-9);
        Assert.InRange(meanCatch.Value, limits[0] * Math.Pow(0.9, 9), limits[0] * Math.Pow(1.1, 9));
        await Assert.ThrowsAsync<InputException>(() =>
            FollowTheSurvey.MeanCatchAsync(stock.Run, "trap", scratch["out"])
        );
    }
}
