using Sablefish.Bayes.Models;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using static System.FormattableString;

namespace Sablefish.Bayes.Tests.General;

/// <summary>The config of flatfish.toml, on a stock whose data have no error.</summary>
public sealed class FlatfishTests : IDisposable
{
    // The model's normal curve is good to 1e-7, and its F is solved in a few steps.
    private const double Tolerance = 2e-5;

    private const string Fixed = "{ kind = \"fixed\", value = ";

    private static readonly SimulatedFlatfish Stock = new();

    // Nothing is added to the expected proportions, and F is solved closely.
    private static readonly string Exact = SimulatedFlatfish
        .Config.Replace(
            "\nkind = ",
            "\nleast_proportion = 0\nlength_least_proportion = 0\nage_likelihood = \"multinomial\"\nlength_likelihood = \"multinomial\"\nkind = "
        )
        .Replace("[model]\n", "[model]\nF_iterations = 12\nfirst_rec_year = 2000\n");

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AtTheTrueParametersEveryNumberIsExpected()
    {
        string[] sources = AssertAllIsExpected(Stock.Write(scratch.Root, Exact));

        Assert.Equal(
            ["age", "age_at_length", "catch", "index", "length", "mean_size", "release", "size_at_age"],
            sources
        );
    }

    [Fact]
    public void RecruitsAreSharedBetweenTheSexesAsTheKeySays() =>
        AssertAllIsExpected(
            new SimulatedFlatfish(femaleShare: 0.7).Write(
                scratch.Root,
                Exact.Replace("[model]\n", "[model]\nfemale_share = 0.7\n")
            )
        );

    /// <summary>Each is another way to write the same stock.</summary>
    [Theory]
    [InlineData("l50 = 30", "l50 = 30\neggs = \"length_power\"\neggs_a = 1e-5\neggs_b = 3")]
    [InlineData("l50 = 30", "l50 = 30\neggs = \"weight_power\"\neggs_a = 1\neggs_b = 1")]
    [InlineData("l50 = 30\nmaturity_slope = 0.3", "maturity_at_length = [LISTED]")]
    [InlineData(
        "Linf_f =",
        $"K_m_offset = {Fixed}0.1823215568 }}\nspread_change_f = {Fixed}-0.6286086594 }}\nLinf_f ="
    )]
    public void AnotherSpellingGivesTheSameSpawners(string usual, string other)
    {
        Assert.Contains(usual, Exact);
        string listed = string.Join(
            ',',
            Enumerable.Range(0, 33).Select(step => Invariant($"{1 / (1 + Math.Exp(-0.3 * (2 * step - 25)))}"))
        );
        string keys = $"timing = 0.4\nindex_in = \"spawning_biomass\"\nq = {Fixed}1 }}";
        string config = Stock.Write(
            scratch.Root,
            Exact.Replace(usual, other.Replace("LISTED", listed)).Replace("timing = 0.4", keys)
        );
        WriteSeries("indices", "survey", year => Stock.SpawningBiomass[year]);

        AssertAllIsExpected(config);
    }

    [Fact]
    public void MRunsStraightBetweenItsAges()
    {
        string config = Stock.Write(
            scratch.Root,
            Exact
                .Replace("lorenzen_age = 5", "M_ages = [1, 3]")
                .Replace("M_f =", $"M2 = {Fixed}0.1 }}\nM1_f =")
                .Replace("M_m_offset = ", "M1_m = ")
                .Replace("value = 0.2 }", "value = 0.5 }")
        );
        var model = (AgeStructuredModel)AssessmentLoader.Load(new(config)).Models[0].Model;

        double[] m = model.CreateStockReader().Read(model.Parameters.Vector.Start).Rates.M;

        Assert.Equal([0.5, 0.5, 0.3, 0.1, 0.1, 0.2, 0.2, 0.15, 0.1, 0.1], [.. m[..5], .. m[13..18]], (a, b) =>
            Math.Abs(a - b) < 1e-12
        );
    }

    [Fact]
    public void ADateForEachYearNeedsSubseasons()
    {
        string config = Stock.Write(scratch.Root, SimulatedFlatfish.Config);
        File.WriteAllLines(
            scratch["data/indices.csv"],
            [
                "year,fleet,value,cv,timing",
                .. Enumerable.Range(0, 14).Select(t => $"{2000 + t},survey,50,0.1,0.{40 + t}"),
            ]
        );

        Assert.Contains("Write subseasons = 12", Refusal(config));
    }

