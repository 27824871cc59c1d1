using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Bc;

/// <summary>The keys of each of <c>[model.fleets]</c>. The fleets of BC Sablefish have their own defaults.</summary>
internal static class FleetKeys
{
    private static readonly string[] SablefishNames =
    [
        .. FleetSettings.Sablefish.Select(fleet => fleet.Name),
    ];
    private static readonly FleetSettings Plain = new("", FleetKind.Fishery, new(LogisticRise.Shape, []));

    public static readonly ChoiceKey<FleetKind> Kind = new(
        "kind",
        null,
        "only a fishery's catch is removed from the stock"
    );
    public static readonly KeyGroup OfSelectivity = SelectivityKeys.Group;
    private static readonly NumberKey BetaMin = new(
        "beta_min",
        0,
        Interval.NonNegative,
        "lower bound of beta"
    );
    private static readonly NumberKey Timing = new(
        "f",
        Plain.Timing,
        Interval.Unit,
        "timing of its index and samples, as a fraction of the year"
    );
    private static readonly ChoiceKey<CatchabilityKind> Catchability = new(
        "catchability",
        Plain.Catchability,
        "whether its index's catchability changes from year to year"
    );
    private static readonly NumberOrKey Reported50 = ReportedAt(50);
    private static readonly NumberOrKey Reported95 = ReportedAt(95);
    private static readonly IntegerOrKey FirstFittedAge = new(
        "first_fitted_age",
        "all",
        null,
        1,
        Limits.Ages,
        "fish that are read as younger are left out of its age samples"
    );
    private static readonly IntegerOrKey LastFittedAge = FirstFittedAge with
    {
        Name = "last_fitted_age",
        Meaning = "fish that are read as older are left out of its age samples, and make no plus group",
    };
    private static readonly NumberKey IndexWeight = WeightOf("index", "index");
    private static readonly NumberKey AgeWeight = WeightOf("age", "ages");
    private static readonly NumberKey LengthWeight = WeightOf("length", "lengths");
    public static readonly IEnumerable<Key> Options = Key.In(typeof(FleetOptionKeys));
    private static readonly IEnumerable<Key> OfFisheries = Key.OfKind(Key.In(typeof(FisheryKeys)), "fishery");

