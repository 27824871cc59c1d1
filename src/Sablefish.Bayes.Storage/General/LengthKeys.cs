using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.General;

/// <summary>The keys of <c>[model.lengths]</c>: the lengths that the model sums over, and how an age is spread among them.</summary>
internal static class LengthKeys
{
    public static readonly NumbersKey Edges = new(
        "edges",
        null,
        new(0, 10 * Limits.LongestCm),
        "the lower edges of the model's steps of length, cm; or give the next three"
    )
    {
        IsOptional = true,
    };
    public static readonly NumberKey First = new(
        "first",
        null,
        Edges.Range,
        "the lower edge of the first step, and the length at age 0"
    )
    {
        IsOptional = true,
    };
    public static readonly NumberKey Last = First with { Name = "last", Meaning = "that of the last step" };
    public static readonly NumberKey Width = new("width", null, Interval.Positive, "of each step")
    {
        IsOptional = true,
    };
    public static readonly NumbersKey SampleEdges = Edges with
    {
        Name = "sample_edges",
        Meaning = "the lower edges of the bins of the samples",
        DefaultNote = "the steps'",
    };
    public static readonly ChoiceKey<GrowthShape> Curve = new(
        "curve",
        GrowthShape.VonBertalanffy,
        "of growth"
    );
    public static readonly IntegerKey FromAge = new(
        "from_age",
        0,
        0,
        Limits.Ages,
        "young_age and old_age count from this age, at most first_age"
    );
    public static readonly NumberKey YoungAge = new(
        "young_age",
        1,
        Interval.NonNegative,
        "the age of L1 and spread_young; growth is straight before it"
    );
    public static readonly NumberKey OldAge = new(
        "old_age",
        null,
        Interval.Positive,
        "the age of spread_old, and of von Bertalanffy's L2, which is then given in place of Linf"
    )
    {
        IsOptional = true,
    };
    public static readonly ChoiceKey<PlusGroupGrowth> PlusGroup = new(
        "plus_group_growth",
        PlusGroupGrowth.Curve,
        "how the fish of the plus group go on growing"
    );
    public static readonly NumberKey PlusGroupZ = new(
        "plus_group_Z",
        0.2,
        new(0, 5),
        "the mortality that weights their ages, per year"
    );
    public static readonly WordKey Spread = new(
        "spread",
        "cv",
        ["cv", "sd"],
        "what spread_young and spread_old are"
    );
    public static readonly WordKey SpreadBy = new(
        "spread_by",
        "length",
        ["length", "age"],
        "what it changes in step with, between them"
    );
    public static readonly NumberKey AddedSpread = new(
        "added_spread",
        0,
        Interval.NonNegative,
        "added to the sd of length, cm"
    );
    public static readonly IntegerOrKey Subseasons = new(
        "subseasons",
        "exact",
        null,
        1,
        24,
        "each has the lengths of its start; exact gives every timing its own"
    );
    public static readonly WordKey Weights = new(
        "weights",
        "growth",
        ["growth", "table"],
        "whether weights at age follow from the lengths, or are data"
    );

    /// <param name="table">Its keys.</param>
    /// <param name="firstAge">That of the recruits.</param>
    /// <param name="lastAge">The plus group.</param>
    /// <param name="hasGrowth">If not, a table gives the age-length key.</param>
    public static LengthSettings Read(ConfigReader table, int firstAge, int lastAge, bool hasGrowth)
    {
        LengthEdges steps = table.Has(Edges) ? Listed(table, Edges) : Even(table);
        LengthEdges bins = table.Has(SampleEdges) ? Listed(table, SampleEdges) : steps;
        if (bins.Lower[1] <= steps.Lower[0] || bins.Lower[^1] > steps.Lower[^1])
            throw table.ErrorAt(
                SampleEdges,
                "some bins lie beyond the model's steps of length, and could hold no fish."
            );
        if (!hasGrowth)
            return new(steps, bins, Curve: null, Subseasons: null, WeighsByTable: true);

        double youngAge = table.Read(YoungAge with { Range = new(0, lastAge, OpenMax: true) });
        double? oldAge = table.Has(OldAge)
            ? table.Read(OldAge with { Range = Interval.Above(youngAge) })
            : null;
        LengthCurve curve = new(table.Read(Curve), youngAge, oldAge, lastAge, LengthAtBirth: steps.Lower[0])
        {
            FromAge = table.Read(FromAge with { Max = firstAge }),
            PlusGroupGrowth = table.Read(PlusGroup),
            PlusGroupZ = table.Read(PlusGroupZ),
            SpreadIsCv = table.Read(Spread) == "cv",
            SpreadIsByAge = table.Read(SpreadBy) == "age",
            AddedSd = table.Read(AddedSpread),
        };
        return new(steps, bins, curve, table.Read(Subseasons), table.Read(Weights) == "table");
    }

    public static IEnumerable<string> Missing(ConfigReader table) =>
        table.States(Edges) ? [] : OwnStockKeys.Missing(table, First, Last, Width);

    private static LengthEdges Listed(ConfigReader table, NumbersKey key)
    {
        IReadOnlyList<double> edges = table.Read(key);
        return
            edges.Count is >= 2 and <= Limits.LengthBins
            && edges.Zip(edges.Skip(1)).All(pair => pair.First < pair.Second)
            ? new(edges)
            : throw table.ErrorAt(key, $"give from 2 to {Limits.LengthBins} lengths, in rising order.");
    }

    private static LengthEdges Even(ConfigReader table)
    {
        double first = table.Read(First);
        double span =
            table.Read(Last with { Range = Edges.Range with { Min = first, OpenMin = true } }) - first;
        double width = table.Read(Width);
        double steps = Math.Round(span / width);
        return steps is >= 1 and < Limits.LengthBins && Math.Abs(steps - span / width) < 1e-6
            ? new([
                .. Enumerable.Range(0, (int)steps + 1).Select(step => Math.Round(first + step * width, 9)),
            ])
            : throw table.ErrorAt(
                Width,
                $"it must divide the span from first to last into a whole number of steps, and fewer than {Limits.LengthBins}."
            );
    }
}
