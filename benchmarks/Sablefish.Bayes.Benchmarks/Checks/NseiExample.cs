using System.Globalization;
using MathNet.Numerics;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Fisheries;
using Sablefish.Bayes.Storage.Nsei;

namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>Simulates the data of <c>configs/nsei.toml</c> from the paper's printed figures, as that folder's README describes.</summary>
internal static class NseiExample
{
    private const int First = 1980,
        Last = 2019,
        FishAged = 500,
        FishMeasured = 1000;
    private static readonly double[] Lengths = Generate.LinearRange(41, 2, 99);

    public static Task RunAsync(Bench _)
    {
        IReadOnlyList<Csv> sizes =
        [
            .. Csv.Read(Bench.Reference("data/nsei-printed/survey_size_at_age.csv"))
                .OrderByDescending(row => row["sex"] == "male"),
        ];
        var estimates = Csv.Read(Bench.Reference("published/nsei/table3_parameters.csv"))
            .ToDictionary(row => row["parameter"], row => row.Number("estimate"));
        NseiData design = Design(sizes);
        IStockModel model = new NseiModel(new(), design);
        IStockDescription description = model.Describe()!;
        FittedValues fitted = description.Fit([.. model.ParameterNames.Select(name => estimates[name])]);

        RandomStream random = new(1, "nsei", "example");
        Table catches = new("catch", "year", "fleet", "landed_t", "released_t", "cv"),
            indices = new("indices", "year", "fleet", "value", "cv");
        Table ages = new("ages", "year", "fleet", "sex", "age", "proportion", "sample_size");
        Table lengths = new("lengths", "year", "fleet", "sex", "length_cm", "proportion", "sample_size");
        foreach (
            var group in description
                .Observations.Index()
                .OrderBy(each => each.Item.Source != "index")
                .GroupBy(each => (each.Item.Source, each.Item.Fleet, each.Item.Sex, each.Item.Year))
        )
        {
            ((string source, string fleet, Sex sex, int year), int first) = (group.Key, group.First().Index);
            double Noisy() =>
                double.Parse(
                    Table.Rounded(fitted.Expected[first] * Math.Exp(fitted.Sd[first] * random.Normal())),
                    CultureInfo.InvariantCulture
                );
            if (source == "catch")
                catches.Add(year, fleet, Noisy(), null, fitted.Sd[first]);
            else if (source == "index")
                indices.Add(year, fleet, Noisy(), fitted.Sd[first]);
            else
            {
                (Table table, int fish) = source == "age" ? (ages, FishAged) : (lengths, FishMeasured);
                foreach (
                    (int bin, double count) in Count(
                            fitted.Expected.AsSpan(first, group.Count()),
                            fish,
                            random
                        )
                        .Index()
                )
                    table.Add(
                        year,
                        fleet,
                        SexColumn.Name(sex),
                        description.Observations[first + bin].Class,
                        count / fish,
                        fish
                    );
            }
        }

        foreach (Table table in (Table[])[catches, indices, ages, lengths, .. FixedTables(design)])
            CsvFile.Save(table, Places.Repository($"configs/data/nsei/{table.Title}.csv"));
        return Task.CompletedTask;
    }

    private static double[] Count(Span<double> shares, int fish, RandomStream random)
    {
        double[] counts = new double[shares.Length];
        for (int i = 0; i < fish; i++)
        {
            int bin = 0;
            for (double left = random.Uniform(); bin < shares.Length - 1 && left >= shares[bin]; bin++)
                left -= shares[bin];
            counts[bin]++;
        }

        return counts;
    }

    // The share of a normal that falls in a class, where the end classes take the tails.
    private static double Share(double[] classes, int i, double mean, double sd)
    {
        double Below(int edge) =>
            edge == 0 ? 0
            : edge == classes.Length ? 1
            : MathNet.Numerics.Distributions.Normal.CDF(mean, sd, (classes[edge - 1] + classes[edge]) / 2);
        return Math.Round(Below(i + 1) - Below(i), 4);
    }

