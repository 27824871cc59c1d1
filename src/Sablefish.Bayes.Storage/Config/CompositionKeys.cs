using Sablefish.Bayes.Models;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>The keys of a likelihood of ages or lengths: <c>age_likelihood</c>, and a prior for each parameter, such as <c>age_theta</c>.</summary>
internal static class CompositionKeys
{
    /// <summary>Those of one source, which is <c>age</c> or <c>length</c>.</summary>
    public static IEnumerable<Key> Of(string source, CompositionKind usual) =>
        [
            LikelihoodKey(source, usual),
            .. CompositionKind
                .All.SelectMany(kind => kind.Slots)
                .DistinctBy(slot => slot.Key)
                .Select(slot => KeyOf(source, slot) with { IsOptional = slot.Default is null }),
        ];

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
        NamedPart<CompositionKind>[] kinds =
        [
            .. own.Select(kind => new NamedPart<CompositionKind>(kind.Name, kind))
                .Concat(PartsInUse.Catalogue.Likelihoods)
                .DistinctBy(kind => kind.Name),
        ];
        CompositionKind chosen = table.Choose(LikelihoodKey(source, usual), kinds);
        Prior Read(Slot slot) =>
            table.Centred(KeyOf(source, slot), table.Read(KeyOf(source, slot)), slot.Range);
        Prior[] priors = [.. chosen.Slots.Select(Read)];

        // A prior that only another likelihood has is kept, for a case that chooses that one.
        IEnumerable<Slot> others = kinds
            .SelectMany(kind => kind.Part.Slots)
            .ExceptBy(chosen.Slots.Select(slot => slot.Key), slot => slot.Key);
        foreach (PriorKey key in others.Select(slot => KeyOf(source, slot)).Where(table.Has))
        {
            table.Read(key);
            table.NotUsed(key);
        }
        return new(chosen, priors);
    }

    private static WordKey LikelihoodKey(string source, CompositionKind usual) =>
        new(
            $"{source}_likelihood",
            usual.Name,
            [.. CompositionKind.All.Select(kind => kind.Name)],
            $"the distribution of its {source} samples"
        );

    private static PriorKey KeyOf(string source, Slot slot) =>
        new(
            $"{source}_{slot.Key}",
            slot.Default,
            PartKeys.SupportOf(slot),
            $"of its {source} samples: {slot.Meaning}"
        );
}
