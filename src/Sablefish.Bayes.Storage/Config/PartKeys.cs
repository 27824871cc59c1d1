using Sablefish.Bayes.Models;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>Reads the keys that choose a part of a model and give its priors. They mean the same in every family.</summary>
internal static class PartKeys
{
    /// <summary>Reads <c>selectivity</c>, a prior for each of the shape's parameters, and <c>blocks</c>.</summary>
    public static SelectivityChoice Selectivity(this ConfigReader table, SelectivityChoice? usual) =>
        table.Selectivity(table.Shape(usual?.Shape), usual);

    /// <summary>Reads <c>selectivity</c> alone.</summary>
    public static SelectivityShape Shape(this ConfigReader table, SelectivityShape? usual) =>
        Named(
            table,
            "selectivity",
            SelectivityShape.All,
            shape => shape.Name,
            usual?.Name,
            "the shape of its selectivity"
        );

    /// <summary>Reads the priors and blocks of a shape. A usual prior serves any shape that has a slot of its key.</summary>
    public static SelectivityChoice Selectivity(
        this ConfigReader table,
        SelectivityShape shape,
        SelectivityChoice? usual
    )
    {
        Prior Read(Slot slot) =>
            table.Prior(
                slot.Key,
                usual?.PriorOf(slot.Key) ?? slot.Default,
                SupportOf(slot),
                Describe(shape, slot)
            );
        SelectivityChoice first = new(shape, [.. shape.Slots.Select(Read)]);
        table.ExcuseInherited(SelectivityShape.All.SelectMany(other => other.Slots).Select(slot => slot.Key));
        return first with { Blocks = ReadBlocks(table, first) };
    }

    /// <summary>Reads <c>age_likelihood</c> or <c>length_likelihood</c>, and the priors of its parameters, such as <c>age_theta</c>.</summary>
    /// <param name="table">That holds the keys.</param>
    /// <param name="source">Either <c>age</c> or <c>length</c>.</param>
    /// <param name="usual">The default.</param>
    /// <param name="own">A paper's own forms, in place of the listed ones of the same names.</param>
    public static CompositionChoice Composition(
        this ConfigReader table,
        string source,
        CompositionKind usual,
        params CompositionKind[] own
    )
    {
        CompositionKind[] kinds = [.. own.Concat(CompositionKind.All).DistinctBy(kind => kind.Name)];
        CompositionKind chosen = Named(
            table,
            $"{source}_likelihood",
            kinds,
            kind => kind.Name,
            usual.Name,
            $"the distribution of its {source} samples"
        );

        string KeyOf(Slot slot) => $"{source}_{slot.Key}";
        Prior Read(Slot slot) =>
            table.Prior(
                KeyOf(slot),
                slot.Default,
                SupportOf(slot),
                $"of its {source} samples: {slot.Meaning}"
            );
        Prior[] priors = [.. chosen.Slots.Select(slot => table.Centred(KeyOf(slot), Read(slot), slot.Range))];

        // A prior that only another likelihood has is kept, for a case that chooses that one.
        foreach (
            Slot slot in kinds.SelectMany(kind => kind.Slots).ExceptBy(chosen.Slots.Select(KeyOf), KeyOf)
        )
        {
            if (table.Has(KeyOf(slot)))
                Read(slot);
        }
        return new(chosen, priors);
    }

    /// <summary>Reads <c>recruitment</c>.</summary>
    /// <param name="model">That holds the key.</param>
    /// <param name="usual">The default.</param>
    /// <param name="needsMsy">Whether the model's results rest on MSY, which a curve with no steepness does not have.</param>
    public static StockRecruitShape RecruitmentCurve(
        this ConfigReader model,
        StockRecruitShape usual,
        bool needsMsy
    )
    {
        const string Key = "recruitment";
        StockRecruitShape curve = Named(
            model,
            Key,
            StockRecruitShape.All,
            shape => shape.Name,
            usual.Name,
            "the curve of recruits against spawning biomass"
        );
        return needsMsy && curve.Steepness is null
            ? throw model.Error(
                Key,
                $"this model's status rests on MSY, and {Spelling.Quote(curve.Name)} has no steepness to give one."
            )
            : curve;
    }

