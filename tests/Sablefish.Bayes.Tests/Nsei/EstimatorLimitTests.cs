namespace Sablefish.Bayes.Tests.Nsei;

/// <summary>The two small models give no answer from the limit of a search, or from another stock's values.</summary>
public sealed class EstimatorLimitTests : IDisposable
{
    private const string Periods =
        "year,period,tagged_available,lost_before,days,checked,marks,other_tags,catch\n";

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task AnotherStocksMarksNeedItsOwnValues()
    {
        File.WriteAllText(
            scratch["marks.csv"],
            "year,tagged_available,lost_before,survey_checked,survey_marks,survey_other_tags,fishery_checked,fishery_marks,fishery_other_tags\n"
                + "2023,5000,0,0,0,0,40000,100,0\n"
        );

        Outcome untold = await Marks();
        Outcome sablefish = await Marks("--stock", "nsei-sablefish");
        Outcome spelled = await Marks(
            "--natural-mortality=0.1",
            "--survey-days=75",
            "--fishery-days=90",
            "--prior-sd=1e6",
            "--precision=1e4"
        );

        Assert.Contains("--natural-mortality, --survey-days, --fishery-days", untold.Exits(2).Error);
        Assert.Equal(sablefish.Exits(0).Output, spelled.Exits(0).Output);
    }

    [Fact]
    public async Task ALargeStocksUncertaintyIsThatOfItsMarks()
    {
        File.WriteAllText(scratch["marks.csv"], Periods + "2023,1,100000,0,0,200000,400,0,200000\n");

        var row = (await Marks("--natural-mortality", "0.3")).Exits(0).Rows.Single();

        // With a flat prior and Poisson marks, the abundance is inverse gamma with shape 399 and scale 2e10.
        double mean = 2e10 / 398;
        Near.Relative(mean - 100_000, row.Number("mean"), 1e-3);
        Near.Relative(mean / Math.Sqrt(397), row.Number("sd"), 0.01);
    }

    [Theory]
    [InlineData("2023,1,1000,0,10,500,100,0,90000\n", "imply fewer fish than were caught")]
    [InlineData("2023,1,1000,0,10,500,0,0,500\n", "no marks were found")]
    public async Task MarksThatPutTheAbundanceOnALimitAreRefused(string rows, string cause)
    {
        File.WriteAllText(scratch["marks.csv"], Periods + rows);

        Assert.Contains(cause, (await Marks("--stock", "nsei-sablefish")).Exits(2).Error);
    }

    [Theory]
    [InlineData(0.25)]
    [InlineData(0.183)]
    public async Task ASolvedFIsTheRoot(double recruits)
    {
        WriteYieldInputs(recruits, sum: 1, abundance: 1000);

        // Next year has as many recruits, and the survivors of M and of half of F.
        Assert.Equal(
            -2 * (0.2 + Math.Log(1 - recruits)),
            await Yield("F_now", "--current-f", "solved"),
            1e-9
        );
    }

    [Theory]
    [InlineData(0.1, 1000, "cannot be solved for")]
    [InlineData(0.6, 1000, "cannot be solved for")]
    [InlineData(0.25, 3.1, "must be in fish")]
    public async Task AnFThatEndsOnALimitIsRefused(double recruits, double abundance, string cause)
    {
        WriteYieldInputs(recruits, sum: 1, abundance);

        Assert.Contains(
            cause,
            (await Shell.Sablefish("yield-per-recruit", scratch.Root, "--current-f", "solved")).Exits(2).Error
        );
    }

    [Fact]
    public async Task RoundedProportionsLoseNoFish()
    {
        WriteYieldInputs(0.25, sum: 0.96, abundance: 1000);

        Assert.Equal(1000, await Yield("available_abundance"), tolerance: 1e-9);
    }

    private Task<Outcome> Marks(params string[] options) =>
        Shell.Sablefish(["mark-recapture", scratch["marks.csv"], "--format", "csv", .. options]);

    private async Task<double> Yield(string quantity, params string[] options) =>
        (await Shell.Sablefish(["yield-per-recruit", scratch.Root, "--format", "csv", .. options]))
            .Exits(0)
            .Rows.Single(row => row["quantity"] == quantity)
            .Number("value");

    // Three ages, all alike and fully selected.
    private void WriteYieldInputs(double recruits, double sum, double abundance)
    {
        IEnumerable<string> rows =
            from sex in "mf"
            from age in Enumerable.Range(5, 3)
            select FormattableString.Invariant(
                $"{sex},{age},2,1,1,{sum * (age == 5 ? recruits : (1 - recruits) / 2)}"
            );
        File.WriteAllLines(
            scratch["at_age.csv"],
            ["sex,age,survey_weight_kg,maturity,retention,proportion", .. rows]
        );
        File.WriteAllText(
            scratch["settings.csv"],
            FormattableString.Invariant(
                $"name,value\nabundance,{abundance}\nfemale_fraction,0.6\nnatural_mortality,0.2\n"
            )
                + "discard_mortality,0.16\nmale_age50,1\nmale_slope,20\nfemale_age50,1\nfemale_slope,20\nprevious_f,0.1\n"
        );
    }
}
