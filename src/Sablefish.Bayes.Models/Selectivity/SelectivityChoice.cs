using static System.FormattableString;

namespace Sablefish.Bayes.Models;

/// <summary>A new curve of selectivity from a year on.</summary>
/// <param name="From">Its first year.</param>
/// <param name="Priors">One for each slot of the shape. Null keeps those of the first curve.</param>
internal sealed record SelectivityChange(int From, IReadOnlyList<Prior>? Priors = null);

/// <summary>The years of a model in which a fleet has one curve of selectivity: all of them, unless it has blocks.</summary>
/// <param name="Owner">Whose curve it is.</param>
/// <param name="FirstYear">Within the model's years.</param>
/// <param name="LastYear">Likewise.</param>
/// <param name="Parameters">One for each slot, named like <c>alpha_trap</c>, or <c>alpha_trap_1990</c> in a block from 1990.</param>
internal sealed record SelectivityPeriod(
    string Owner,
    int FirstYear,
    int LastYear,
    IReadOnlyList<Parameter> Parameters
);

/// <summary>What a config says of one fleet's selectivity.</summary>
/// <param name="Shape">The curve.</param>
/// <param name="Priors">One for each of its slots.</param>
internal sealed record SelectivityChoice(SelectivityShape Shape, IReadOnlyList<Prior> Priors)
{
    /// <summary>In rising order of year.</summary>
    public IReadOnlyList<SelectivityChange> Blocks { get; init; } = [];

    /// <summary>Null if the shape has no slot of this key.</summary>
    public Prior? PriorOf(string key) => Priors.Where((_, i) => Shape.Slots[i].Key == key).FirstOrDefault();

    /// <summary>The same curves with each prior changed, in the blocks too.</summary>
    public SelectivityChoice WithPriors(Func<Slot, Prior, Prior> change)
    {
        Prior[] Changed(IReadOnlyList<Prior> priors) => [.. Shape.Slots.Zip(priors, change)];
        return this with
        {
            Priors = Changed(Priors),
            Blocks = [.. Blocks.Select(block => block with { Priors = Changed(block.Priors ?? Priors) })],
        };
    }

    public ShapedSelectivity Make(string owner, Frame frame, SelectivityBy by, LengthAtAge? lengths) =>
        Over(Periods(owner, frame.FirstYear, frame.LastYear, by), by, lengths);

    /// <summary>In order of year. A block that lies outside these years, as it may in a peel, is left out.</summary>
    public SelectivityPeriod[] Periods(string owner, int firstYear, int lastYear, SelectivityBy by)
    {
        (string axis, string unit) = by == SelectivityBy.Age ? ("age", "years") : ("length", "cm");
        SelectivityPeriod PeriodOf(SelectivityChange block, int place)
        {
            int first = Math.Max(block.From, firstYear);
            int last = place < Blocks.Count ? Math.Min(Blocks[place].From - 1, lastYear) : lastYear;
            string name = place == 0 ? owner : Invariant($"{owner}_{block.From}");
            string what = Blocks.Count == 0 ? "selectivity" : Invariant($"selectivity in {first}-{last}");
            Parameter Fill(Slot slot, Prior prior) =>
                slot.For(name, prior) with
                {
                    Meaning = $"{what}: {slot.MeaningOver(axis, unit)}",
                    Term = "selectivity",
                };
            return new(owner, first, last, [.. Shape.Slots.Zip(block.Priors ?? Priors, Fill)]);
        }

        return
        [
            .. Blocks
                .Prepend(new(From: firstYear))
                .Select(PeriodOf)
                .Where(period => period.FirstYear <= period.LastYear),
        ];
    }

    /// <summary>The selectivity of these <see cref="Periods"/>, whose parameters a preset may first rename or fix.</summary>
    public ShapedSelectivity Over(
        IReadOnlyList<SelectivityPeriod> periods,
        SelectivityBy by,
        LengthAtAge? lengths
    )
    {
        Schedule ByPeriod(int slot) =>
            new InBlocks([.. periods.Select(period => (period.FirstYear, period.Parameters[slot]))]);
        return new(Shape, [.. Enumerable.Range(0, Shape.Slots.Count).Select(ByPeriod)], by, lengths);
    }
}
