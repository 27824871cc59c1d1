using CsCheck;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Posterior;
using static Sablefish.Bayes.Tests.Diagnosing.DrawFiles;

namespace Sablefish.Bayes.Tests.Diagnosing;

/// <summary>Draws are called converged only as far as their file shows it.</summary>
public sealed class ForeignVerdictTests : IDisposable
{
    private readonly DrawFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public async Task StackedChainsAreJudgedOnceTheirNumberIsGiven()
    {
        string path = Listed("stacked-chains.psv");

        Outcome untold = await Diagnose(path);
        Outcome told = await Diagnose(path, "--chains", "4");

        Assert.DoesNotContain("Converged", untold.Error);
        Assert.Contains("Not judged: whether chains agree", untold.Error);
        Assert.Equal(1.038, told.Exits(3).Rows[0].Number("rhat"), tolerance: 5e-4);
    }

    [Fact]
    public async Task SavedWarmUpIsSuspectedAndCanBeDropped()
    {
        string path = Listed("warm-up.psv");

        Outcome untold = await Diagnose(path);
        Outcome told = await Diagnose(path, "--warmup", "250");

        Assert.Contains("may begin with their warm-up", untold.Exits(3).Error);
        Assert.Equal(0.011, told.Exits(0).Rows[0].Number("mean"), tolerance: 5e-4);
    }

    [Theory]
    [InlineData("tune")]
    [InlineData("stepsize__")]
    public async Task WarmUpThatAColumnShowsIsDropped(string column)
    {
        static bool IsEarly(int row) => row % Length < 300;
        string path = files.Chains((column, row => column == "tune" ? IsEarly(row)
                : IsEarly(row) ? row + 1
                : 0.5));

        double mean = Noise("a").Where((_, row) => !IsEarly(row)).Average();
        Assert.Equal(mean, (await Diagnose(path)).Exits(0).Rows.Single().Number("mean"), tolerance: 1e-12);
    }

    [Theory]
    [InlineData("4", 0)]
    [InlineData("5", 3)]
    [InlineData("flag", 3)]
    public async Task DivergencesMayBeGivenByNumberOrByColumn(string given, int code)
    {
        Outcome outcome = await Diagnose(
            files.Chains(("flag", row => row % 100 == 0)),
            "--divergences",
            given
        );

        Assert.DoesNotContain("Not judged: divergences", outcome.Exits(code).Error);
    }