    /// <summary>Reads <c>h</c> within the range that a curve allows. Null for a curve that has no steepness.</summary>
    public static Prior? Steepness(this ConfigReader priors, StockRecruitShape curve, Prior? usual)
    {
        if (curve.Steepness is not { } range)
        {
            priors.ExcuseInherited(["h"]);
            return null;
        }

        bool usualSuits = usual is not BetaPrior || range.Upper <= 1;
        return priors.Prior("h", usualSuits ? usual : null, SupportOf(range), "steepness");
    }

    /// <summary>
    /// Reads the keys of <c>priors</c> that have not been read yet, as priors on parameters of those names. The names are checked
    /// when the model is made, since they depend on its data.
    /// </summary>
    public static Dictionary<string, Prior> FurtherPriors(this ConfigReader priors)
    {
        string[] own = [.. priors.Resolved.Entries.Keys];
        return priors
            .Unasked
            // A change to a default has no kind. One under a misspelt key is left to be reported as that.
            .Where(name => priors.HasKind(name) || Spelling.Nearest(name, own) is null)
            .Order(StringComparer.Ordinal)
            .ToDictionary(
                name => name,
                name =>
                    priors.Prior(
                        name,
                        null,
                        Interval.Any,
                        "of the parameter of this name, on its natural scale"
                    )
            );
    }

    /// <summary>A fault in one of <see cref="FurtherPriors"/>, at its line. Null if <c>[model]</c> has no such prior.</summary>
    public static InputException? Locate(InvalidPriorException fault, ConfigTable model)
    {
        ConfigReader priors = new ConfigReader(model, "model").Table("priors");
        string advice = fault.Known is { } known ? " " + Spelling.Suggest(fault.Name, known) : "";
        return priors.Has(fault.Name) ? priors.Error(fault.Name, fault.Message + advice) : null;
    }

    /// <summary>Refuses a prior whose centre, where the search for the mode starts, is not above the parameter's lower bound.</summary>
    public static Prior Centred(this ConfigReader table, string key, Prior prior, ParameterRange range) =>
        prior.Centre > range.Lower
            ? prior
            : throw table.Error(
                key,
                $"give it a lognormal prior, a normal one with a mean above {Spelling.Number(range.Lower)}, or a fixed value."
            );

    private static T Named<T>(
        ConfigReader table,
        string key,
        IReadOnlyList<T> parts,
        Func<T, string> nameOf,
        string? usual,
        string description
    )
    {
        string name = table.Word(key, usual, [.. parts.Select(nameOf)], description);
        return parts.First(part => nameOf(part) == name);
    }

    private static string Describe(SelectivityShape shape, Slot slot) =>
        $"of {shape.Name} selectivity: {slot.MeaningOver("age or length", "years or cm")}";

    private static Interval SupportOf(Slot slot) =>
        SupportOf(slot.Range with { Lower = slot.DefinedAbove ?? slot.Range.Lower });

    private static Interval SupportOf(ParameterRange range) =>
        new(
            Math.Max(range.Lower, -Limits.Value),
            Math.Min(range.Upper, Limits.Value),
            OpenMin: double.IsFinite(range.Lower)
        );

    private static List<SelectivityChange> ReadBlocks(ConfigReader table, SelectivityChoice first)
    {
        List<SelectivityChange> blocks = [];
        foreach (
            ConfigReader block in table.TableList("blocks", "changes of selectivity, in rising order of year")
        )
        {
            int from = block.Integer(
                "from",
                null,
                Limits.EarliestYear,
                Limits.LatestYear,
                "the first year of a new curve of selectivity"
            );
            if (from <= blocks.LastOrDefault()?.From)
                throw block.Error("from", "list the blocks in rising order of year, each year once.");

            Prior Read(Slot slot, Prior usual) =>
                block.Has(slot.Key)
                    ? block.Prior(
                        slot.Key,
                        usual,
                        SupportOf(slot),
                        $"in place of the fleet's prior on {slot.Key}"
                    )
                    : usual;
            blocks.Add(new(from, [.. first.Shape.Slots.Zip(first.Priors, Read)]));
        }
        table.OmitIf(blocks.Count == 0, "blocks");
        return blocks;
    }
}
