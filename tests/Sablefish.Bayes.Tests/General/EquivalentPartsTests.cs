using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Config;
using static System.FormattableString;

namespace Sablefish.Bayes.Tests.General;

/// <summary>One stock, described by other parts, has the same history and the same fit.</summary>
public sealed class EquivalentPartsTests : IDisposable
{
    private const string PriorOnM = "M = { kind = \"lognormal\", median = 0.25, sd = 0.15 }";
    private const string Growth = "{ Linf = 70, K = 0.3, L1 = 20, c1 = 1e-5, c2 = 3 }";

    private readonly ScratchFolder scratch = new();
    private readonly SimulatedStock stock = new();

    public EquivalentPartsTests() => stock.Write(scratch.Root, SimulatedStock.Config);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void TablesAtAgeAreTheCurvesThatTheyTabulate()
    {
        File.Delete(scratch["data/weights.csv"]);
        Result ofCurves = At(("a50 = 3", $"a50 = 3\ngrowth.both = {Growth}"));

        static double Weight(int age) => 1e-5 * Math.Pow(70 - 50 * Math.Exp(-0.3 * (age - 1)), 3);
        static double Mature(int age) => 1 / (1 + Math.Pow(19, (3 - age) / 2.0));
        (string, string)[] noCurves = [("a50 = 3\na95 = 5", ""), (PriorOnM, "")];
        Tabulate("weights", "weight_kg", Weight);
        Tabulate("mortality", "M", _ => SimulatedStock.M);
        Tabulate("maturity", "maturity", Mature);
        AssertAlike(ofCurves, At(noCurves));

        File.Delete(scratch["data/maturity.csv"]);
        Tabulate("fecundity", "fecundity_kg", age => Weight(age) * Mature(age));
        AssertAlike(ofCurves, At(noCurves));
    }

    [Fact]
    public void TwoSexesThatAreAlikeHaveHalfTheSpawners()
    {
        Result both = At();
        AssertAlike(both with { Spawners = both.Spawners / 2 }, At(("a50 = 3", "a50 = 3\ntwo_sexes = true")));
    }

    [Fact]
    public void OnlyTheFemalesGrowthAndMortalityMakeB0()
    {
        File.Delete(scratch["data/weights.csv"]);
        Result alike = At(("a50 = 3", $"a50 = 3\ntwo_sexes = true\ngrowth.both = {Growth}"));
        Result apart = At(
            (
                "a50 = 3",
                $"a50 = 3\ntwo_sexes = true\ngrowth.female = {Growth}\ngrowth.male = {Growth.Replace("70", "60")}"
            ),
            (PriorOnM, "M_f = { kind = \"fixed\", value = 0.25 }\nM_m = { kind = \"fixed\", value = 0.3 }")
        );

        Assert.Equal(alike.B0, apart.B0, 1e-9);
        Assert.True(apart.Spawners < 0.95 * alike.Spawners);
    }

    [Fact]
    public void TwoFisheriesThatAreAlikeTakeTheCatchOfOne()
    {
        Result one = At();

        // The second takes a third of each year's landings, but only in even years.
        IEnumerable<string> Split(Dictionary<string, string> row)
        {
            double share = row.Number("year") % 2 == 0 ? 1.0 / 3 : 0;
            yield return Invariant($"{row["year"]},trawl,{(1 - share) * row.Number("landed_t")}");
            yield return Invariant($"{row["year"]},seine,{share * row.Number("landed_t")}");
        }
        string path = scratch["data/catch.csv"];
        File.WriteAllLines(
            path,
            ["year,fleet,landed_t", .. Csv.Rows(File.ReadAllText(path)).SelectMany(Split)]
        );
        const string Seine = """
            [model.fleets.seine]
            kind = "fishery"
            selectivity = "logistic"
            alpha = { kind = "fixed", value = 3, blocks = [{ from = 2010, alpha = { kind = "fixed", value = 4 } }] }
            beta = { kind = "fixed", value = 2 }
            [model.fleets.survey]
            """;

        // The hybrid method stops short of the exact F, and not by the same amount.
        AssertAlike(one, At(("[model.fleets.survey]", Seine)), tolerance: 1e-4);
    }

    [Fact]
    public void AnIndexOfNumbersIsOneOfFishThatAllWeighAKilogram()
    {
        Result counted = At(("timing = 0.5", "timing = 0.5\nindex_in = \"numbers\""));

        string[] rows = File.ReadAllLines(scratch["data/weights.csv"]);
        IEnumerable<string> ofSurvey = Enumerable
            .Range(1996, 25)
            .Select(year => $"survey,{year},1,1,1,1,1,1,1,1,1,1");
        File.WriteAllLines(
            scratch["data/weights.csv"],
            [$"fleet,{rows[0]}", .. rows[1..].Select(row => $",{row}"), .. ofSurvey]
        );

        AssertAlike(counted, At());
    }

