using Sablefish.Bayes.Inputs;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Tests.Ss3;

/// <summary>
/// Options of Stock Synthesis that the public models do not use. Each is held to a closed form, or to another way of writing the
/// same model with options that they do use.
/// </summary>
public sealed class OptionTests
{
    private const string TrawlBlocks = "trawl_1: 15 45 27 0 0 0 2 0 0 0 0 0 2";
    private const string Replaced =
        $"{TrawlBlocks} 2; selectivity_short: 15 45 29.7 0 0 0 2 | 15 45 24.3 0 0 0 2";
    private const string QBlocks = "q: -5 5 -0.5 0 0 0 1 0 0 0 0 0 2";
    private const string ReplacedQ = $"{QBlocks} 2; q_short: -5 5 -0.2 0 0 0 2 | -5 5 -0.9 0 0 0 2";
    private const string NoSurveyParameters = "survey_1:; survey_2:";
    private const string MaleOffsets =
        "M_m: -1 1 0.182321556793955 0 0 0 -3 ...; L2_m: -1 1 -0.105360515657826 0 0 0 -2 ...";
    private const string MaturityAtAge =
        "0 0 0.119202922022118 0.5 0.880797077977882 0.982013790037908 0.997527376843365 0.999664649869534 0.999954602131298 0.999993855825398 0.999999168471972";

    // ln 1.1 is 0.0953101798043249, and ln 0.9 is -0.105360515657826.
    [Theory]
    [InlineData(
        Replaced,
        $"{TrawlBlocks} 0; selectivity_short: -1 1 0.0953101798043249 0 0 0 2 | -1 1 -0.105360515657826 0 0 0 2"
    )]
    [InlineData(Replaced, $"{TrawlBlocks} 1; selectivity_short: -9 9 2.7 0 0 0 2 | -9 9 -2.7 0 0 0 2")]
    [InlineData(Replaced, $"{TrawlBlocks} 3; selectivity_short: -9 9 2.7 0 0 0 2 | -9 9 -5.4 0 0 0 -2")]
    [InlineData(ReplacedQ, $"{QBlocks} 1; q_short: -5 5 0.3 0 0 0 2 | -5 5 -0.4 0 0 0 2")]
    [InlineData(ReplacedQ, $"{QBlocks} 3; q_short: -5 5 0.3 0 0 0 2 | -5 5 -0.7 0 0 0 2")]
    [InlineData("", $"offsets: 2; {MaleOffsets}")]
    [InlineData(
        "",
        $"offsets: 3; {MaleOffsets}; old_f: -1 1 -0.693147180559945 0 0 0 2 ...; old_m: -1 1 -0.693147180559945 0 0 0 -2 ..."
    )]
    [InlineData(
        "",
        "M_type: 3 | 0.3 0.3 0.3 0.3 0.3 0.3 0.3 0.3 0.3 0.3 0.3 | 0.36 0.36 0.36 0.36 0.36 0.36 0.36 0.36 0.36 0.36 0.36; M_f:; M_m:"
    )]
    [InlineData(
        "M_type: 3 | 0.5 0.5 0.4 0.3 0.3 0.3 0.3 0.3 0.3 0.3 0.3 | 0.5 0.5 0.43 0.36 0.36 0.36 0.36 0.36 0.36 0.36 0.36; M_f:; M_m:",
        "M_type: 1 2 1 3; M_f: 0.1 1 0.5 0 0 0 3 ... | 0.1 1 0.3 0 0 0 3 ...; M_m: 0 1 0 0 0 0 -3 ... | 0.1 1 0.36 0 0 0 3 ..."
    )]
    [InlineData("", "fecundity_option: 2; eggs_1: 0 1 1e-5 0 0 0 -2 ...; eggs_2: 0 4 3 0 0 0 -2 ...")]
    [InlineData("", "fecundity_option: 3; eggs_2: 0 4 1 0 0 0 -2 ...")]
    [InlineData(
        "maturity_option: 2; maturity_1: 0 9 3 0 0 0 -2 ...; maturity_2: -3 0 -2 0 0 0 -2 ...",
        $"maturity_option: 3 | {MaturityAtAge}"
    )]
    [InlineData(
        "",
        "population_bins: 3 25 | 6 8 10 12 14 16 18 20 22 24 26 28 30 32 34 36 38 40 42 44 46 48 50 52 54"
    )]
    [InlineData(
        "",
        "length_convention: 1; ages_at_length: 2008 7 2 1 0 1 13 14 20 0 6 11 3 0 0 0 0 0 0 0 0 0 0 0 0"
    )]
    [InlineData("", "catch_2006: 2006 1 1 300 0.5 | 2006 1 1 400 0.01 | 1990 1 1 999 0.01")]
    [InlineData("", "index_2002: 2002 7 2 4100 0.2 | 2003 7 -2 1 1 | 2020 7 2 5 0.1")]
    [InlineData(
        "survey_by_length: 15 0 0 1",
        "survey_by_length: 5 0 0 1; survey_1: -1 9 -1 0 0 0 -1 ... | -1 99 0 0 0 0 -1 ... | 0 8 1.5 0 0 0 2 ..."
    )]
    [InlineData(
        $"survey_by_age: 10 0 0 0; {NoSurveyParameters}",
        "survey_by_age: 11 0 0 0; survey_1: 0 9 1 0 0 0 -1 ...; survey_2: 0 99 10 0 0 0 -1 ..."
    )]
    [InlineData(
        "survey_by_age: 11 0 0 0; survey_1: 0 9 1 0 0 0 -1 ...; survey_2: 0 99 2 0 0 0 -1 ...",
        "survey_by_age: 17 0 0 -2; survey_1: -1002 3 -1000 0 0 0 -1 ... | -5 5 0.7 0 0 0 2 ...; survey_2: -5 5 0 0 0 0 -1 ..."
    )]
    [InlineData(
        "survey_by_age: 17 0 0 2; survey_1: -5 5 0 0 0 0 -1 ... | -5 5 0.7 0 0 0 2 ...; survey_2: -5 5 0.7 0 0 0 2 ...",
        "survey_by_age: 17 0 0 2; survey_1: -5 5 0 0 0 0 -1 ... | -5 5 0.7 0 0 0 -2 ...; survey_2: -1000 5 -999 0 0 0 -2 ..."
    )]
    [InlineData(
        "trawl_by_length: 1 2 3 0; discard_mortality_4: -1 1 0 0 0 0 -3 ... | -9 9 3 0 0 0 3 ... | -9 9 -1 0 0 0 3 ... | 0 2 1 0 0 0 -3 ...",
        "trawl_by_length: 1 2 4 0; discard_mortality_4: -1 1 0 0 0 0 -3 ... | -9 9 -3 0 0 0 3 ... | -9 9 1 0 0 0 3 ... | 0 2 1 0 0 0 -3 ...; "
            + "trawl_1: 15 45 30 0 0 0 2 ...; trawl_2: 1 20 5 0 0 0 3 ..."
    )]
    [InlineData(
        "discard_mortality_3: 0 1 1 0 0 0 -3 ...",
        "trawl_by_length: 1 1 0 0; discard_mortality_1:; discard_mortality_2:; discard_mortality_3:; discard_mortality_4:"
    )]
    [InlineData("", "adjustments: 4 1 0.5 | 1 2 0.02; extra_sd: 0 1 0.03 0 0 0 -4 ...")]
    [InlineData("", "lambdas: 1 2 1 5 1 | 1 2 1 1 1 | 4 1 2 0 1")]
    public void TwoWaysOfWritingOneModelHaveOneLikelihood(string first, string second)
    {
        ObjectiveTerm[] Terms(string edits) => [.. Edited(edits).Evaluate().Likelihood];

        ObjectiveTerm[] expected = Terms(first);

        Assert.All(expected.Zip(Terms(second)), pair =>
            Assert.Equal(pair.First.Weight * pair.First.Value, pair.Second.Weight * pair.Second.Value, 1e-7)
        );
        Assert.True(
            first.Length == 0
                || Math.Abs(expected.Sum(term => term.Value) - Terms("").Sum(term => term.Value)) > 1e-5
        );
    }

