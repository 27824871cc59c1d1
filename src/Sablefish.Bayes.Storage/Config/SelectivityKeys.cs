using Sablefish.Bayes.Models;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>The keys of a fleet's selectivity: its shape, a prior for each parameter of that shape, and its blocks of years.</summary>
internal static class SelectivityKeys
{
    public static readonly WordKey ShapeKey = new(
        "selectivity",
        null,
        [.. SelectivityShape.All.Select(shape => shape.Name)],
        "the shape of its selectivity"
    );

    // One key for all the shapes that have a slot of that name.
    private static readonly Key[] OfAnyShape =
    [
        .. from shape in SelectivityShape.All
        from slot in shape.Slots
        group KeyOf(shape, slot) by slot.Key into keys
        select keys.First() with
        {
            Meaning = string.Join("; ", keys.Select(key => key.Meaning)),
            IsOptional = true,
        },
    ];

    private static readonly TableListKey Blocks = new(
        "blocks",
        [
            From,
            .. OfAnyShape.Select(key =>
                key with
                {
                    Meaning = $"in place of the fleet's prior on {key.Name}",
                }
            ),
        ],
        "changes of selectivity, in rising order of year"
    );

    private static IntegerKey From => IntegerKey.Year("from", "the first year of a new curve of selectivity");

    public static KeyGroup Group =>
        new(
            "Selectivity",
            Key.In(typeof(SelectivityKeys)),
            "A fleet's shape, a prior for each parameter of that shape, and its blocks of years."
        );

    /// <summary>Reads them all.</summary>
    public static SelectivityChoice Selectivity(this ConfigReader table, SelectivityChoice? usual) =>
        table.Selectivity(table.Shape(usual?.Shape), usual);

    /// <summary>Reads <c>selectivity</c> alone.</summary>
    public static SelectivityShape Shape(this ConfigReader table, SelectivityShape? usual) =>
        table.Choose(ShapeKey with { Default = usual?.Name }, PartsInUse.Catalogue.Shapes);

    /// <summary>Reads the priors and blocks of a shape. A usual prior serves any shape that has a slot of its key.</summary>
    public static SelectivityChoice Selectivity(
        this ConfigReader table,
        SelectivityShape shape,
        SelectivityChoice? usual
    )
    {
        Prior Read(Slot slot) =>
            table.Read(KeyOf(shape, slot) with { Default = usual?.PriorOf(slot.Key) ?? slot.Default });
        SelectivityChoice first = new(shape, [.. shape.Slots.Select(Read)]);
        table.ExcuseInherited(
            PartsInUse.Catalogue.Shapes.SelectMany(other => other.Part.Slots).Select(slot => slot.Key)
        );
        return first with { Blocks = ReadBlocks(table, first) };
    }

    public static PriorKey KeyOf(SelectivityShape shape, Slot slot) =>
        new(
            slot.Key,
            slot.Default,
            PartKeys.SupportOf(slot),
            $"{shape.Name}: {slot.MeaningOver("age or length", unit: null)}"
        );

    private static List<SelectivityChange> ReadBlocks(ConfigReader table, SelectivityChoice first)
    {
        List<SelectivityChange> blocks = [];
        foreach (ConfigReader block in table.Read(Blocks))
        {
            int from = block.Read(From);
            if (from <= blocks.LastOrDefault()?.From)
                throw block.ErrorAt(From, "list the blocks in rising order of year, each year once.");

            Prior Read(Slot slot, Prior usual) =>
                block.Has(slot.Key) ? block.Read(KeyOf(first.Shape, slot) with { Default = usual }) : usual;
            blocks.Add(new(from, [.. first.Shape.Slots.Zip(first.Priors, Read)]));
        }

        if (blocks.Count == 0)
            table.NotUsed(Blocks);
        return blocks;
    }
}
