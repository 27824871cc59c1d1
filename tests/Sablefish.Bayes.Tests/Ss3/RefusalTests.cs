using Sablefish.Bayes.Inputs;
using Sablefish.Bayes.Storage;

namespace Sablefish.Bayes.Tests.Ss3;

/// <summary>What the import of Stock Synthesis does not compute is refused by name, with its file and line.</summary>
public sealed class RefusalTests : IDisposable
{
    private const string Short = "-5 5 0 0 0 0 2";

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    // The first edit is where the feature is chosen.
    [Theory]
    [InlineData("a retrospective year", "retro: -2")]
    [InlineData("several seasons", "seasons: 2 6 6")]
    [InlineData("a time step shorter than a year", "seasons: 1 3")]
    [InlineData("several areas", "areas: 2", "settlement: 1 1 1 0 | 0")]
    [InlineData("a bycatch fleet", "trawl: 2 -1 1 1 0 trawl", "equilibrium_catch: 1 1 1 0 0 0")]
    [InlineData("a catch multiplier", "trawl: 1 -1 1 1 1 trawl")]
    [InlineData("super-periods", "index_2002: 2002 -7 2 4100 0.2")]
    [InlineData("an index with two values in one year", "index_2004: 2002 10 2 4100 0.2")]
    [InlineData("an index in units 35", "index_units: 2 35 0 0")]
    [InlineData("discards with a truncated normal error", "discard_units: 1 2 -3")]
    [InlineData("estimated ageing error", "ageing_sds: -1 1 1 1 1 1 1 1 1 1 1")]
    [InlineData("the Tweedie likelihood", "survey_age_rules: -1 0.001 0 0 3 1 0.001")]
    [InlineData("tagging data", "tags: 1 0 0 0 0")]
    [InlineData("morph compositions", "morphs: 1 0 2 0.001")]
    [InlineData("spawning after 1 January", "spawning_month: 4")]
    [InlineData("settlement after 1 January", "settlement: 1 7 1 0")]
    [InlineData(
        "an index of recruitment, together with settlement at age 1",
        "index_units: 2 33 0 0",
        "settlement: 1 1 1 1"
    )]
    [InlineData("several growth patterns", "patterns: 2")]
    [InlineData("platoons", "platoons: 3 0.7 0.2 0.6 0.2")]
    [InlineData("hermaphroditism", "hermaphroditism: 1 -1 1")]
    [InlineData(
        "time-varying biology",
        "K_f: 0.1 0.8 0.35 0 0 0 -2 0 0 0 0 0 1 2",
        $"female_share: 0 1 0.5 0 0 0 -1 ... | {Short}"
    )]
    [InlineData("log-normal lengths at age", "spread: 0 4")]
    [InlineData("estimated or time-varying fraction of females", "female_share: 0 1 0.5 0 0 0 2 ...")]
    [InlineData("recruitment curve 2", "curve: 2")]
    [InlineData("regimes of recruitment", "regime: -5 5 0 0 0 0 4 ...")]
    [InlineData("autocorrelated recruitment", "autocorrelation: -1 1 0.3 0 0 0 -4 ...")]
    [InlineData("recruitment deviations of option 3", "dev_option: 3")]
    [InlineData("a ballpark F", "ballpark: 0.2 2005")]
    [InlineData("a power in catchability", "q_options: 2 3 0 1 0 0", "q_short: 0 1 0 0 0 0 -1 ...")]
    [InlineData("an environmental link", "q: -5 5 -0.5 0 0 0 1 201 0 0 0 0 0 0", $"q_short: {Short}")]
    [InlineData(
        "a trend or cycle in a parameter",
        "q: -5 5 -0.5 0 0 0 1 0 0 0 0 0 -1 0",
        $"q_short: {Short} | {Short} | {Short}"
    )]
    [InlineData(
        "deviations with link 5",
        "q: -5 5 -0.5 0 0 0 1 0 5 2002 2008 3 0 0",
        $"q_short: {Short} | {Short}"
    )]
    [InlineData(
        "time-varying parameters that are generated",
        "autogen: 1 1 0 1 1",
        "q: -5 5 -0.5 0 0 0 1 0 0 0 0 0 1 2"
    )]
    [InlineData("pattern 16 of selectivity by age", "survey_by_age: 16 0 0 0")]
    [InlineData("retention by age", "trawl_by_age: 0 3 0 0")]
    [InlineData("bounds from -1 to 8", "survey_2: -1 8 1.2 0 2 1 3 ...")]
    [InlineData("2D-AR selectivity", "two_dimensional: 1 | -9999 0 0 0 0 0 0 0 0 0 0")]
    [InlineData("an sd_offset of 0", "sd_offset: 0")]
    public void AFeatureIsNamedAtItsLine(string feature, params string[] edits)
    {
        MadeUpModel model = new(edits);

        Assert.Contains($"{model.PlaceOf(edits[0].Split(':')[0])}: {feature}", Refusal(model));
    }

