namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>Writes the tables of catches, indices, discards and mean sizes. Variance adjustments are folded into their errors.</summary>
internal sealed class ObservationTables(Ss3Import import)
{
    // Stock Synthesis uses this in place of an error that would not be positive.
    private const double LeastSd = 0.001;

    private Ss3Data Data => import.Data;

    private Ss3Weighting Weighting => import.Control.Weighting;

    /// <summary>That of most of its observations. Null sees the fish as the catch does.</summary>
    public static double? UsualTiming(Ss3Fleet fleet)
    {
        IEnumerable<Ss3Time> times =
        [
            .. fleet.Index.Select(each => each.Time),
            .. fleet.Lengths.Concat(fleet.Ages).Select(each => each.Time),
            .. fleet.MeanSizes.Select(each => each.Time),
            .. fleet.SizesAtAge.Select(each => each.Time),
        ];
        return times.GroupBy(time => time.Timing).MaxBy(same => same.Count()) is { } commonest ? commonest.Key
            : fleet.IsFishery ? null
            : 0.5;
    }

    /// <summary>The cell of a row's timing, which is empty where that is the fleet's.</summary>
    public static object? TimingCell(Ss3Time time, double? usual) =>
        time.Timing == usual ? null : time.Timing ?? (object)"all_year";

    public static bool HasYearlyErrors(Ss3Fleet fishery) =>
        fishery.Catches.Values.DistinctBy(each => each.Sd).Count() > 1;

    /// <summary>The cell of the fish that a row is of. It is null for all of them, in a model with no retention.</summary>
    public static string? PartCell(Ss3Import import, Ss3Fleet fleet, Ss3Partition partition)
    {
        bool Retains(Ss3Fleet each) => import.Control.ByLength[each].DiscardOption != 0;
        return (Retains(fleet) ? partition : Ss3Partition.Whole) switch
        {
            Ss3Partition.Discarded => "released",
            Ss3Partition.Retained => "landed",
            _ => import.Data.Fleets.Any(Retains) ? "all" : null,
        };
    }

    public void Add()
    {
        import.AddTable(
            "catch",
            ["year", "fleet", "landed_t", "cv"],
            Data.Fleets.Where(fleet => fleet.IsFishery).SelectMany(Catches)
        );
        import.AddTable(
            "catch_numbers",
            ["year", "fleet", "thousands"],
            from fleet in Data.Fleets
            where fleet.CatchesNumbers
            from caught in fleet.Catches
            select new object?[] { caught.Key, fleet.Name, Ss3Import.Tidy(caught.Value.Amount) }
        );
        import.AddTable(
            "indices",
            ["year", "fleet", "timing", "value", "sd"],
            Data.Fleets.SelectMany(Indices)
        );
        import.AddTable("releases", ["year", "fleet", "value", "sd"], Data.Fleets.SelectMany(Discards));
        import.AddTable(
            "mean_sizes",
            ["year", "fleet", "timing", "part", "measure", "value", "sd"],
            Data.Fleets.SelectMany(MeanSizes)
        );
    }

    private static double Floored(double sd) => sd > 0 ? Ss3Import.Tidy(sd) : LeastSd;

    /// <summary>Every year has a row, since the catch sets the model's years. A catch in numbers has yet to be weighed.</summary>
    private IEnumerable<object?[]> Catches(Ss3Fleet fishery)
    {
        bool hasErrors = HasYearlyErrors(fishery);
        for (int year = Data.FirstYear; year <= Data.LastYear; year++)
        {
            Ss3Catch? caught = fishery.Catches.GetValueOrDefault(year);
            double? cv =
                hasErrors && caught is not null ? Math.Sqrt(double.ExpM1(caught.Sd * caught.Sd)) : null;
            yield return [year, fishery.Name, Ss3Import.Tidy(caught?.Amount ?? 0), cv];
        }
    }

    private IEnumerable<object?[]> Indices(Ss3Fleet fleet)
    {
        RefuseRepeats(fleet.Index, "an index");
        double? usual = UsualTiming(fleet);
        foreach ((Ss3Time time, double value, double error) in fleet.Index)
            yield return
            [
                time.Year,
                fleet.Name,
                TimingCell(time, usual),
                value,
                Floored(error + Weighting.Adjustment(Ss3Term.Index, fleet)),
            ];
    }

    private IEnumerable<object?[]> Discards(Ss3Fleet fleet)
    {
        RefuseRepeats(fleet.Discards, "discards");
        foreach ((Ss3Time time, double value, double error) in fleet.Discards)
        {
            double sd =
                Floored(error) * (fleet.DiscardError.Code >= 0 ? value : 1)
                + Weighting.Adjustment(Ss3Term.Discards, fleet);
            yield return [time.Year, fleet.Name, value, Ss3Import.Tidy(Math.Max(sd, LeastSd))];
        }
    }

    private IEnumerable<object?[]> MeanSizes(Ss3Fleet fleet)
    {
        double? usual = UsualTiming(fleet);
        foreach (Ss3MeanSize size in fleet.MeanSizes)
        {
            double cv = Floored(size.Cv + Weighting.Adjustment(Ss3Term.MeanSize, fleet));
            yield return
            [
                size.Time.Year,
                fleet.Name,
                TimingCell(size.Time, usual),
                PartCell(import, fleet, size.Partition),
                size.IsWeight ? "weight" : "length",
                size.Value,
                Ss3Import.Tidy(size.Value * cv),
            ];
        }
    }

    private void RefuseRepeats(List<Ss3Value> values, string what)
    {
        HashSet<int> years = [];
        foreach (Ss3Time time in values.Select(value => value.Time))
            import.RefuseIf(!years.Add(time.Year), time.Place, $"{what} with two values in one year");
    }
}
