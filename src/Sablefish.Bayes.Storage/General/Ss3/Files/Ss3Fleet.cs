using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>What the data file says of a fishery or a survey, and its observations that count in the objective.</summary>
/// <param name="number">From 1.</param>
/// <param name="name">Safe in a config and a table.</param>
/// <param name="place">Of its row.</param>
internal sealed class Ss3Fleet(int number, string name, Origin place)
{
    public int Number => number;

    public string Name => name;

    public Origin Place => place;

    public required bool IsFishery { get; init; }

    /// <summary>Whether its observations see the fish as its catch does, whatever their month.</summary>
    public required bool SamplesAllYear { get; init; }

    public required bool CatchesNumbers { get; init; }

    /// <summary>Tonnes or thousands of fish, by year.</summary>
    public SortedDictionary<int, Ss3Catch> Catches { get; } = [];

    /// <summary>That of the equilibrium before the first year. Null if there is none.</summary>
    public Ss3Catch? EquilibriumCatch { get; set; }

    public Ss3Option IndexUnits { get; set; }

    public Ss3Option IndexError { get; set; }

    /// <summary>Whether it has rows of an index, fitted or not. The control file then gives it a catchability.</summary>
    public bool ListsIndex { get; set; }

    public List<Ss3Value> Index { get; } = [];

    public Ss3Option DiscardUnits { get; set; }

    public Ss3Option DiscardError { get; set; }

    public List<Ss3Value> Discards { get; } = [];

    public List<Ss3MeanSize> MeanSizes { get; } = [];

    public Ss3SampleRules? LengthRules { get; set; }

    public List<Ss3Sample> Lengths { get; } = [];

    public Ss3SampleRules? AgeRules { get; set; }

    public List<Ss3Sample> Ages { get; } = [];

    public List<Ss3SizesAtAge> SizesAtAge { get; } = [];
}

/// <param name="Place">Of its row.</param>
/// <param name="Amount">In the fleet's unit.</param>
/// <param name="Sd">Of its logarithm.</param>
internal sealed record Ss3Catch(Origin Place, double Amount, double Sd);

/// <summary>When an observation was made.</summary>
/// <param name="Place">Of its row.</param>
/// <param name="Year">Within the model's.</param>
/// <param name="Timing">The fraction of the year gone. Null sees the fish as the catch does.</param>
internal sealed record Ss3Time(Origin Place, int Year, double? Timing);

/// <summary>A value of an index or of discards, with its error as written.</summary>
internal sealed record Ss3Value(Ss3Time Time, double Value, double Error);

/// <summary>The fish that an observation is of.</summary>
internal enum Ss3Partition
{
    Whole,
    Discarded,
    Retained,
}

/// <summary>How a sample treats the sexes.</summary>
internal enum Ss3Sexes
{
    Pooled,
    Females,
    Males,

    /// <summary>Females and then males, as one distribution.</summary>
    Joint,
}

internal sealed record Ss3MeanSize(
    Ss3Time Time,
    Ss3Partition Partition,
    bool IsWeight,
    double Value,
    double Cv
);

/// <summary>A sample of lengths or ages. Its counts are the females' bins and then the males'.</summary>
internal sealed record Ss3Sample(
    Ss3Time Time,
    Ss3Sexes Sexes,
    Ss3Partition Partition,
    double Size,
    double[] Counts
)
{
    /// <summary>Of ages: the definition of ageing error, from 1.</summary>
    public int Reading { get; init; }

    /// <summary>Of ages: the first and last population bin that the fish came from, from 0. Null is all.</summary>
    public (int First, int Last)? LengthBins { get; init; }
}

/// <summary>Mean lengths or weights of the age bins, and the fish behind each, for females and then males.</summary>
internal sealed record Ss3SizesAtAge(
    Ss3Time Time,
    Ss3Sexes Sexes,
    Ss3Partition Partition,
    int Reading,
    bool AreWeights,
    double[] Means,
    double[] Counts
);

/// <summary>How a fleet's samples are binned and scored.</summary>
/// <param name="Place">Of its row.</param>
/// <param name="Tail">Each end is pooled until it holds more than this. Negative pools nothing.</param>
/// <param name="Added">To every proportion.</param>
/// <param name="PooledSexBins">In so many of the first bins, males are counted with the females.</param>
/// <param name="PooledTopBins">So many of the last bins are always folded into the one below.</param>
/// <param name="Likelihood">0 is multinomial, and 1 and 2 are Dirichlet-multinomial.</param>
/// <param name="Parameter">Which of the Dirichlet-multinomial's parameters it uses, from 1.</param>
/// <param name="LeastSize">No sample counts as smaller.</param>
internal sealed record Ss3SampleRules(
    Origin Place,
    double Tail,
    double Added,
    int PooledSexBins,
    int PooledTopBins,
    int Likelihood,
    int Parameter,
    double LeastSize
);