    [Fact]
    public async Task AllAreNamedInOneMessageAndNothingIsWritten()
    {
        MadeUpModel model = new(
            "retro: -1",
            "tags: 1 0 0 0 0",
            "platoons: 3 0.7 0.2 0.6 0.2",
            "survey_by_age: 16 0 0 0"
        );

        Outcome outcome = (
            await Shell.Sablefish("import", "ss3", model.WriteTo(scratch["ss3"]), "--out", scratch["out"])
        ).Exits(2);

        Assert.Equal(4, outcome.Error.Split(", line ").Length - 1);
        Assert.DoesNotContain("may be more", outcome.Error);
        Assert.False(Directory.Exists(scratch["out"]));
    }

    [Theory]
    [InlineData("caps on the catch", "fleet_caps: 1 500 | -9999 -1")]
    [InlineData("implementation error", "rebuilder: 2030 0.1 0 0 0")]
    [InlineData("F0.1", "benchmarks: 2 2")]
    public void AForecastThatIsNotSupportedBlocksOnlyTheForecast(string feature, string edit)
    {
        MadeUpModel model = new(edit);

        ImportResult result = ImportJob.Run("ss3", model.WriteTo(scratch["ss3"]), scratch["out"]);

        Assert.Contains(result.Warnings, warning =>
            warning.Contains($"{model.PlaceOf(edit.Split(':')[0])}: the forecast uses {feature}")
        );
        Assert.DoesNotContain("[advice]", File.ReadAllText(result.Paths[0]));
    }

    [Theory]
    [InlineData("version 3.24", "mcmc_detail: 999")]
    [InlineData("the folder has no file '../data.ss'", "data_file: ../data.ss")]
    [InlineData("nothing is estimated", "last_phase: 0")]
    [InlineData("neither is in the folder", "from_par: 1")]
    [InlineData("the last year must be a whole number from 2002 to 2500, not 99999", "years: 2001 99999")]
    [InlineData("the oldest age must be a whole number from 2 to 200, not 5000", "oldest_age: 5000")]
    [InlineData("the number of fleets must be a whole number from 1 to 50, not 51", "fleets: 51")]
    [InlineData("the population's last length bin must be from", "population_bins: 2 0.01 6 54")]
    [InlineData("'0,2' is not a number", "index_2002: 2002 7 2 4100 0,2")]
    [InlineData("the fleet must be a whole number from -2 to 2, not 7", "index_2002: 2002 2 7 4100 0.2")]
    [InlineData("its upper bound must be above", "R0: 14 6 9.5 0 0 0 1 ...")]
    public void AFaultIsNamedAtItsLine(string cause, string edit)
    {
        MadeUpModel model = new(edit);

        string message = Refusal(model);

        Assert.Contains($"{model.PlaceOf(edit.Split(':')[0])}: ", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void AFileHeadedAsOfTheEarlierVersionSaysSoWhenItFails()
    {
        MadeUpModel model = new("subseasons:");
        model.Files["data.ss"] = $"#V3.24U\n{model.Files["data.ss"]}";

        Assert.Matches(@"data\.ss, line \d+: .*version 3\.24", Refusal(model));
    }

    private string Refusal(MadeUpModel model) =>
        Assert
            .Throws<InputException>(() => ImportJob.Run("ss3", model.WriteTo(scratch["ss3"]), scratch["out"]))
            .Message;
}
