using Sablefish.Bayes.Models;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.General;

/// <summary>A fleet's selectivity at age: any listed shape, or a walk over the ages.</summary>
internal static class AgeSelectivityKeys
{
    public static readonly WordKey Shape = SelectivityKeys.ShapeKey with
    {
        Words = [.. SelectivityKeys.ShapeKey.Words, AgeWalk.Name],
    };
    public static readonly IEnumerable<Key> OfShapes = Key.In(typeof(SelectivityKeys))
        .OfType<PriorKey>()
        .Select(key => key with { Form = VaryingKeys.Form });
    public static readonly IntegersKey WalkAges = new(
        "walk_ages",
        null,
        0,
        Limits.Ages,
        "of an age_walk: the first age that is selected, and the age from which the curve is level"
    )
    {
        IsOptional = true,
    };
    public static readonly PriorKey Step = VaryingKeys.Of("step", "each step of an age_walk") with
    {
        IsOptional = true,
    };
    public static readonly PriorKey OneStep = Step with
    {
        Name = $"step_{Key.AnyName}",
        Meaning = "one step, such as step_4, in place of step",
    };
    public static readonly TableListKey Blocks = VaryingKeys.Blocks with
    {
        Meaning = "changes of its whole curve of selectivity, in rising order of year",
    };

    public static (SelectivityShape Shape, VaryingParameter[] Values) Read(
        ConfigReader fleet,
        int firstAge,
        int lastAge
    )
    {
        SelectivityShape? listed = Listed(fleet);
        SelectivityShape shape = listed ?? ReadWalk(fleet, firstAge, lastAge);
        IReadOnlyList<ConfigReader> blocks = fleet.Read(Blocks);
        VaryingParameter Of(Slot slot)
        {
            PriorKey key = listed is null && !fleet.Has(slot.Key) ? Step : KeyOf(slot);
            ParameterRange range = slot.Range with { Lower = slot.DefinedAbove ?? slot.Range.Lower };
            Parameter bare = GeneralFleetKeys.Bare(fleet, KeyOf(slot), range) with
            {
                Meaning = $"selectivity: {KeyOf(slot).Meaning}",
                Term = "selectivity",
            };
            VaryingParameter value = fleet.Varying(key, bare, blocks);
            if (
                slot.Measure == SlotMeasure.Position
                && GeneralPlausibility.Typical(value.Usual) > 1.5 * lastAge
            )
                throw fleet.Error(
                    key.Name,
                    $"it is an age in years, but is centred far beyond the plus group of {lastAge}. Is it a length?"
                );
            return value;
        }

        VaryingParameter[] values = [.. shape.Slots.Select(Of)];
        fleet.ExcuseInherited(fleet.Keys.Where(IsOfAShape));
        return (shape, values);
    }

    public static IEnumerable<string> Missing(ConfigReader fleet)
    {
        if (!fleet.States(Shape))
            return OwnStockKeys.Missing(fleet, Shape);
        if (Listed(fleet) is { } shape)
            return OwnStockKeys.Missing(fleet, shape.Slots.Where(slot => slot.Default is null).Select(KeyOf));
        return fleet.Keys.Any(IsOfAStep)
            ? OwnStockKeys.Missing(fleet, WalkAges)
            : OwnStockKeys.Missing(fleet, WalkAges, Step);
    }

    private static PriorKey KeyOf(Slot slot) =>
        VaryingKeys.Of(slot.Key, slot.MeaningOver("age", "years")) with
        {
            Default = slot.Default,
        };

    private static bool IsOfAStep(string key) => key.StartsWith(Step.Name, StringComparison.Ordinal);

    private static bool IsOfAShape(string key) =>
        key == WalkAges.Name
        || IsOfAStep(key)
        || PartsInUse.Catalogue.Shapes.Any(shape => shape.Part.Slots.Any(slot => slot.Key == key));

    /// <summary>Null for a walk.</summary>
    private static SelectivityShape? Listed(ConfigReader fleet)
    {
        // A walk has its slots only once its ages are known, so one of no steps stands for it.
        NamedPart<SelectivityShape> walk = new(AgeWalk.Name, AgeWalk.Over(0, 0));
        SelectivityShape chosen = fleet.Choose(Shape, [.. PartsInUse.Catalogue.Shapes, walk]);
        return chosen == walk.Part ? null : chosen;
    }

    private static SelectivityShape ReadWalk(ConfigReader fleet, int firstAge, int lastAge) =>
        fleet.Read(WalkAges with { Min = firstAge, Max = lastAge }) is [int first, int last] && first <= last
            ? AgeWalk.Over(first, last)
            : throw fleet.Error(WalkAges.Name, "give two ages, the younger first.");
}