    [Theory]
    [InlineData("--chains", "2", "marks 4 chains")]
    [InlineData("--warmup", "1000", "leaves no draws")]
    [InlineData("--divergences", "0", "mark 1 divergences")]
    [InlineData("--divergences", "none", "no column")]
    [InlineData("--fixed", "b", "no variable 'b'")]
    public async Task AnOptionThatContradictsTheFileIsRefused(string option, string value, string cause) =>
        Assert.Contains(
            cause,
            (await Diagnose(files.Chains(("divergent__", row => row == 7)), option, value)).Exits(2).Error
        );

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.31)]
    public async Task AColumnThatDoesNotMoveIsStuckUnlessItIsNamedAsFixed(double once)
    {
        string path = files.Chains(
            ("sel[2,3]", row => row == 77 ? once : 0.3),
            ("L[1,1]", _ => 1),
            ("L[1,2]", _ => 0)
        );

        Assert.Contains("may be stuck: sel[2,3]. ", (await Diagnose(path)).Exits(3).Error);
        (await Diagnose(path, "--fixed", "sel[2,3]")).Exits(0);
        (await Diagnose(path, "--fixed", "sel,L")).Exits(0);
    }

    [Theory]
    [InlineData("indicator")]
    [InlineData("lp__")]
    [InlineData("sigma_log__")]
    public async Task ChainsThatDisagreeOnAnyColumnFail(string name) =>
        Assert.Contains(
            $"for {name}",
            (await Diagnose(files.Chains((name, row => row / Length % 2)))).Exits(3).Error
        );

    [Fact]
    public async Task OurOwnConstantsAndProbabilitiesStayExempt()
    {
        Draws draws = new(
            4,
            [
                new("a", Noise("a")),
                new("M", [.. Enumerable.Repeat(0.1, Rows)]),
                new("P(low)", [.. Enumerable.Range(0, Rows).Select(row => row < 20 ? 1.0 : 0)]),
            ]
        );
        ParquetDraws.Save(
            files["draws.parquet"],
            new StoredDraws(draws) { Parameters = ["a"] },
            new Dictionary<string, string>()
        );
        File.Copy(files["draws.parquet"], files["copy.parquet"]);

        Assert.StartsWith("Converged.", (await Diagnose(files["draws.parquet"])).Exits(0).Error);
        Assert.Contains(
            "copies of one chain",
            (await Diagnose(files["draws.parquet"], files["copy.parquet"])).Exits(3).Error
        );
    }

    [Fact]
    public async Task CopiesOfOneChainFailEvenWhenStacked()
    {
        double[] noise = Noise("a");
        string path = files.Psv(Rows, row => noise[row % Length]);

        Assert.Contains("Chain 1 repeats its own draws", (await Diagnose(path)).Exits(3).Error);
        Assert.Contains(
            "Chains 1 and 2 hold the same",
            (await Diagnose(path, "--chains", "4")).Exits(3).Error
        );
    }

    [Fact]
    public void AChainThatJoinsAnotherAtAnyLagIsACopyAndRoundedChainsAreNot() =>
        Gen.Select(Gen.Int[0, 700], Gen.Int[0, 200], Gen.Int[0, 3])
            .Sample(
                (joins, lag, digits) =>
                {
                    double[] values = [.. Noise("a").Select(value => Math.Round(10 * value, digits))];
                    Draws draws = new(4, [new("a", values)]);
                    Assert.Null(CopiedChains.Find(draws, ["a"]));

                    for (int i = joins + lag; i < Length; i++)
                        values[2 * Length + i] = values[i - lag];
                    Assert.NotNull(CopiedChains.Find(draws, ["a"]));
                },
                iter: 30
            );

    [Theory]
    [InlineData(1000, 1000, "1", 3, "700 of 700 draws diverged")]
    [InlineData(2800, 1000, "4", 3, "700 of 700 draws diverged")]
    [InlineData(1000, 300, "1", 0, "first 300 rows of each chain are dropped")]
    [InlineData(2800, 300, "4", 0, "0 of 700 draws diverged")]
    public async Task AdmbsDivergencesAfterWarmUpAreCounted(
        int rows,
        int diverging,
        string chains,
        int code,
        string said
    )
    {
        double[] noise = Noise("a");
        files.Csv(
            "adaptation.csv",
            Length,
            "",
            ("stepsize__", row => Math.Min(row, 300) + 1),
            ("divergent__", row => row < diverging ? 1 : 0)
        );

        Outcome outcome = await Diagnose(files.Psv(rows, row => noise[row]), "--chains", chains);

        Assert.Contains(said, outcome.Exits(code).Error);
    }

    [Theory]
    [InlineData("1 log_R 9.0 1.0", "it lists 1, and the draws have 2")]
    [InlineData("1 log_R 9.0 1.0\n2 dev 0.0 1.0\n3 dev 0.0 1.0", "in the middle of dev")]
    [InlineData("1 log_M -2.3 0.1\n2 log_R 9.0 1.0\n3 dev 0.0 1.0", "it estimates log_M at -2.3")]
    [InlineData("1 log_R 9.2 0.8\n2 dev 0.1 1.0\n3 biomass 5000 100", "")]
    public async Task AStdFileOfOtherParametersIsRefused(string rows, string cause)
    {
        double[] first = Noise("a"),
            second = Noise("b");
        File.WriteAllText(files["model.std"], $"index name value std.dev\n{rows}\n");

        Outcome outcome = await Diagnose(files.Psv(Rows, row => 9 + first[row], row => second[row]));

        if (cause == "")
            Assert.Equal(["log_R", "dev"], outcome.Exits(0).Rows.Select(row => row["variable"]));
        else
            Assert.Contains(cause, outcome.Exits(2).Error);
    }
}
