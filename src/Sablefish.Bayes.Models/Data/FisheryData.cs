namespace Sablefish.Bayes.Models.Data;

/// <summary>The fish that a composition sample describes.</summary>
internal enum Sex
{
    Male,
    Female,
    Both,
}

/// <summary>One fleet's catch in one year, in tonnes. Null is missing.</summary>
internal sealed record CatchRecord(int Year, string Fleet, double? LandedTonnes, double? ReleasedTonnes)
{
    /// <summary>The sd of the landings' logarithm, in a family whose data state it.</summary>
    public double? Cv { get; init; }
}

/// <summary>One value of an abundance index, which is positive unless its errors are normal.</summary>
internal sealed record IndexRecord(int Year, string Fleet, double Value)
{
    /// <summary>As the data state it. The <c>nsei</c> family takes it for the sd of the logarithm.</summary>
    public double? Cv { get; init; }

    /// <summary>Of the value itself, in place of a CV, where its errors are normal.</summary>
    public double? Sd { get; init; }

    /// <summary>Null is the fleet's.</summary>
    public Moment? Timing { get; init; }
}

/// <summary>The ages or lengths of one year, fleet and sex.</summary>
/// <param name="Year">The year of sampling.</param>
/// <param name="Fleet">The fleet that caught the fish.</param>
/// <param name="Sex">The fish described.</param>
/// <param name="FirstClass">The lowest listed class, from 0: the age less the model's first, or the place of the length bin.</param>
/// <param name="Proportions">For each class from the first to the highest listed, which is a plus group. They sum to 1.</param>
internal sealed record CompositionSample(
    int Year,
    string Fleet,
    Sex Sex,
    int FirstClass,
    IReadOnlyList<double> Proportions
)
{
    /// <summary>The number of fish, if the data state it. In a family that needs it, proportions are as read, whatever their sum.</summary>
    public double? SampleSize { get; init; }

    /// <summary>The sum of the sample, where its values are plainly counts of fish.</summary>
    public double? Fish { get; init; }

    public SampleOrigin Origin { get; init; } = SampleOrigin.Usual;

    /// <summary>Whether it lists the classes of the males and then those of the females, as one distribution. Its sex is then both.</summary>
    public bool IsJoint { get; init; }

    /// <summary>The number that it lists, of each sex.</summary>
    public int Classes => Proportions.Count / (IsJoint ? 2 : 1);

    /// <summary>With the sexes of a joint sample added together.</summary>
    public CompositionSample Pooled() =>
        IsJoint
            ? this with
            {
                IsJoint = false,
                Proportions =
                [
                    .. Proportions.Zip(Proportions.Skip(Classes), (males, females) => males + females),
                ],
            }
            : this;

    /// <summary>The sample of the fish in these classes alone, or null if it has none.</summary>
    public CompositionSample? Between(int firstClass, int lastClass)
    {
        int first = Math.Max(firstClass, FirstClass);
        double[] kept = [.. Proportions.Skip(first - FirstClass).Take(lastClass - first + 1)];
        if (kept.Length == Proportions.Count)
            return this;

        double share = kept.Sum();
        return share == 0
            ? null
            : this with
            {
                FirstClass = first,
                Proportions = [.. kept.Select(proportion => proportion / share)],
                SampleSize = SampleSize * share,
                Fish = Fish * share,
            };
    }

    /// <summary>The sample with any classes beyond this many added to the last of them.</summary>
    public CompositionSample Within(int classes)
    {
        int first = Math.Min(FirstClass, classes - 1),
            kept = classes - 1 - first;
        return FirstClass + Proportions.Count <= classes
            ? this
            : this with
            {
                FirstClass = first,
                Proportions = [.. Proportions.Take(kept), Proportions.Skip(kept).Sum()],
            };
    }
}

/// <summary>The probability that a fish of one age is read as another.</summary>
internal sealed record AgeingErrorRecord(int TrueAge, int ReadAge, double Probability)
{
    /// <summary>The first year of samples that it holds for. Null is all of them.</summary>
    public int? FromYear { get; init; }

    /// <summary>Null for every fleet that has no records of its own.</summary>
    public string? Fleet { get; init; }

    /// <summary>Those that hold for one fleet.</summary>
    public static IEnumerable<AgeingErrorRecord> Of(string fleet, IReadOnlyList<AgeingErrorRecord> all)
    {
        string? owner = all.Any(record => record.Fleet == fleet) ? fleet : null;
        return all.Where(record => record.Fleet == owner);
    }
}

/// <summary>The validated contents of a data folder, each list sorted by fleet name, year and sex.</summary>
internal sealed record FisheryData(
    IReadOnlyList<CatchRecord> Catches,
    IReadOnlyList<IndexRecord> Indices,
    IReadOnlyList<CompositionSample> Ages,
    IReadOnlyList<CompositionSample> Lengths,
    IReadOnlyList<AgeingErrorRecord> AgeingError
)
{
    /// <summary>In place of <see cref="AgeingError"/>, by key and true age.</summary>
    public IReadOnlyList<AgeingSdRecord> AgeingSds { get; init; } = [];

    public bool HasAgeingError => AgeingError.Count + AgeingSds.Count > 0;

    /// <summary>With no catch before a year, so that a model starts then.</summary>
    public FisheryData Since(int firstYear) =>
        this with
        {
            Catches = [.. Catches.Where(record => record.Year >= firstYear)],
        };
}
