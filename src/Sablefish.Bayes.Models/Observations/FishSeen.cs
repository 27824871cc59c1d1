using Sablefish.Bayes.Autodiff.Operations;
using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models;

/// <summary>The fish that one value or one sample was taken from.</summary>
/// <param name="Year">Of the model.</param>
/// <param name="Sex">Both adds the two together.</param>
/// <param name="Timing">See <see cref="SamplingDesign"/>.</param>
/// <param name="Part">Of the catch.</param>
internal sealed record Haul(int Year, Sex Sex, double? Timing, CatchPart Part)
{
    /// <summary>Only the fish in these steps of length. Null is all of them.</summary>
    public Range? Steps { get; init; }
}

/// <summary>
/// The numbers that a fleet sees, with a row for each of some hauls. They are the fish present at age, times the key, times the
/// selectivity at length. Each factor is recorded once for all the hauls that share it, so no array has years, ages and lengths.
/// </summary>
/// <param name="gear">The fleet's.</param>
/// <param name="recording">Of the model.</param>
/// <param name="viewOf">The stock in some rising years.</param>
internal sealed class FishSeen(Gear gear, Recording recording, Func<int[], FleetView> viewOf)
{
    // Lets a sample come from lengths at which the model has no fish at all.
    private const double Trace = 1e-30;

    public FishSeen(Gear gear, Recording recording, History history)
        : this(gear, recording, years => history.ViewOf(gear.Name, years)) { }

    private Cohorts Cohorts => recording.Frame.Cohorts;

    private AgeLengthKey Key => gear.Key!;

    /// <summary>With a column for each age.</summary>
    /// <param name="hauls">In any order.</param>
    /// <param name="sizeAtLength">Counts each fish as this, by length and sex. Null is 1.</param>
    /// <param name="sizeAtAge">The same by age and sex.</param>
    public Var AtAge(IReadOnlyList<Haul> hauls, Schedule? sizeAtLength = null, Schedule? sizeAtAge = null)
    {
        (Var present, Func<Haul, int, int> rowOf) = Present(hauls, Derived.Product(sizeAtAge, gear.AtAge));
        if (sizeAtLength is null && hauls.All(haul => haul.Steps is null && gear.ShareIn(haul.Part) is null))
            return RowMultiples(hauls.Count, 1, present, Links(hauls, (_, _) => 0, rowOf));

        // For each age, the share that has the haul's lengths and is selected.
        Dictionary<CatchPart, Yearly> curves = Curves(hauls, sizeAtLength);
        Share ShareOf(Haul haul, int sex) =>
            new(KeyOf(haul, sex), haul.Part, curves[haul.Part].BlockOf(PlaceOf(haul)), haul.Steps ?? ..);
        (Var shares, Dictionary<Share, int> places) = Table(
            Each(hauls, ShareOf),
            share => (share.Key, share.Part),
            alike =>
            {
                Var curve = curves[alike[0].Part].ByBlock;
                int[] steps = [.. Enumerable.Range(0, Key.Steps.Count)];
                IEnumerable<RowLink> links =
                    from share in alike.Index()
                    from step in steps[share.Item.Steps]
                    select new RowLink(
                        share.Index,
                        share.Item.Block * curve.Columns + share.Item.Key.Sex * steps.Length + step,
                        step
                    );
                return RowMultiples(alike.Length, curve, Recorded(alike[0].Key), links);
            }
        );
        return RowProducts(
            hauls.Count,
            shares + Trace,
            present,
            Links(hauls, (haul, sex) => places[ShareOf(haul, sex)], rowOf)
        );
    }

    /// <summary>With a column for each step of length.</summary>
    public Var AtLength(IReadOnlyList<Haul> hauls)
    {
        (Var present, Func<Haul, int, int> rowOf) = Present(hauls, gear.AtAge);
        int ages = Cohorts.Ages;
        (KeyPlace Key, int Row) FishOf(Haul haul, int sex) => (KeyOf(haul, sex), rowOf(haul, sex));
        (Var atLength, Dictionary<(KeyPlace Key, int Row), int> fishPlaces) = Table(
            Each(hauls, FishOf),
            fish => fish.Key,
            alike =>
                Dot(
                    present.Arrange(alike.Length, ages, (row, age) => alike[row].Row * ages + age),
                    Recorded(alike[0].Key)
                )
        );

        int steps = Key.Steps.Count;
        Dictionary<CatchPart, Yearly> curves = Curves(hauls, size: null);
        (CatchPart Part, int Row) CurveOf(Haul haul, int sex) =>
            (haul.Part, curves[haul.Part].BlockOf(PlaceOf(haul)) * Cohorts.Sexes + sex);
        (Var selected, Dictionary<(CatchPart Part, int Row), int> curvePlaces) = Table(
            Each(hauls, CurveOf),
            curve => curve.Part,
            alike =>
                curves[alike[0].Part]
                    .ByBlock.Arrange(alike.Length, steps, (row, step) => alike[row].Row * steps + step)
        );
        return RowProducts(
            hauls.Count,
            selected,
            atLength,
            Links(
                hauls,
                (haul, sex) => curvePlaces[CurveOf(haul, sex)],
                (haul, sex) => fishPlaces[FishOf(haul, sex)]
            )
        );
    }