    [Fact]
    public void SwappingTwoAgesInOneFleetsSamplesIsUndoneByItsAgeingErrorOfThoseYears()
    {
        Result exact = At();

        // The survey reads 2 as 3, and 3 as 2, from 2010.
        string Swapped(string row)
        {
            string[] cells = row.Split(',');
            if (cells[1] == "survey" && string.CompareOrdinal(cells[0], "2010") >= 0)
                Array.Reverse(cells, 4, 2);
            return string.Join(',', cells);
        }
        File.WriteAllLines(
            scratch["data/ages.csv"],
            File.ReadAllLines(scratch["data/ages.csv"]).Select(Swapped)
        );
        IEnumerable<string> Rows(int age) =>
            [
                $"1996,,{age},{age},1",
                $"1996,survey,{age},{age},1",
                $"2010,survey,{age},{(age is 2 or 3 ? 5 - age : age)},1",
            ];
        File.WriteAllLines(
            scratch["data/ageing_error.csv"],
            ["from_year,fleet,true_age,read_age,probability", .. Enumerable.Range(1, 10).SelectMany(Rows)]
        );

        AssertAlike(exact, At());
    }

    [Fact]
    public void AFloatedQIsTheOneThatFitsBest()
    {
        double FitAt(double q) =>
            At(("timing = 0.5", Invariant($"timing = 0.5\nq = {{ kind = \"fixed\", value = {q} }}"))).Fit;

        // The likelihood is a parabola in ln q.
        double low = FitAt(0.7 / 2);
        double middle = FitAt(0.7);
        double high = FitAt(0.7 * 2);
        Assert.Equal(middle - Math.Pow(high - low, 2) / (8 * (high - 2 * middle + low)), At().Fit, 1e-8);
    }

    [Fact]
    public void EachTailIsPooledUntilItHoldsMoreThanTheThreshold()
    {
        BinnedSample sample = BinnedSample.OfCounts(
            new(2000, "trawl", Sex.Both, 0, [0, 0.01, 0.04, 0.9, 0, 0.04, 0.01]),
            classes: 8,
            size: 100
        )!;

        IReadOnlyList<Bin> bins = new TailCompression(0.02, Added: 0.25).Apply(sample).Bins;

        Assert.Equal(
            [
                [0, 1, 2],
                [3],
                [4],
                [5, 6, 7],
            ],
            bins.Select(bin => bin.Classes)
        );
        Assert.Equal([0.15, 0.575, 0.125, 0.15], bins.Select(bin => Math.Round(bin.Observed, 12)));
    }

    private static void AssertAlike(Result expected, Result actual, double tolerance = 1e-7)
    {
        Assert.Equal(expected.Spawners, actual.Spawners, tolerance);
        Assert.Equal(expected.Fit, actual.Fit, tolerance);
    }

    private void Tabulate(string table, string column, Func<int, double> value) =>
        File.WriteAllLines(
            scratch[$"data/{table}.csv"],
            [$"age,{column}", .. Enumerable.Range(1, 10).Select(age => Invariant($"{age},{value(age)}"))]
        );

    /// <summary>At the true parameters, with some changes to the config.</summary>
    private Result At(params (string Old, string New)[] changes)
    {
        string config = changes.Aggregate(SimulatedStock.Config.ReplaceLineEndings("\n"), (text, change) =>
            text.Replace(change.Old, change.New)
        );

        // The true stock starts in equilibrium, so no earlier year class has a deviation.
        config = config.Replace("[model]", $"[model]\nfirst_rec_year = {SimulatedStock.FirstYear}");
        File.WriteAllText(scratch["config.toml"], config);
        IStockModel model = AssessmentLoader.Load(new(scratch["config.toml"])).Models[0].Model;
        Dictionary<string, double> truth = stock.Truth();
        double[] point = [.. model.ParameterNames.Select(name => truth[name])];

        double[] values = new double[model.Quantities.Count];
        model.Target("").CreateDerivation()(point, values);
        Dictionary<string, double> derived = model
            .Quantities.Select(quantity => quantity.Name)
            .Zip(values)
            .ToDictionary();
        return new(
            derived["B0"],
            derived["B2021"],
            model.CreateObjectiveParts()(point).Likelihood.Sum(term => term.Value)
        );
    }

    private sealed record Result(double B0, double Spawners, double Fit);
}
