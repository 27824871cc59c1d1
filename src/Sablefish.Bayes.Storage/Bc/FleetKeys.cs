using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Bc;

/// <summary>The schema of <c>[model.fleets]</c>.</summary>
internal static class FleetKeys
{
    private static readonly string[] SablefishNames =
    [
        .. FleetSettings.Sablefish.Select(fleet => fleet.Name),
    ];
    private static readonly string[] FisheryKeys =
    [
        "d",
        "tau_catch",
        "release_sd",
        "allocation",
        "initial_F",
    ];

    public static IReadOnlyList<FleetSettings> Read(ConfigReader model, bool isSablefish)
    {
        // Once a config names a fleet that BC Sablefish lacks, only those named exist, and they inherit nothing.
        var fleets = model.Table("fleets");
        if (isSablefish && fleets.Keys.All(SablefishNames.Contains))
            return
            [
                .. FleetSettings.Sablefish.Select(defaults =>
                    ReadFleet(fleets.Table(defaults.Name), defaults, isSablefish)
                ),
            ];
        if (fleets.Keys.Count > Limits.Fleets)
            throw model.Error("fleets", $"there are more than the limit of {Limits.Fleets}.");

        static bool Declares(ConfigReader fleet) =>
            fleet.Keys.Contains("kind") && fleet.Keys.Contains("selectivity");
        var tables = model.NamedTables("fleets");
        foreach (var table in tables.Where(table => !SablefishNames.Contains(table.Name) && !Declares(table)))
        {
            if (
                Spelling.Nearest(
                    table.Name,
                    fleets.Keys.Union(SablefishNames).Where(name => name != table.Name)
                ) is
                { } nearest
            )
                throw table.Error(
                    null,
                    $"a new fleet needs kind, selectivity, alpha and beta. Did you mean {Spelling.Quote(nearest)}?"
                );
        }
        FleetSettings[] own = [.. tables.Select(table => ReadFleet(table, null, isSablefish))];
        FleetSettings[] fisheries = [.. own.Where(fleet => fleet.Kind == FleetKind.Fishery)];
        if (fisheries.Length == 0)
            throw model.Error("fleets", "at least one must be a fishery.");

        // A stated share and a share of the landings are on different scales.
        string[] unstated =
        [
            .. fisheries.Where(fleet => fleet.Allocation is null).Select(fleet => fleet.Name),
        ];
        if (unstated.Length > 0 && fisheries.Any(fleet => fleet.Allocation > 0))
            throw model.Error(
                "fleets",
                $"give every fishery an allocation, or none. These have none: {string.Join(", ", unstated)}."
            );
        return own;
    }

    public static FleetKind ReadKind(ConfigReader table, FleetKind? usual) =>
        table.Choice("kind", usual, "only a fishery's catch is removed from the stock");

    private static FleetSettings ReadFleet(ConfigReader table, FleetSettings? defaults, bool isSablefish)
    {
        var kind = ReadKind(table, defaults?.Kind);
        SelectivityChoice selectivity = ReadSelectivity(table, defaults?.Selectivity);
        var fleet = defaults ?? new(table.Name, kind, selectivity);
        fleet = fleet with
        {
            Kind = kind,
            Selectivity = selectivity,
            Timing = table.Number(
                "f",
                fleet.Timing,
                Interval.Unit,
                "timing of its index and samples, as a fraction of the year"
            ),
            Catchability = table.Choice<CatchabilityKind>(
                "catchability",
                fleet.Catchability,
                "whether its index's catchability changes from year to year"
            ),
            Reporting = ReadReporting(table, fleet.Reporting),
            IndexWeight = table.Number(
                "index_weight",
                fleet.IndexWeight,
                Interval.NonNegative,
                "multiplies the likelihood of its index"
            ),
            AgeWeight = table.Number(
                "age_weight",
                fleet.AgeWeight,
                Interval.NonNegative,
                "multiplies the likelihood of its ages"
            ),
            LengthWeight = table.Number(
                "length_weight",
                fleet.LengthWeight,
                Interval.NonNegative,
                "multiplies the likelihood of its lengths"
            ),
        };
        fleet = FleetOptionKeys.Read(table, fleet, isSablefish);
        table.Hint("timing", "Did you mean 'f'?");
        table.Hint("release_mortality", "Did you mean 'd'?");
        table.Hint("catch_sd", "Did you mean 'tau_catch'?");
        table.Hint("tau_release", "Did you mean 'release_sd'?");
        foreach (var key in FisheryKeys)
            table.Hint(key, "Only a fishery has it, and this fleet is a survey.");

        return kind == FleetKind.Survey
            ? fleet
            : fleet with
            {
                ReleaseMortality = table.Number(
                    "d",
                    fleet.ReleaseMortality,
                    Interval.NonNegative,
                    "multiplies F on released fish"
                ),
                CatchSd = table.Number("tau_catch", fleet.CatchSd, Interval.Positive, "sd of ln landings"),
                ReleaseSd = table.NumberOr(
                    "release_sd",
                    "estimated",
                    fleet.ReleaseSd,
                    Interval.Positive,
                    "sd of ln releases"
                ),
                Allocation = table.NumberOr(
                    "allocation",
                    "recent",
                    fleet.Allocation,
                    Interval.NonNegative,
                    "its share of future landings, scaled so that all sum to 1; recent, as for your own fleets, is its share of the last five years"
                ),
            };
    }

    private static SelectivityChoice ReadSelectivity(ConfigReader table, SelectivityChoice? usual)
    {
        static Slot? BetaOf(SelectivityShape? shape) =>
            shape?.Slots.FirstOrDefault(slot => slot.Key == "beta");

        SelectivityShape shape = table.Shape(usual?.Shape);
        if (BetaOf(shape)?.Range != ParameterRange.Positive)
        {
            table.ExcuseInherited(["beta_min"]);
            return table.Selectivity(shape, usual);
        }

        double least = table.Number(
            "beta_min",
            BetaOf(usual?.Shape)?.Range.Lower ?? 0,
            Interval.NonNegative,
            "lower bound of beta"
        );
        return table.Selectivity(shape.WithLowerBound("beta", least), usual);
    }

    private static Reporting? ReadReporting(ConfigReader table, Reporting? defaults)
    {
        var length50 = table.NumberOr(
            "reported_50",
            "all",
            defaults?.Length50,
            Interval.Positive,
            "length at which 50% of caught fish reach the age samples, cm"
        );
        var length95 = table.NumberOr(
            "reported_95",
            "all",
            defaults?.Length95,
            Interval.Positive,
            "length at which 95% of caught fish reach the age samples, cm"
        );
        if (length50 is null != length95 is null || (length50 is not null && length50 == length95))
            throw table.Error(
                null,
                "reported_50 and reported_95 must be two different lengths, or both \"all\"."
            );
        return length50 is null ? null : new(length50.Value, length95!.Value);
    }
}
