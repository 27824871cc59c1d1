using static Sablefish.Bayes.Tests.Diagnosing.DrawFiles;

namespace Sablefish.Bayes.Tests.Diagnosing;

/// <summary>Every variable of another program's file is read as that program meant it, or the file is refused.</summary>
public sealed class ForeignFormatTests : IDisposable
{
    private const string Stan =
        "# stan_version_major = 2\n# method = sample (Default)\n#   num_samples = 1000\n";

    private readonly DrawFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("version-2-pages.parquet", "200 of 2000", "a b")]
    [InlineData("arviz.csv", "200 of 2000", "a b")]
    [InlineData("duckdb-tinyint.parquet", "100 of 1000", "a sign")]
    public async Task DivergencesAreCounted(string file, string count, string variables)
    {
        Outcome outcome = (await Diagnose(Listed(file))).Exits(3);

        Assert.Contains($"{count} draws diverged", outcome.Error);
        Assert.Equal(variables.Split(' '), outcome.Rows.Select(row => row["variable"]));
    }

    [Theory]
    [InlineData("numerical_error")]
    [InlineData("is_divergent")]
    [InlineData("n_divergent__")]
    [InlineData("('sample_stats', 'diverging')")]
    [InlineData("sample_stats.diverging")]
    public async Task OtherSamplersNamesForADivergenceAreKnown(string name)
    {
        Outcome outcome = await Diagnose(files.Chains((name, row => row % 100 == 0)));

        Assert.Contains("40 of 4000 draws diverged", outcome.Exits(3).Error);
    }

    [Theory]
    [InlineData("divergent__", "NA", "must be true or false")]
    [InlineData("diverging", "yes", "must mark divergences")]
    [InlineData("b", "tensor(0.25)", "is not a number")]
    [InlineData("parameter", "theta", "a column of its own")]
    [InlineData("log_g__", "-1.5", "from an approximation")]
    public async Task AColumnThatWouldHideAFaultIsRefused(string name, string cell, string cause) =>
        Assert.Contains(cause, (await Diagnose(files.Chains((name, _ => cell)))).Exits(2).Error);

    [Fact]
    public async Task PyMcStatisticsAreNotVariables()
    {
        string path = files.Chains(
            ("diverging", _ => false),
            ("step_size", row => 0.1 + row / Length),
            ("perf_counter_start", row => row)
        );

        Outcome outcome = (await Diagnose(path)).Exits(0);

        Assert.Equal("a", Assert.Single(outcome.Rows)["variable"]);
        Assert.Contains("Converged.", outcome.Error);
    }

    [Theory]
    [InlineData("variational")]
    [InlineData("pathfinder")]
    [InlineData("laplace")]
    public async Task StansApproximationsAreRefused(string method) =>
        Assert.Contains(
            $"the method is '{method}'",
            (await Diagnose(Listed($"{method}.csv"))).Exits(2).Error
        );

    [Fact]
    public async Task HalfPrecisionIsRead()
    {
        var rows = (await Diagnose(Listed("half-precision.parquet"))).Exits(0).Rows;

        // c is a, rounded to 11 bits.
        Assert.Equal("c", rows[2]["variable"]);
        Assert.Equal(rows[0].Number("q95"), rows[2].Number("q95"), tolerance: 1e-3);
    }

    [Theory]
    [InlineData("duckdb-decimal.parquet", "narrow wide widest spelled")]
    [InlineData("duckdb-lists.parquet", "v[2] m[2,1] growth.k")]
    public async Task DecimalsListsAndRecordsAreJudged(string file, string shifted)
    {
        var rows = (await Diagnose(Listed(file))).Exits(3).Rows.Where(row => row.Number("rhat") > 2).ToList();

        Assert.Equal(shifted.Split(' '), rows.Select(row => row["variable"]));
        Assert.All(rows, row => Assert.Equal(2, row.Number("mean"), tolerance: 1e-12));
    }

    [Fact]
    public async Task ListsOfUnequalLengthAreRefused() =>
        Assert.Contains(
            "'v' differ in length",
            (await Diagnose(Listed("duckdb-ragged.parquet"))).Exits(2).Error
        );

    [Fact]
    public async Task EveryIndexOfATupleIsInBrackets() =>
        Assert.Equal(
            ["lp__", "pair:1", "pair:2[1]", "pair:2[2]", "pairs[1]:1", "pairs[2]:1"],
            (await Diagnose(Listed("tuples.csv"))).Rows.Select(row => row["variable"])
        );

    [Fact]
    public async Task ARepeatedRowIsNamed() =>
        Assert.Contains(
            "line 239: iteration 37 appears twice in chain 2",
            (await Diagnose(Listed("repeated-row.csv"))).Exits(2).Error
        );

    [Theory]
    [InlineData("draw")]
    [InlineData("chain")]
    public async Task AStanVariableMayHaveTheNameOfACounter(string name)
    {
        double[] noise = Noise("count");
        double Count(int row) => Math.Round(10 + 3 * noise[row]);

        Outcome outcome = await Diagnose(
            files.Csv("stan.csv", Length, Stan, Normal("a"), (name, row => Count(row)))
        );

        Assert.Equal(
            Enumerable.Range(0, Length).Average(Count),
            outcome.Exits(0).Rows[1].Number("mean"),
            1e-9
        );
    }

    [Fact]
    public async Task AVariableNamedDrawIsJudgedBesideTheRealCounter()
    {
        double[] noise = Noise("draw");
        string path = files.Chains(
            (".iteration", row => row % Length),
            ("draw", row => noise[row] + row / Length)
        );

        Assert.Contains("for draw, above", (await Diagnose(path)).Exits(3).Error);
    }

    [Fact]
    public async Task StanFilesJoinedUnderOneHeaderAreTheirChains()
    {
        string joined = files.Csv("joined.csv", Rows, Stan, Normal("a"));

        Assert.Equal((await Diagnose(files.Chains())).Output, (await Diagnose(joined)).Output);
    }
}
