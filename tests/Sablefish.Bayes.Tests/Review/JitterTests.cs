using Sablefish.Bayes.Reports.Review;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Tests;

public sealed class JitterTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>Optima at -1 and 1, of which the second is higher.</summary>
    private sealed class TwoHills : ILogDensity
    {
        public int Dimension => 1;

        public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
        {
            double x = position[0];
            gradient[0] = (x * x - 1) * (-4 * x - 0.3);
            return -Math.Pow(x * x - 1, 2) - 0.1 * x * x * x + 0.3 * x;
        }
    }

    [Fact]
    public void OneClimbStaysOnTheHillThatTheUsualSearchLeaves()
    {
        var target = new SamplingTarget("hills", () => new TwoHills(), [-1.1], ["x"])
        {
            Rivals = mode =>
                [
                    [-mode[0]],
                ],
        };

        Assert.Equal(1, ModeFinder.Find(target, 1, CancellationToken.None).Position[0], 1e-5);
        Assert.Equal(
            -1,
            ModeFinder.Find(target with { SingleClimb = true }, 1, CancellationToken.None).Position[0],
            1e-5
        );
    }

    [Fact]
    public void EachStartIsTheUsualOneWithItsOwnNoiseOfTheGivenSd()
    {
        var models = new Study(StudyKind.Jitter, ["baseOM"], [0.3, 0.3]).Bind(
            AssessmentLoader.Load(new("bc"))
        );

        double[][] starts = [.. models.Select(model => model.Model.Target(model.Name).Start)];
        double Distance(int from, int to) =>
            Math.Sqrt(starts[from].Zip(starts[to], (a, b) => (a - b) * (a - b)).Average());
        double fourErrors = 4 / Math.Sqrt(2 * starts[0].Length);
        Assert.Equal(1, Distance(0, 1) / 0.3, fourErrors);
        Assert.Equal(1, Distance(1, 2) / (0.3 * Math.Sqrt(2)), fourErrors);
    }

    [Fact]
    public async Task AStartThatBeatsTheUsualSearchComesFirstAndIsNamed()
    {
        (
            await Shell.Sablefish(
                "run",
                SmallStock.Write(scratch.Root),
                "--mode-only",
                "--out",
                scratch["run"]
            )
        ).Exits(0);
        FinishedRun run = FinishedRun.Open(scratch["run"]);
        IReadOnlyList<ReviewedFit> fits = ReviewedFit.AllOf(run);

        // The other model's mode stands in for a lower optimum of the first, which the usual search and one start have reached.
        ReviewedFit At(int fit) => new(fits[fit].Fit, fits[0].Model);
        var study = new JitteredStarts(run, [At(1), At(0), At(1), At(0)]);

        Assert.Equal(
            [(1, 2, false), (2, 1, true)],
            study.Summary()[0].Rows.Select(row => ((int)row[0]!, (int)row[1]!, (bool)row[2]!))
        );
        Assert.Equal([2, 1, 2, 1], study.Tidy().Rows.Select(row => (int)row[1]!));
        Assert.StartsWith("BETTER MODE: the objective of low is", Assert.Single(study.Caveats));
    }

    [Fact]
    public async Task StartsThatReachTheRunsModeAreOneRowOfTheTable()
    {
        string config = SmallStock.Write(scratch.Root);
        string[] jitter =
        [
            "jitter",
            config,
            "--starts",
            "3",
            "--out",
            scratch["jitter"],
            "--format",
            "csv",
            "--sd",
        ];
        Outcome outcome = (await Shell.Sablefish([.. jitter, "0.1"])).Exits(0);
        Outcome run = (
            await Shell.Sablefish(
                "run",
                config,
                "--models",
                "low",
                "--mode-only",
                "--out",
                scratch["run"],
                "--format",
                "csv"
            )
        ).Exits(0);

        double b0 = run.Rows.Single(row => row["quantity"] == "B0" && row["model"] == "low").Number("value");
        Assert.Equal(File.ReadAllText(scratch["jitter/jitter.csv"]), outcome.Output);
        Assert.Equal(["0", "1", "2", "3"], outcome.Rows.Select(row => row["start"]));
        Assert.All(outcome.Rows, row => Assert.Equal(b0, row.Number("B0"), 1e-4));
        var mode = Assert.Single(Csv.Rows(File.ReadAllText(scratch["jitter/tables/modes.csv"])));
        Assert.Equal(("3", "true"), (mode["starts"], mode["usual_search"]));
        Assert.Contains("other inputs", (await Shell.Sablefish([.. jitter, "0.2"])).Exits(2).Error);
    }
}