    public static IReadOnlyList<FleetSettings> Read(ConfigReader model, bool isSablefish)
    {
        // Once a config names a fleet that BC Sablefish lacks, only those named exist, and they inherit nothing.
        ConfigReader fleets = model.Table(BcKeys.Fleets);
        if (isSablefish && fleets.Keys.All(SablefishNames.Contains))
            return
            [
                .. FleetSettings.Sablefish.Select(defaults =>
                    ReadFleet(fleets.Table(defaults.Name), defaults, isSablefish)
                ),
            ];
        if (fleets.Keys.Count > Limits.Fleets)
            throw model.ErrorAt(BcKeys.Fleets, $"there are more than the limit of {Limits.Fleets}.");

        static bool Declares(ConfigReader fleet) =>
            fleet.Keys.Contains("kind") && fleet.Keys.Contains("selectivity");
        IReadOnlyList<ConfigReader> tables = model.NamedTables(BcKeys.Fleets);
        foreach (
            ConfigReader table in tables.Where(table =>
                !SablefishNames.Contains(table.Name) && !Declares(table)
            )
        )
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
                    $"a new fleet needs a kind, a selectivity and its priors. Did you mean {Spelling.Quote(nearest)}?"
                );
        }
        FleetSettings[] own = [.. tables.Select(table => ReadFleet(table, null, isSablefish))];
        FleetSettings[] fisheries = [.. own.Where(fleet => fleet.Kind == FleetKind.Fishery)];
        if (fisheries.Length == 0)
            throw model.ErrorAt(BcKeys.Fleets, "at least one must be a fishery.");

        // A stated share and a share of the landings are on different scales.
        string[] unstated =
        [
            .. fisheries.Where(fleet => fleet.Allocation is null).Select(fleet => fleet.Name),
        ];
        if (unstated.Length > 0 && fisheries.Any(fleet => fleet.Allocation > 0))
            throw model.ErrorAt(
                BcKeys.Fleets,
                $"give every fishery an allocation, or none. These have none: {string.Join(", ", unstated)}."
            );
        return own;
    }

    private static FleetSettings ReadFleet(ConfigReader table, FleetSettings? defaults, bool isSablefish)
    {
        FleetSettings usual = defaults ?? Plain;
        FleetSettings fleet = usual with
        {
            Name = table.Name,
            Kind = table.Read(Kind.Or(defaults?.Kind)),
            Selectivity = ReadSelectivity(table, defaults?.Selectivity),
            Timing = table.Read(Timing with { Default = usual.Timing }),
            Catchability = table.Read(Catchability.Or(usual.Catchability)),
            Reporting = ReadReporting(table, usual.Reporting),
            FirstFittedAge = ReadFittedAge(table, FirstFittedAge),
            LastFittedAge = ReadFittedAge(table, LastFittedAge),
            IndexWeight = table.Read(IndexWeight),
            AgeWeight = table.Read(AgeWeight),
            LengthWeight = table.Read(LengthWeight),
        };
        if ((fleet.FirstFittedAge ?? 1) >= fleet.LastFittedAge)
            throw table.ErrorAt(
                LastFittedAge,
                "it must be above the first fitted age, since one age alone says nothing."
            );
        fleet = FleetOptionKeys.Read(table, fleet, isSablefish);
        table.Hint("timing", "Did you mean 'f'?");
        table.Hint("release_mortality", "Did you mean 'd'?");
        table.Hint("catch_sd", "Did you mean 'tau_catch'?");
        table.Hint("tau_release", "Did you mean 'release_sd'?");
        foreach (Key key in OfFisheries)
            table.Hint(key.Name, "Only a fishery has it, and this fleet is a survey.");
        return fleet.Kind == FleetKind.Survey ? fleet : FisheryKeys.Read(table, fleet);
    }

    private static SelectivityChoice ReadSelectivity(ConfigReader table, SelectivityChoice? usual)
    {
        static Slot? BetaOf(SelectivityShape? shape) =>
            shape?.Slots.FirstOrDefault(slot => slot.Key == "beta");

        SelectivityShape shape = table.Shape(usual?.Shape);
        if (BetaOf(shape)?.Range != ParameterRange.Positive)
        {
            table.ExcuseInherited([BetaMin.Name]);
            return table.Selectivity(shape, usual);
        }

        double least = table.Read(BetaMin with { Default = BetaOf(usual?.Shape)?.Range.Lower ?? 0 });
        return table.Selectivity(shape.WithLowerBound("beta", least), usual);
    }

    private static Reporting? ReadReporting(ConfigReader table, Reporting? usual)
    {
        double? length50 = table.Read(Reported50 with { Default = usual?.Length50 });
        double? length95 = table.Read(Reported95 with { Default = usual?.Length95 });
        if (length50 is null && length95 is null)
            return null;
        return length50 is double at50 && length95 is double at95 && at50 != at95
            ? new(at50, at95)
            : throw table.Error(
                null,
                "reported_50 and reported_95 must be two different lengths, or both \"all\"."
            );
    }

    private static int? ReadFittedAge(ConfigReader table, IntegerOrKey key)
    {
        int? age = table.Read(key);
        if (age is null)
            table.NotUsed(key);
        return age;
    }

    private static NumberOrKey ReportedAt(int percent) =>
        new(
            $"reported_{percent}",
            "all",
            null,
            Interval.Positive,
            $"length at which {percent}% of caught fish reach the age samples, cm"
        );

    private static NumberKey WeightOf(string source, string data) =>
        new($"{source}_weight", 1, Interval.NonNegative, $"multiplies the likelihood of its {data}");

    /// <summary>The keys that a survey does not have.</summary>
    internal static class FisheryKeys
    {
        public static readonly NumberKey ReleaseMortality = new(
            "d",
            0,
            Interval.NonNegative,
            "multiplies F on released fish: 0 if all live, 1 if all die"
        );
        private static readonly NumberKey CatchSd = new(
            "tau_catch",
            FleetSettings.UsualCatchSd,
            Interval.Positive,
            "sd of ln landings"
        );
        private static readonly NumberOrKey ReleaseSd = new(
            "release_sd",
            "estimated",
            null,
            Interval.Positive,
            "sd of ln releases"
        );
        private static readonly NumberOrKey Allocation = new(
            "allocation",
            "recent",
            null,
            Interval.NonNegative,
            "its share of future landings, scaled so that all sum to 1; recent, as for your own fleets, is its share of the last five years"
        );
        private static readonly PriorKey InitialF = FleetOptionKeys.OffAtZero(
            "initial_F",
            "constant fishing mortality with which the first year's stock is in equilibrium"
        );

        public static FleetSettings Read(ConfigReader table, FleetSettings fleet) =>
            fleet with
            {
                ReleaseMortality = table.Read(ReleaseMortality with { Default = fleet.ReleaseMortality }),
                CatchSd = table.Read(CatchSd with { Default = fleet.CatchSd }),
                ReleaseSd = table.Read(ReleaseSd with { Default = fleet.ReleaseSd }),
                Allocation = table.Read(Allocation with { Default = fleet.Allocation }),
                InitialF = FleetOptionKeys.UnlessZero(table, InitialF),
            };
    }
}