    [Theory]
    [InlineData("survey", "numbers", "")]
    [InlineData("survey", "spawning_biomass", "")]
    [InlineData("survey", "depletion", "")]
    [InlineData("survey", "recruits", "index_df = 4")]
    [InlineData("survey", "prerecruits", "")]
    [InlineData("survey", "year_class", "")]
    [InlineData("survey", "log_year_class", "index_errors = \"normal\"")]
    [InlineData("trawl", "f", "")]
    [InlineData("trawl", "biomass", "")]
    public void AnIndexMeasuresWhatItsKeySays(string fleet, string measure, string further)
    {
        string header = $"[model.fleets.{fleet}]\n";
        string config = Stock.Write(
            scratch.Root,
            Exact.Replace(
                header,
                $"{header}index_in = \"{measure}\"\nindex_scale = 10\nq = {Fixed}0.3 }}\n{further}\n"
            )
        );
        double Truth(int year) =>
            measure switch
            {
                "spawning_biomass" => Stock.SpawningBiomass[year],
                "depletion" => Stock.SpawningBiomass[year] / Stock.B0,
                "prerecruits" => Stock.SpawningBiomass[year] * Math.Exp(Stock.Deviations[year]),
                "year_class" => Math.Exp(Stock.Deviations[year]),
                "log_year_class" => Stock.Deviations[year],
                "biomass" => Stock.Measures["cpue"][year],
                _ => Stock.Measures[measure][year],
            };
        WriteSeries("indices", fleet, year => 3 * Truth(year));

        Assert.Contains("index", AssertAllIsExpected(config));
    }

    [Theory]
    [InlineData("tonnes")]
    [InlineData("thousands")]
    public void ReleasesAreInTheUnitThatTheirKeySays(string unit)
    {
        string config = Stock.Write(scratch.Root, Exact.Replace("\"share\"", $"\"{unit}\""));
        WriteSeries("releases", "trawl", year => Stock.Measures[unit][year]);

        Assert.Contains("release", AssertAllIsExpected(config));
    }