    private static NseiData Design(IReadOnlyList<Csv> sizes)
    {
        double[] weights = [.. sizes.Select(row => row.Number("weight_kg"))],
            ages = [.. sizes.Select(row => row.Number("age")).Distinct()];
        var retention = Interpolate.Linear([0, 3.1, 4.9, 8, 100], [0, 0.1, 0.5, 1, 1]);
        static double Maturity(Csv size) =>
            size["sex"] == "male"
                ? 0
                : Math.Round(SpecialFunctions.Logistic(0.45 * (size.Number("length_cm") - 62.1)), 3);
        NseiBiology biology = new(
            (int)ages[0],
            weights,
            weights,
            [.. sizes.Select(Maturity)],
            [.. weights.Select(kg => Math.Round(retention.Interpolate(AbcRule.PoundsPerKg * kg), 3))]
        );

        static IEnumerable<int> From(int year) => Enumerable.Range(year, Last - year + 1);
        IEnumerable<CompositionSample> Samples(int fish, params Sex[] sexes) =>
            from fleet in NseiFleets.Sampled
            from sex in sexes
            from year in From(fleet == NseiFleets.Fishery ? 2002 : 1997)
            select new CompositionSample(year, fleet, sex, 0, [1]) { SampleSize = fish };
        FisheryData observed = new(
            [.. From(First).Select(year => new CatchRecord(year, NseiFleets.Fishery, 1, null) { Cv = 0.05 })],
            [
                .. From(First)
                    .Select(year => new IndexRecord(year, NseiFleets.Fishery, 1)
                    {
                        Cv = year < 1997 ? 0.1 : 0.08,
                    }),
                .. From(1997).Select(year => new IndexRecord(year, NseiFleets.Survey, 1) { Cv = 0.08 }),
                .. From(2005)
                    .Except([2011, 2014, 2016])
                    .Select(year => new IndexRecord(year, NseiFleets.MarkRecapture, 1) { Cv = 0.05 }),
            ],
            [.. Samples(FishAged, Sex.Both)],
            [.. Samples(FishMeasured, Sex.Male, Sex.Female)],
            [
                .. from age in ages
                from read in ages.Index()
                select new AgeingErrorRecord(
                    (int)age,
                    (int)read.Item,
                    Share(ages, read.Index, age, 0.3 + 0.08 * age)
                ),
            ]
        );
        var curves = Storage.Tables.TableReader.Read(
            Places.Repository("configs/data/nsei/selectivity.csv"),
            SelectivityTable.Schema
        );
        double[] means = [.. sizes.Select(row => row.Number("length_cm"))];
        double[,] key = Matrices.Of(biology.Cells, Lengths.Length, (cell, bin) =>
            Share(Lengths, bin, means[cell], 0.08 * means[cell])
        );
        return new(observed, biology, Lengths, key, SelectivityTable.Read(curves, First, Last));
    }

    private static Table[] FixedTables(NseiData data)
    {
        Table biology = new(
            "biology",
            "sex",
            "age",
            "survey_weight_kg",
            "fishery_weight_kg",
            "maturity",
            "retention"
        );
        Table key = new("age_length_key", "sex", "age", "length_cm", "probability");
        Table error = new("ageing_error", "true_age", "read_age", "probability");
        NseiBiology fish = data.Biology;
        for (int cell = 0; cell < fish.Cells; cell++)
        {
            (string sex, int age) = (SexColumn.Name(fish.SexOf(cell)), fish.AgeOf(cell));
            biology.Add(
                sex,
                age,
                fish.Weight[cell],
                fish.FisheryWeight[cell],
                fish.SexOf(cell) == Sex.Female ? fish.Maturity[cell] : null,
                fish.Retention[cell]
            );
            for (int bin = 0; bin < Lengths.Length; bin++)
            {
                if (data.LengthKey[cell, bin] > 0)
                    key.Add(sex, age, Lengths[bin], data.LengthKey[cell, bin]);
            }
        }

        foreach (AgeingErrorRecord cell in data.Observed.AgeingError.Where(cell => cell.Probability > 0))
            error.Add(cell.TrueAge, cell.ReadAge, cell.Probability);
        return [biology, key, error];
    }
}