    /// <summary>A row for each distinct item, and its place. Those that are alike in some way are recorded together.</summary>
    private static (Var Rows, Dictionary<T, int> Places) Table<T, TKind>(
        IEnumerable<T> items,
        Func<T, TKind> kindOf,
        Func<T[], Var> rowsOf
    )
        where T : notnull
    {
        T[][] groups = [.. items.Distinct().GroupBy(kindOf, (_, alike) => alike.ToArray())];
        return (
            Stack(groups.Select(rowsOf)),
            groups.SelectMany(alike => alike).Index().ToDictionary(each => each.Item, each => each.Index)
        );
    }

    /// <summary>The fish that are there, times something by age and sex. It has a row for each time and sex.</summary>
    private (Var Rows, Func<Haul, int, int> RowOf) Present(IReadOnlyList<Haul> hauls, Schedule atAge)
    {
        IEnumerable<(double? Timing, int Year)> times = hauls
            .Select(haul => (haul.Timing, haul.Year))
            .Order();
        (Var rows, Dictionary<(double? Timing, int Year), int> places) = Table(
            times,
            time => time.Timing,
            alike =>
            {
                int[] years = [.. alike.Select(time => time.Year)];
                Var present = new SamplingDesign(gear.Name, alike[0].Timing).Present(viewOf(years));
                return present
                    * atAge.In(recording).In([.. years.Select(year => year - recording.Frame.FirstYear)]);
            }
        );
        int sexes = Cohorts.Sexes;
        Var bySex =
            sexes == 1
                ? rows
                : rows.Arrange(sexes * rows.Rows, Cohorts.Ages, (row, age) => row * Cohorts.Ages + age);
        return (bySex, (haul, sex) => places[(haul.Timing, haul.Year)] * sexes + sex);
    }

    private Dictionary<CatchPart, Yearly> Curves(IEnumerable<Haul> hauls, Schedule? size) =>
        hauls
            .Select(haul => haul.Part)
            .Distinct()
            .ToDictionary(
                part => part,
                part =>
                    Derived
                        .Product(size, gear.ShareIn(part) ?? new KnownValues(Key.Axis.Row(_ => 1)))
                        .In(recording)
            );

    private IEnumerable<int> SexesOf(Haul haul) =>
        haul.Sex == Sex.Both ? Enumerable.Range(0, Cohorts.Sexes) : [(int)haul.Sex];

    private IEnumerable<T> Each<T>(IEnumerable<Haul> hauls, Func<Haul, int, T> ofSex) =>
        hauls.SelectMany(SexesOf, ofSex);

    /// <summary>A haul's row is the sum over its sexes of the product of two rows.</summary>
    private IEnumerable<RowLink> Links(
        IEnumerable<Haul> hauls,
        Func<Haul, int, int> left,
        Func<Haul, int, int> right
    ) =>
        from haul in hauls.Index()
        from sex in SexesOf(haul.Item)
        select new RowLink(haul.Index, left(haul.Item, sex), right(haul.Item, sex));

    private int PlaceOf(Haul haul) => haul.Year - recording.Frame.FirstYear;

    private KeyPlace KeyOf(Haul haul, int sex)
    {
        KeysByPeriod keys = Key.At(recording, haul.Timing);
        return new(keys, keys.PeriodOf(PlaceOf(haul)), sex);
    }

    private static Var Recorded(KeyPlace place) => place.Keys.Keys[place.Period][place.Sex];

    private sealed record KeyPlace(KeysByPeriod Keys, int Period, int Sex);

    /// <summary>Some steps of a key, under one block of the curve of a part of the catch.</summary>
    private sealed record Share(KeyPlace Key, CatchPart Part, int Block, Range Steps);
}