    [Fact]
    public void AKeyFromATableHoldsInItsPeriod()
    {
        string[] ages = [.. Enumerable.Range(0, 13).Select(age => $"{age}")];
        string config = Stock.Write(
            scratch.Root,
            $$"""
            format = 1
            data = "data"
            unused = [{ table = "ages" }, { table = "releases" }, { table = "mean_sizes" }, { table = "sizes_at_age" }]
            [model]
            first_age = 0
            ages = 12
            sigma_R = 0.4
            a50 = 4
            a95 = 6
            lengths = { edges = [10, 20, 30] }
            priors = { R0 = { kind = "lognormal", median = 200, sd = 1 }, h = {{Fixed}}0.8 }, M = {{Fixed}}0.2 } }
            fleets.trawl = { kind = "fishery", selectivity = "flat" }
            fleets.survey = { kind = "survey", timing = 0, selectivity = "flat", selected_ages = [3, 3], length_least_proportion = 0 }
            """
        );
        File.WriteAllText(
            scratch["data/weights.csv"],
            $"{string.Join(',', ages)}\n{string.Join(',', ages.Select(_ => 1))}\n"
        );
        File.WriteAllLines(
            scratch["data/age_length_key.csv"],
            [
                "from_year,age,15,25,35",
                .. ages.Select(age => $"2000,{age},{(age == "3" ? "0.2,0.5,0.3" : "1,0,0")}"),
                .. ages.Select(age => $"2007,{age},0.1,0.3,0.6"),
            ]
        );
        File.WriteAllLines(
            scratch["data/lengths.csv"],
            ["year,fleet,15,25,35", "2006,survey,2,2,2", "2007,survey,3,2,1"]
        );

        (IStockDescription description, FittedValues fitted) = Fit(config);

        IEnumerable<double> expected = fitted.Expected.Where(
            (_, i) => description.Observations[i].Source == "length"
        );
        Assert.Equal([0.2, 0.5, 0.3, 0.1, 0.3, 0.6], expected, (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public async Task TheModeFindsTheStockFromOtherPriors()
    {
        string config = Stock.Write(
            scratch.Root,
            Exact
                .Replace("median = 200", "median = 500")
                .Replace("mean = 50", "mean = 46")
                .Replace("mean = 24", "mean = 20")
        );

        List<Dictionary<string, string>> status = (
            await Shell.Sablefish("run", config, "--mode-only", "--out", scratch["run"], "--format", "csv")
        )
            .Exits(0)
            .Rows;

        Assert.Equal(
            1,
            status.First(row => row["quantity"] == "B2014").Number("value") / Stock.SpawningBiomass[2014],
            0.03
        );
    }

    [Theory]
    [InlineData("width = 2\n", "width = 3\n", "whole number of steps")]
    [InlineData("last = 68", "last = 48", "last step of length starts at 48")]
    [InlineData("36, 40, 48]", "36, 40, 80]", "beyond the model's steps")]
    [InlineData("K = 0.25, spread_young = 0.15", "K = 0.25, spread_young = 15", "spread_young")]
    [InlineData("K = 0.25, spread_young = 0.15, ", "K = 0.25, ", "growth.female.spread_young")]
    [InlineData(
        "median = 0.25, sd = 0.3",
        "median = 0.25, sd = 0.3, deviations = { sd = 0.1 }",
        "Give it blocks"
    )]
    [InlineData("M_m_offset =", $"M_m = {Fixed}0.2 }}\nM_m_offset =", "M_m has a prior too")]
    [InlineData("l50 = 30", "l50 = 30\na50 = 3\na95 = 5", "also given by a50")]
    [InlineData("mean = 24", "mean = 240", "Is it in mm?")]
    [InlineData($"mortality = {Fixed}0.6 }}", "", "retention.mortality")]
    [InlineData($"mortality = {Fixed}0.6", $"mortality = {Fixed}60", "mortality.value")]
    [InlineData("timing = 0.4", "timing = 0.4\nindex_in = \"f\"", "only a fishery has an F")]
    [InlineData("timing = 0.4", "timing = 0.4\nindex_errors = \"normal\"", "q cannot float")]
    [InlineData(
        "timing = 0.4",
        "timing = 0.4\nlength_likelihood = \"logistic_normal\"",
        "needs a likelihood of counts"
    )]
    [InlineData("releases_in", "selectivity = \"mirror\"\nmirror = \"survey\"\nreleases_in", "listed before")]
    [InlineData("6, 8, 10]", "6, 8, 11]", "age 10 is not the youngest of a class")]
    public void ASlipInTheConfigIsRefused(string right, string wrong, string cause)
    {
        Assert.Contains(right, SimulatedFlatfish.Config);

        Assert.Contains(
            cause,
            Refusal(Stock.Write(scratch.Root, SimulatedFlatfish.Config.Replace(right, wrong)))
        );
    }

    [Theory]
    [InlineData("lengths", "year,fleet,14,18,52\n2001,trawl,1,2,3", "line 2: trawl releases some fish")]
    [InlineData("lengths", "year,fleet,part,14,18,52\n2001,survey,released,1,2,3", "releases no fish")]
    [InlineData("lengths", "year,fleet,12,16\n2001,survey,1,2", "not the midpoint of a bin")]
    [InlineData("lengths", "year,fleet,timing,14,52\n2001,survey,7,1,2", "It is not a month")]
    [InlineData(
        "lengths",
        "year,fleet,sex,sample,sample_size,14,52\n2001,survey,m,a,10,1,2\n2001,survey,f,a,20,1,2",
        "the same sample_size"
    )]
    [InlineData("ages", "year,fleet,ageing_error,from_cm,1,10\n2001,survey,burn,21,1,2", "not an edge")]
    [InlineData(
        "ages",
        "year,fleet,ageing_error,from_cm,to_cm,1,10\n2001,survey,burn,20,20,1,2",
        "no step of length"
    )]
    [InlineData("ages", "year,fleet,1,10\n2001,survey,1,2", "ageing_error is missing")]
    [InlineData("ageing_sd", "true_age,sd\n0,0.1", "no rows for true age 1")]
    [InlineData("indices", "year,fleet,value,sd\n2001,survey,500,50", "too large for the sd of a logarithm")]
    [InlineData("releases", "year,fleet,value,cv\n2001,trawl,25,0.1", "from 0 to 1")]
    [InlineData("releases", "year,fleet,value,cv\n2001,trawl,0,0.1", "no logarithm")]
    [InlineData("releases", "year,fleet,value,cv\n2020,trawl,0.2,0.1", "would not be used")]
    [InlineData("releases", "year,fleet,value,cv,sd\n2001,trawl,0.2,0.1,0.1", "both a cv and an sd")]
    [InlineData("mean_sizes", "year,fleet,measure,value,cv\n2001,survey,length,300,0.1", "Is it in mm?")]
    [InlineData("age_length_key", "age,5\n0,1", "would not be used")]
    public void ASlipInATableIsRefused(string table, string text, string cause)
    {
        string config = Stock.Write(scratch.Root, SimulatedFlatfish.Config);
        File.WriteAllText(scratch[$"data/{table}.csv"], text + "\n");

        Assert.Contains(cause, Refusal(config));
    }

    private static string Refusal(string config) =>
        Assert.Throws<InputException>(() => AssessmentLoader.Load(new(config)).Models).Message;

    private static (IStockDescription Description, FittedValues Fitted) Fit(string config)
    {
        IStockModel model = AssessmentLoader.Load(new(config)).Models[0].Model;
        Dictionary<string, double> truth = Stock.Truth();
        IStockDescription description = model.Describe();
        return (
            description,
            description.Fit([.. model.ParameterNames.Zip(model.Target("").Start, truth.GetValueOrDefault)])
        );
    }

    /// <summary>Returns the sources of the data.</summary>
    private static string[] AssertAllIsExpected(string config)
    {
        (IStockDescription description, FittedValues fitted) = Fit(config);
        foreach ((Observation seen, double expected) in description.Observations.Zip(fitted.Expected))
        {
            double allowed = Tolerance * (seen.IsComposition ? 1 : Math.Abs(expected));
            Assert.True(Math.Abs(seen.Observed - expected) < allowed, $"{expected} is expected of {seen}.");
        }
        return
        [
            .. description.Observations.Select(each => each.Source).Distinct().Order(StringComparer.Ordinal),
        ];
    }

    private void WriteSeries(string table, string fleet, Func<int, double> value) =>
        File.WriteAllLines(
            scratch[$"data/{table}.csv"],
            [
                "year,fleet,value,sd",
                .. Stock.Measures["f"].Keys.Select(year => Invariant($"{year},{fleet},{value(year)},0.1")),
            ]
        );
}
