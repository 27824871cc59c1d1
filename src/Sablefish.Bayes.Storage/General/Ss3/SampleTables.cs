using static System.FormattableString;

namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>Writes the tables of ages, lengths and sizes at age, and the ageing error that they name.</summary>
internal sealed class SampleTables(Ss3Import import)
{
    private static readonly string[] SampleColumns =
    [
        "year",
        "fleet",
        "sample",
        "timing",
        "part",
        "sex",
        "ageing_error",
        "from_cm",
        "to_cm",
        "sample_size",
    ];

    private Ss3Data Data => import.Data;

    private Ss3Observations Observations => Data.Observations;

    /// <summary>The last bin is as wide as its neighbour.</summary>
    public static double[] Midpoints(double[] edges) =>
        [.. edges.Select((edge, bin) => Ss3Import.Tidy((edge + UpperEdge(edges, bin)) / 2))];

    public void Add()
    {
        static string[] Columns(double[] bins) =>
            [.. SampleColumns, .. bins.Select(bin => Invariant($"{bin}"))];
        import.AddTable(
            "ages",
            Columns(Observations.AgeBins),
            Data.Fleets.SelectMany(fleet => Rows(fleet, fleet.Ages))
        );
        import.AddTable(
            "lengths",
            Columns(Midpoints(Observations.LengthBins)),
            Data.Fleets.SelectMany(fleet => Rows(fleet, fleet.Lengths))
        );
        import.AddTable(
            "sizes_at_age",
            [
                "year",
                "fleet",
                "timing",
                "part",
                "sex",
                "ageing_error",
                "age",
                "measure",
                "value",
                "sample_size",
            ],
            Data.Fleets.SelectMany(SizesAtAge)
        );

        int[] used =
        [
            .. Data
                .Fleets.SelectMany(fleet =>
                    fleet
                        .Ages.Select(each => each.Reading)
                        .Concat(fleet.SizesAtAge.Select(each => each.Reading))
                )
                .Distinct()
                .Order(),
        ];
        import.RefuseIf(
            used.Length > 0
                && Observations.AgeBins.Any(edge => !double.IsInteger(edge) || edge > Data.LastAge),
            Observations.PlaceOfAgeBins,
            "age bins that are not whole ages of the model"
        );
        import.RefuseWithoutAgeZero(
            used.Length > 0 && Observations.AgeBins[0] == 0,
            Observations.PlaceOfAgeBins,
            "a bin of age 0"
        );
        import.AddTable(
            "ageing_sd",
            ["key", "true_age", "mean", "sd"],
            from key in used
            let reading = Observations.Readings[key - 1]
            from age in import.Ages
            select new object?[] { key, age, reading.Means[age], reading.Sds[age] }
        );
    }

    private static double UpperEdge(double[] edges, int bin) =>
        bin + 1 < edges.Length ? edges[bin + 1] : 2 * edges[^1] - edges[^2];

    /// <summary>A sample of both sexes as one distribution has a row for each, under one name.</summary>
    private IEnumerable<object?[]> Rows(Ss3Fleet fleet, List<Ss3Sample> samples)
    {
        double? usual = ObservationTables.UsualTiming(fleet);
        double[] edges = Observations.PopulationBins;
        foreach ((int number, Ss3Sample sample) in samples.Index())
        {
            int bins = sample.Counts.Length / Data.Sexes;
            int[] sexes = sample.Sexes switch
            {
                Ss3Sexes.Joint => [0, 1],
                Ss3Sexes.Males => [1],
                _ => [0],
            };
            foreach (int sex in sexes)
            {
                yield return
                [
                    sample.Time.Year,
                    fleet.Name,
                    number + 1,
                    ObservationTables.TimingCell(sample.Time, usual),
                    ObservationTables.PartCell(import, fleet, sample.Partition),
                    Data.Sexes == 1 ? null
                    : sample.Sexes == Ss3Sexes.Pooled ? "both"
                    : WeightTables.SexName(sex),
                    sample.Reading > 0 ? sample.Reading : null,
                    sample.LengthBins is { First: > 0 and int first } ? edges[first] : null,
                    sample.LengthBins is { Last: int last } && last + 1 < edges.Length
                        ? edges[last + 1]
                        : null,
                    sample.Size,
                    .. sample.Counts.Skip(sex * bins).Take(bins).Cast<object>(),
                ];
            }
        }
    }

    /// <summary>Whatever a row's code for the sexes, its first half is fitted as females and its second as males.</summary>
    private IEnumerable<object?[]> SizesAtAge(Ss3Fleet fleet)
    {
        double? usual = ObservationTables.UsualTiming(fleet);
        double factor = import.Control.Weighting.Adjustment(Ss3Term.SizeAtAge, fleet);
        double[] bins = Observations.AgeBins;
        return from sizes in fleet.SizesAtAge
            from cell in Enumerable.Range(0, sizes.Means.Length)
            where sizes.Means[cell] > 0 && sizes.Counts[cell] * factor > 0
            select new object?[]
            {
                sizes.Time.Year,
                fleet.Name,
                ObservationTables.TimingCell(sizes.Time, usual),
                ObservationTables.PartCell(import, fleet, sizes.Partition),
                Data.Sexes == 1 ? null : WeightTables.SexName(cell / bins.Length),
                sizes.Reading,
                bins[cell % bins.Length],
                sizes.AreWeights ? "weight" : "length",
                sizes.Means[cell],
                Ss3Import.Tidy(sizes.Counts[cell] * factor),
            };
    }
}
