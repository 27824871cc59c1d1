using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc2009;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Bc2009;

/// <summary>The keys of a fleet in the <c>bc-2009</c> family.</summary>
internal static class Bc2009FleetKeys
{
    /// <summary>The paper's curve, known exactly. The name of any shape may stand in its place, with priors beside it.</summary>
    private static readonly TableKey Dome = new(
        "selectivity",
        [.. LogisticDome.Shape.Slots.Select(KeyOf)],
        "logistic(b2 (L - b1)) (1 - logistic(b4 (L - b1 - b3))), or the name of a shape; either is scaled to a peak of 1"
    )
    {
        IsInline = true,
    };
    private static readonly NumberKey SizeLimit = new(
        "size_limit",
        0,
        Interval.NonNegative,
        "it takes no smaller fish, cm"
    );
    private static readonly NumberOrKey Power = new(
        "power",
        "estimated",
        1,
        new(0, Bc2009Fleet.HighestPower, OpenMin: true),
        "the power of biomass in its index"
    );
    private static readonly WordKey Index = new(
        "index",
        "relative",
        ["relative", "absolute"],
        "an absolute index is biomass in tonnes"
    );
    private static readonly NumberOrKey Allocation = new(
        "allocation",
        "last_year",
        null,
        Interval.NonNegative,
        "its share of future catch; give all fleets one, or none"
    );

    public static readonly Key[] OfParts =
    [
        SelectivityKeys.Group,
        .. CompositionKeys.Of("age", LogisticNormal.Kind),
    ];

    public static TableKey Fleets => TableKey.OfNamed("fleets", Key.In(typeof(Bc2009FleetKeys)));

    public static Bc2009Fleet[] ReadAll(ConfigReader model)
    {
        IReadOnlyList<ConfigReader> tables = model.NamedTables(Fleets);
        if (tables.Count == 0 || tables.Count > Limits.Fleets)
            throw model.ErrorAt(
                Fleets,
                $"give from 1 to {Limits.Fleets} fleets. `sablefish init DIR --from bc-2009` shows how."
            );
        Bc2009Fleet[] fleets = [.. tables.Select(Read)];
        return fleets.DistinctBy(fleet => fleet.Allocation is null).Count() == 1
            ? fleets
            : throw model.ErrorAt(
                Fleets,
                "give every fleet an allocation, or none. Shares and last year's tonnes cannot be mixed."
            );
    }

    private static NumberKey KeyOf(Slot slot) =>
        new(
            slot.Key,
            null,
            slot.Measure == SlotMeasure.Other ? Interval.NonNegative : Interval.Any,
            slot.MeaningOver("length", "cm")
        );

    private static Bc2009Fleet Read(ConfigReader table)
    {
        SelectivityChoice selectivity = table.IsText(Dome)
            ? table.Selectivity(usual: null)
            : ReadDome(table.Table(Dome));
        Bc2009Fleet fleet = new(
            table.Name,
            selectivity,
            table.Read(SizeLimit),
            table.Composition("age", LogisticNormal.Kind)
        )
        {
            Power = table.Read(Power),
            AbsoluteIndex = table.Read(Index) == "absolute",
            Allocation = table.Read(Allocation),
        };
        return fleet is { AbsoluteIndex: true, Power: not 1 }
            ? throw table.ErrorAt(Power, "an absolute index is biomass itself, so its power is 1.")
            : fleet;
    }

    private static SelectivityChoice ReadDome(ConfigReader curve) =>
        new(
            LogisticDome.Shape,
            [.. Dome.Keys.Cast<NumberKey>().Select(key => new FixedValue(curve.Read(key)))]
        );
}