    // Each is the negative log prior at M = 0.3, between the bounds 0.1 and 0.6.
    [Theory]
    [InlineData("0.2 0.05 6", 2)]
    [InlineData("-1.2 0.3 3", 8.76843012e-05)]
    [InlineData("-1.2 0.3 4", 0.00935128214)]
    [InlineData("0.25 0.1 5", -1.0775127)]
    [InlineData("0.25 0.1 2", 0.225286811)]
    [InlineData("0 2 1", 0.0799776834)]
    public void APriorIsTheSameWhetherItsParameterIsEstimatedOrFixed(string prior, double expected)
    {
        double Prior(string row) =>
            Edited($"fixed_priors: 1; M_f: 0.1 0.6 0.3 {row} ...")
                .Evaluate()
                .Prior.Sum(term => term.Weight * term.Value);

        double none = Prior("0 0 0 3");

        Assert.Equal(expected, Prior($"{prior} 3") - none, 1e-7);
        Assert.Equal(expected, Prior($"{prior} -3") - none, 1e-7);
    }

    // The deviations are those of 1997 to 2015, and the model ends in 2012. Each adds b ln sigma_R.
    [Theory]
    [InlineData("", 0.8 * (2 + 3 + 4 + 5 + 6) / 7 + 0.8 * 8 + 0.8 * (2 + 1) / 3)]
    [InlineData("most_adjustment: -1", 19)]
    [InlineData("most_adjustment: -2", 16)]
    [InlineData("most_adjustment: -3", 0)]
    [InlineData("most_adjustment: -1; other_eras: -4 -3 0 1", 15)]
    [InlineData("most_adjustment: -2; other_eras: 0 -3 -1 1", 10)]
    [InlineData("ramp: 2004 1990 2020 2030; most_adjustment: 0.5", 0.5 * 8)]
    [InlineData("advanced: 0; other_eras:; ramp:; most_adjustment:; cycle:; dev_bounds:", 10 + (2 + 1) / 3.0)]
    public void TheOptimisedCaseHasTheBiasAdjustmentOfEachYear(string edits, double sum)
    {
        double Prior(string further) =>
            Edited(further).Evaluate("as_optimised").Prior.Sum(term => term.Weight * term.Value);

        Assert.Equal(sum * Math.Log(0.5), Prior(edits) - Prior("dev_option: 0"), 1e-9);
    }

