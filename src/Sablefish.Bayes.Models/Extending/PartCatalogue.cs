using System.Text.RegularExpressions;

namespace Sablefish.Bayes.Models;

/// <summary>A part that a config can name.</summary>
/// <param name="Name">The word for it.</param>
/// <param name="Part">The part.</param>
/// <param name="Fingerprint">Of its equation. Null for a built-in part, which the identity of the numerical code covers.</param>
internal sealed record NamedPart<T>(string Name, T Part, string? Fingerprint = null);

/// <summary>The built-in parts, followed by a program's own.</summary>
internal sealed partial class PartCatalogue
{
    /// <exception cref="ArgumentException">One of the parts is not well made.</exception>
    public PartCatalogue(OwnParts own)
    {
        Shapes = Join(
            SelectivityShape.All.Select(shape => new NamedPart<SelectivityShape>(shape.Name, shape)),
            own.Selectivity.Select(Adopt)
        );
        Curves = Join(
            StockRecruitShape.All.Select(curve => new NamedPart<StockRecruitShape>(curve.Name, curve)),
            own.Recruitment.Select(Adopt)
        );
        Likelihoods = Join(
            CompositionKind.All.Select(kind => new NamedPart<CompositionKind>(kind.Name, kind)),
            own.Likelihoods.Select(Adopt)
        );
    }

    public static PartCatalogue BuiltIn { get; } = new(new());

    public IReadOnlyList<NamedPart<SelectivityShape>> Shapes { get; }

    public IReadOnlyList<NamedPart<StockRecruitShape>> Curves { get; }

    public IReadOnlyList<NamedPart<CompositionKind>> Likelihoods { get; }

    private static NamedPart<SelectivityShape> Adopt(SelectivityShape shape)
    {
        Check(shape.Name, shape.Slots);

        // One block at a time, so that a curve that is scaled by its own sum cannot mix the years.
        Var ByBlock(double[] x, IReadOnlyList<Var> values)
        {
            int blocks = values.Select(value => value.Rows).DefaultIfEmpty(1).Max();
            Var InBlock(int block) =>
                shape.Curve([.. x], [.. values.Select(value => value.Rows == 1 ? value : value.Row(block))]);
            return Stack(Enumerable.Range(0, blocks).Select(InBlock));
        }

        return new(shape.Name, shape with { Curve = ByBlock }, PartFingerprint.Of(shape));
    }

    private static NamedPart<StockRecruitShape> Adopt(StockRecruitShape curve)
    {
        Check(curve.Name, curve.Steepness is { } range ? [new("h", "steepness", range)] : []);
        return new(curve.Name, curve, PartFingerprint.Of(curve));
    }

    private static NamedPart<CompositionKind> Adopt(CountDistribution distribution)
    {
        Check(distribution.Name, distribution.Slots);
        return new(distribution.Name, distribution.Kind, PartFingerprint.Of(distribution));
    }

    private static void Check(string name, IReadOnlyList<Slot> slots)
    {
        CheckWords([name]);
        CheckWords(slots.Select(slot => slot.Key));
        foreach (Slot slot in slots)
        {
            (double lower, double upper) = slot.Range;
            if (!(lower < upper) || (double.IsFinite(upper) && !double.IsFinite(lower)))
                throw new ArgumentException(
                    $"The range of '{slot.Key}' in '{name}' needs a finite lower bound under its upper one."
                );
        }
    }

    private static NamedPart<T>[] Join<T>(IEnumerable<NamedPart<T>> builtIn, IEnumerable<NamedPart<T>> own)
    {
        NamedPart<T>[] all = [.. builtIn, .. own];
        CheckWords(all.Select(part => part.Name));
        return all;
    }

    private static void CheckWords(IEnumerable<string> words)
    {
        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        foreach (string word in words)
        {
            if (!Word().IsMatch(word))
                throw new ArgumentException(
                    $"'{word}' cannot name a part or its parameter: use letters, digits and underscores."
                );
            if (!taken.Add(word))
                throw new ArgumentException($"The name '{word}' is already taken.");
        }
    }

    [GeneratedRegex(@"^[A-Za-z]\w*\z", RegexOptions.ECMAScript)]
    private static partial Regex Word();
}
