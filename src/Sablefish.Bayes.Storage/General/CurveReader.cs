using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Config;
using static Sablefish.Bayes.Storage.General.CurveKeys;

namespace Sablefish.Bayes.Storage.General;

/// <summary>Reads a fleet's selectivity over age, or over length.</summary>
/// <param name="table">That holds its keys.</param>
/// <param name="fleet">Whose it is.</param>
/// <param name="axis">The model's ages or lengths.</param>
/// <param name="earlier">The fleets that it may mirror.</param>
internal sealed class CurveReader(
    ConfigReader table,
    string fleet,
    Axis axis,
    IReadOnlyCollection<string> earlier
)
{
    private static readonly OverAges[] ByAges =
    [
        new(AgeWalk.Name, AtAge.WalkAges, AtAge.Step, AgeWalk.Over),
        new(FreeByAge.Name, AtAge.FreeAges, AtAge.Level, FreeByAge.Over),
    ];

    // These have their slots only once other keys are known, so a shape with none stands for each.
    private static readonly NamedPart<SelectivityShape>[] Unlisted =
    [
        .. from name in (string[])[CurveSettings.Flat.Name, Mirrored, .. ByAges.Select(each => each.Name)]
        select new NamedPart<SelectivityShape>(name, CurveSettings.Flat with { Name = name }),
    ];

    /// <summary>The double normal of a curve over lengths. Null for one over ages.</summary>
    public SelectivityShape? DoubleNormalOfLength { get; init; }

    /// <summary>Null if the shape must be written.</summary>
    public string? UsualShape { get; init; }

    private bool IsByAge => DoubleNormalOfLength is null;

    public static IEnumerable<string> Missing(ConfigReader table)
    {
        if (!table.States(Shape))
            return OwnStockKeys.Missing(table, Shape);
        SelectivityShape shape = Choose(table, null);
        if (shape.Name == Mirrored)
            return OwnStockKeys.Missing(table, Mirror);
        if (Array.Find(ByAges, each => each.Name == shape.Name) is not { } byAges)
            return OwnStockKeys.Missing(
                table,
                shape
                    .Slots.Where(slot => slot.Default is null)
                    .Select(slot => KeyOf(slot, isByAge: table.Name != "at_length"))
            );
        return table.Keys.Any(byAges.Has)
            ? OwnStockKeys.Missing(table, byAges.Ages)
            : OwnStockKeys.Missing(table, byAges.Ages, byAges.Each);
    }

    /// <summary>The fleet, listed before this one, that a table names.</summary>
    public static string ReadMirror(ConfigReader table, IReadOnlyCollection<string> earlier) =>
        earlier.Count > 0
            ? table.Read(Mirror, earlier)
            : throw table.ErrorAt(Mirror, "no fleet that is listed before this one has such a curve.");

    public CurveSettings Read()
    {
        SelectivityShape shape = Choose(table, UsualShape);
        OverAges? byAges = Array.Find(ByAges, each => each.Name == shape.Name);
        if (byAges is not null)
        {
            (int first, int last) = IsByAge
                ? Ages(byAges.Ages)
                : throw table.ErrorAt(Shape, $"{shape.Name} is a curve over ages.");
            shape = byAges.Over(first, last);
        }
        else if (shape == DoubleNormal.Shape)
            shape = DoubleNormalOfLength ?? shape;

        IReadOnlyList<ConfigReader> blocks = shape.Slots.Count > 0 ? table.Read(Blocks) : [];
        VaryingParameter Of(Slot slot) =>
            ReadSlot(
                table,
                byAges is null || table.Has(slot.Key) ? KeyOf(slot, IsByAge) : byAges.Each,
                slot,
                "",
                blocks
            );
        CurveSettings curve = new(shape, [.. shape.Slots.Select(Of)])
        {
            Mirror = shape.Name == Mirrored ? ReadMirror(table, earlier) : null,
            Selected = ReadSelected(),
            ScalesToPeak = table.Read(ScaleToPeak),
            OtherSex = ReadOtherSex(shape),
        };
        table.ExcuseInherited(table.Keys.Where(IsOfAShape));
        return curve;
    }

    private static SelectivityShape Choose(ConfigReader table, string? usual) =>
        table.Choose(Shape with { Default = usual }, [.. PartsInUse.Catalogue.Shapes, .. Unlisted]);

    private static PriorKey KeyOf(Slot slot, bool isByAge) =>
        VaryingKeys.Of(
            slot.Key,
            isByAge ? slot.MeaningOver("age", "years") : slot.MeaningOver("length", "cm")
        ) with
        {
            Default = slot.Default,
        };

    private static bool IsOfAShape(string key) =>
        key == Mirror.Name
        || key == Blocks.Name
        || ByAges.Any(each => key == each.Ages.Name || each.Has(key))
        || PartsInUse.Catalogue.Shapes.Any(shape => shape.Part.Slots.Any(slot => slot.Key == key));

    /// <summary>Named like <c>alpha_trawl</c>, or <c>length_male_peak_offset_trawl</c>.</summary>
    private VaryingParameter ReadSlot(
        ConfigReader owner,
        PriorKey key,
        Slot slot,
        string sex,
        IReadOnlyList<ConfigReader>? blocks = null
    )
    {
        Parameter bare = new(
            $"{(IsByAge ? "" : "length_")}{(sex == "" ? "" : sex + "_")}{slot.Key}_{fleet}",
            $"{sex} selectivity: {KeyOf(slot, IsByAge).Meaning}".Trim()
        )
        {
            Range = slot.Range with { Lower = slot.DefinedAbove ?? slot.Range.Lower },
            Term = "selectivity",
        };
        VaryingParameter value = owner.Varying(key, bare, blocks);
        if (
            slot.Measure == SlotMeasure.Position
            && GeneralPlausibility.Typical(value.Usual) > 1.5 * axis.Points[^1]
        )
        {
            string last = Spelling.Number(axis.Points[^1]);
            throw owner.Error(
                key.Name,
                IsByAge
                    ? $"it is an age in years, but is centred far beyond the plus group of {last}. Is it a length?"
                    : $"it is a length in cm, but is centred far beyond the last of {last}. Is it in mm?"
            );
        }
        return value;
    }

    private (int First, int Last) Ages(IntegersKey key) =>
        table.Read(key with { Min = (int)axis.Points[0], Max = (int)axis.Points[^1] })
            is [int first, int last]
        && first <= last
            ? (first, last)
            : throw table.ErrorAt(key, "give two ages, the younger first.");

    private (double From, double To)? ReadSelected()
    {
        if (IsByAge)
            return table.Has(AtAge.Selected) ? Ages(AtAge.Selected) : null;
        if (!table.Has(AtLength.Selected))
            return null;
        return
            table.Read(AtLength.Selected) is [double from, double to]
            && axis.Points.Any(x => x >= from && x <= to)
            ? (from, to)
            : throw table.ErrorAt(
                AtLength.Selected,
                "give two lengths, the shorter first, with a midpoint of the model's between them."
            );
    }

    private OtherSex? ReadOtherSex(SelectivityShape shape)
    {
        if (new[] { Male, Female }.Where(table.Has).ToArray() is not [TableKey key, .. var more])
            return null;
        if (axis.Sexes == 1)
            throw table.ErrorAt(key, "the model has one sex. Write two_sexes = true under [model].");
        if (more.Length > 0)
            throw table.ErrorAt(
                Female,
                "give male or female, not both. The other sex has the fleet's curve."
            );

        ConfigReader own = table.Table(key);
        Sex sex = key == Male ? Sex.Male : Sex.Female;
        VaryingParameter Required(Slot slot) => ReadSlot(own, KeyOf(slot, IsByAge), slot, key.Name);
        if (own.Has(OfSex.Knot))
        {
            double knot = own.Read(OfSex.Knot with { Range = new(axis.Points[0] - 1, axis.Points[^1] + 1) });
            return new RatioOfSexes(
                sex,
                knot,
                [
                    .. OfSex.Ratios.Select(ratio =>
                        Required(new(ratio.Name, ratio.Meaning, ParameterRange.Any))
                    ),
                ]
            );
        }
        if (shape.Name == Mirrored)
            throw table.ErrorAt(
                key,
                "a mirror has no values of its own to change. Give a knot and ratios, or a shape."
            );

        VaryingParameter? Optional(Slot slot) => own.Has(slot.Key) ? Required(slot) : null;
        static Slot OffsetOf(Slot slot) =>
            new($"{slot.Key}_offset", $"added to {slot.Key}", ParameterRange.Any);
        return new OtherValues(
            sex,
            [.. shape.Slots.Select(Optional)],
            [.. shape.Slots.Select(OffsetOf).Select(Optional)],
            Optional(new(OfSex.Height.Name, OfSex.Height.Meaning, ParameterRange.Positive))
        );
    }

    /// <summary>A shape that has a slot for each of some ages.</summary>
    /// <param name="Name">The word for it.</param>
    /// <param name="Ages">The key of its first and last age.</param>
    /// <param name="Each">The key that stands for every slot that has none of its own.</param>
    /// <param name="Over">Makes it for those ages.</param>
    private sealed record OverAges(
        string Name,
        IntegersKey Ages,
        PriorKey Each,
        Func<int, int, SelectivityShape> Over
    )
    {
        public bool Has(string key) => key.StartsWith(Each.Name, StringComparison.Ordinal);
    }
}
