using Sablefish.Bayes.Storage.Importers;
using static System.FormattableString;

namespace Sablefish.Bayes.Storage.General.Asap;

/// <summary>Writes ASAP's fleets as fisheries, and its indices as surveys, each with its data.</summary>
internal sealed class AsapFleets(AsapImport import, ConfigDraft model, AsapTables tables)
{
    // A walk whose steps are this wide leaves only its first year with a prior.
    private const double FlatStep = 1000;

    // ASAP's floor on an expected proportion.
    private const double LeastProportion = 1e-15;

    private readonly AsapSelectivity selectivity = new(import);

    // The first fishery that has each block for itself, and each fleet that is one fishery.
    private readonly Dictionary<AsapCurve, string> holders = [];
    private readonly HashSet<AsapFleet> whole = [];
    private readonly HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);

    private AsapFile File => import.File;

    public double MaxF => Math.Clamp(File.MaxF, 0.1, 100);

    public void Write()
    {
        names.UnionWith(File.Fleets.Concat<AsapSource>(File.Indices).Select(source => source.Name));
        foreach (AsapFleet fleet in File.Fleets.Where(fleet => fleet.Observed.Any()))
            WriteFleet(fleet);
        foreach (AsapIndex index in File.Indices.Where(index => index.Observed.Any()))
            WriteIndex(index);
        if (!File.Fleets.Any(fleet => fleet.Observed.Any()))
            throw File.Fleets[0].Rows[0].Place.Error("no fleet has any catch.");

        string[] idle =
        [
            .. from source in File.Fleets.Concat<AsapSource>(File.AllIndices)
            where source is AsapIndex { IsUsed: false } || !source.Observed.Any()
            select source.Name,
        ];
        if (idle.Length > 0)
            import.Notes.Add(
                $"these are left out, since ASAP fits none of their data: {string.Join(", ", idle)}."
            );
    }

    private static void WriteAges(ConfigDraft table) =>
        table
            .Set("age_likelihood", "multinomial")
            .Set("least_proportion", LeastProportion)
            .Set("stirling_constant", true);

    private void WriteFleet(AsapFleet fleet)
    {
        // ASAP fishes the older ages too, but leaves them out of the catch.
        if (fleet.Curves.Any(curve => fleet.LastAge < File.Ages && !IsZeroBeyond(curve, fleet.LastAge)))
            import.Refusals.Add(fleet.LastAgePlace, "a fleet that selects fish beyond its end age");
        if (fleet.Discards.Any(row => row.Total > 0))
            import.Notes.Add(
                $"the discards of {fleet.Name} are left out. With no proportion released, they have no effect in ASAP either."
            );

        (int From, AsapCurve Curve)[] periods =
        [
            .. fleet
                .Curves.Select((curve, t) => (File.FirstYear + t, curve))
                .Where((each, t) => t == 0 || each.curve != fleet.Curves[t - 1]),
        ];
        bool areBlocks =
            periods.All(period => period.Curve.Shape == periods[0].Curve.Shape)
            && periods.DistinctBy(period => period.Curve).Count() == periods.Length
            && !File.Fleets.Any(other => other != fleet && other.Curves.Intersect(fleet.Curves).Any());
        if (areBlocks || periods.Length == 1)
        {
            whole.Add(fleet);
            WriteFishery(fleet, fleet.Name, periods, [.. fleet.Observed]);
            return;
        }

        // A fleet's blocks have one shape, and values of their own. So each of these becomes a fishery.
        import.Notes.Add(
            $"{fleet.Name} becomes one fishery for each of its selectivity blocks, since they differ in shape or are used twice."
        );
        foreach (
            IGrouping<AsapCurve, AsapRow> years in fleet.Observed.GroupBy(row =>
                fleet.Curves[row.Year - File.FirstYear]
            )
        )
        {
            string name = Invariant($"{fleet.Name}_block{Array.IndexOf(File.Blocks, years.Key) + 1}");
            if (!names.Add(name))
                throw fleet.CurvesPlace.Error(
                    $"a block of this fleet would be named {name}, as another fleet is. Rename one."
                );
            WriteFishery(fleet, name, [(File.FirstYear, years.Key)], [.. years]);
        }
    }

    private static bool IsZeroBeyond(AsapCurve curve, int age) =>
        curve.Shape == AsapShape.ByAge
        && curve.Values.Skip(age).All(value => value is { Guess: 0, IsEstimated: false });

    private void WriteFishery(
        AsapFleet fleet,
        string name,
        (int From, AsapCurve Curve)[] periods,
        AsapRow[] rows
    )
    {
        ConfigDraft table = model.Section("fleets").Section(name).Set("kind", "fishery");
        table
            .Set("F", RateOf(fleet, rows))
            .Set("tau_catch", "cv")
            .Set("catch_weight", fleet.Weight == 1 ? null : fleet.Weight);
        if (holders.TryAdd(periods[0].Curve, name))
            selectivity.Write(table, name, periods, 1, File.Ages);
        else
            table.Set("selectivity", "mirror").Set("mirror", holders[periods[0].Curve]);
        if (tables.AddSamples(name, fleet, rows, fleet.FirstAge))
            WriteAges(table);
        tables.AddCatch(name, fleet, rows);

        foreach (AsapRow row in rows)
        {
            double? logF = import.Estimates?.Of(fleet).Take(row.Year - File.FirstYear + 1).Sum();
            import.Estimate(Invariant($"F_{name}_{row.Year}"), logF is double known ? Math.Exp(known) : null);
        }
    }

    private ConfigDraft RateOf(AsapFleet fleet, AsapRow[] rows)
    {
        double? firstSd = rows[0].Year == File.FirstYear ? fleet.OfFirst.Sd : null;
        if (fleet.OfSteps.Sd is not null && rows.Length < File.Years)
            import.Refusals.Add(
                fleet.OfSteps.Place,
                "a penalty on the steps of F, in a fleet with years of no catch or with blocks that become fisheries"
            );
        if (firstSd is not null && fleet.Guess >= MaxF)
            import.Refusals.Add(
                fleet.OfFirst.Place,
                "a penalty that draws the first year's F to the largest F or beyond"
            );

        double? stepSd = fleet.OfSteps.Sd ?? (firstSd is null ? null : FlatStep);
        return ConfigDraft.Inline(
            ("kind", stepSd is null ? "log_uniform" : "random_walk"),
            ("start", fleet.Guess < MaxF ? fleet.Guess : MaxF / 2),
            ("sd", stepSd),
            ("first_sd", firstSd)
        );
    }

    private void WriteIndex(AsapIndex index)
    {
        ConfigDraft table = model
            .Section("fleets")
            .Section(index.Name)
            .Set("kind", "survey")
            .Set("timing", (object?)index.Timing ?? "all_year")
            .Set("index_in", index.InNumbers ? "numbers" : "biomass")
            .Set("index_weight", index.Weight == 1 ? null : index.Weight)
            .Set("q", CatchabilityOf(index));
        if (index.Link is not { } fleet)
            selectivity.Write(
                table,
                index.Name,
                [(File.FirstYear, index.Curve)],
                index.FirstAge,
                index.LastAge
            );
        else if (whole.Contains(fleet))
            table.Set("selectivity", "mirror").Set("mirror", fleet.Name);
        else
            import.Refusals.Add(
                index.LinkPlace,
                "an index linked to a fleet that has no catch, or whose blocks become fisheries"
            );
        if (index.FirstAge > 1 || index.LastAge < File.Ages)
            table.Set("selected_ages", new[] { index.FirstAge, index.LastAge });

        tables.AddIndex(index);
        if (
            index.FitsAges
            && index.FirstAge < index.LastAge
            && tables.AddSamples(index.Name, index, index.Observed, 1)
        )
        {
            WriteAges(table);
            if (index.AgesByWeight is { } place)
                import.Refusals.Add(place, "an index's proportions at age in biomass");
        }
    }

    /// <summary>Null floats it, which has the same mode and posterior as a flat prior on ln q.</summary>
    private ConfigDraft? CatchabilityOf(AsapIndex index)
    {
        int[] years = [.. index.Observed.Select(row => row.Year)];
        bool walks = File.EstimatesQSteps && years.Length > 1;
        if (File.EstimatesQ && index.OfFirst.Sd is null && !walks)
            return null;

        // The model scales a curve to its peak within the selected ages, and ASAP to its peak over all. Only q could tell.
        if (
            index is { Link: null, Shape: not AsapShape.ByAge }
            && (index.LastAge < File.Ages || (index.FirstAge > 1 && index.Shape == AsapShape.DoubleLogistic))
        )
            import.Refusals.Add(
                index.LastAgePlace,
                "a logistic index over part of the ages, whose catchability is fixed, has a penalty or varies"
            );

        double[]? estimates = import.Estimates?.Of(index);
        import.Estimate(
            $"q_{index.Name}",
            estimates is null ? null : AsapImport.Thousand * Math.Exp(estimates[0])
        );
        double guess = AsapImport.Thousand * index.Guess;
        ConfigDraft q = File.EstimatesQ
            ? AsapImport.InLogarithms(guess, index.OfFirst.Sd)
            : AsapImport.Fixed(guess);
        if (!walks)
            return q;
        if (index.OfSteps.Sd is not (<= 3 and double sd) || !years.SequenceEqual(years.Order()))
        {
            import.Refusals.Add(
                index.OfSteps.Place,
                "deviations of catchability with next to no penalty, or whose years are out of order"
            );
            return q;
        }

        // ASAP's walk takes one step from each value of the index to the next, however far apart they are.
        for (int year = years[1]; year <= years[^1]; year++)
        {
            string name = Invariant($"q_{index.Name}_dev_{year}");
            if (Array.IndexOf(years, year) is > 0 and int i)
                import.Estimate(name, estimates?[i] / sd);
            else
                model.Section("priors").Set(name, AsapImport.Fixed(0));
        }
        return q.Set(
            "deviations",
            ConfigDraft.Inline(("sd", sd), ("walk", true), ("first_year", years[1]), ("last_year", years[^1]))
        );
    }
}