    [Fact]
    public void OnlyParametersOfThePhasesThatAreReachedAreEstimated()
    {
        IReadOnlyList<string> names = Edited("last_phase: 1").Import().Models[0].Model.ParameterNames;

        // A phase of 0 is that of the late deviations.
        Assert.Equal(
            ["logit_R0", "logit_q_survey", "rec_dev_2011", "rec_dev_2012", "rec_dev_2013"],
            names.Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public void UnfishedSpawningBiomassIsInProportionToTheFractionOfFemales()
    {
        static double Unfished(string edits)
        {
            IStockModel model = Edited(edits).Import().Models[0].Model;
            double[] values = new double[model.Quantities.Count];
            model
                .Target("")
                .CreateDerivation()([.. ((AgeStructuredModel)model).Parameters.Vector.Start], values);
            return model.Quantities.Zip(values).Single(each => each.First.Name == "B0").Second;
        }

        Assert.Equal(0.6 / 0.5, Unfished("female_share: 0 1 0.6 0 0 0 -1 ...") / Unfished(""), 1e-12);
    }

    [Fact]
    public void APriorOnAFloatedCatchabilityFollowsItsValue()
    {
        // A normal prior's term is a parabola in its mean, whose lowest point is the floated ln q.
        static double Prior(int mean) =>
            Edited($"fixed_priors: 1; q_options: 2 1 0 1 0 1; q: -5 5 4 {mean} 1 6 1 ...")
                .Evaluate()
                .Objective;
        double floated = (Prior(0) - Prior(2)) / 2 + 1;
        static double Index(double logQ) =>
            Edited(FormattableString.Invariant($"q: -5 5 {logQ} 0 0 0 1 ..."))
                .Evaluate()
                .Likelihood.Where(term => term.Component == "index")
                .Sum(term => term.Value);

        Assert.Equal(Index(floated - 0.1), Index(floated + 0.1), 1e-6);
    }

    [Fact]
    public void RowsOfWeightsFillLaterYearsHigherFleetsAndOlderAges()
    {
        using ScratchFolder scratch = new();
        ImportJob.Run("ss3", MadeUpModel.WithWeights().WriteTo(scratch["ss3"]), scratch["out"]);

        string[] rows = File.ReadAllLines(scratch["out/data/weights.csv"]);

        // The fishery has no negative year of its own, so its last row goes on.
        Assert.Equal(
            [
                "2001,,female,0.01,0.06,0.2,0.35,0.47,0.56,0.63,0.63,0.63,0.63,0.63",
                "2001,trawl,female,0.01,0.06,0.2,0.35,0.47,0.56,0.63,0.63,0.63,0.63,0.63",
                "2005,trawl,female,0.01,0.08,0.25,0.4,0.5,0.6,0.7,0.7,0.7,0.7,0.7",
            ],
            rows.Where(row => row.Contains("female")).Select(row => row.Replace("\"", ""))
        );
    }

    [Fact]
    public void EstimatesThatAreOfOtherInputsAreNotPassedInSilence()
    {
        using ScratchFolder scratch = new();
        MadeUpModel model = new MadeUpModel().WithEstimates();
        model.Files["ss_summary.sso"] = "#V3.30.22\nSSB_2005 1234.5 100\n";

        ImportResult result = ImportJob.Run("ss3", model.WriteTo(scratch["ss3"]), scratch["out"]);

        Assert.Contains(result.Warnings, warning => warning.Contains("do not rely on the import"));
        Assert.Contains("\"rec_dev_2004\": 0.4", File.ReadAllText(scratch["out/start.json"]));
    }

    [Theory]
    [InlineData("=cmd|x", "fleet__cmd_x")]
    [InlineData("NA", "fleet_NA")]
    [InlineData("Trawl", "Trawl_2")]
    [InlineData("relevé.1", "relevé_1")]
    public void AFleetsNameIsMadeSafeForKeysAndCells(string written, string ours)
    {
        MadeUpModel model = new();
        model.Files["data.ss"] = model.Files["data.ss"].Replace("0 survey", $"0 {written}");

        Assessment assessment = model.Import();

        Assert.Contains($"logit_q_{ours}", assessment.Models[0].Model.ParameterNames);
    }

    private static MadeUpModel Edited(string edits) =>
        new(edits.Split("; ", StringSplitOptions.RemoveEmptyEntries));
}
