namespace Sablefish.Bayes.Models.Nsei;

internal enum NseiPreset
{
    /// <summary>A proper posterior.</summary>
    Base,

    /// <summary>The paper's objective: recruitment penalised twice over and about +sigma²/2, with no prior on sigma or the means.</summary>
    Published,
}

internal enum NseiCatchEquation
{
    /// <summary>Landings are the retained share of the deaths from fishing, which counts retention twice.</summary>
    Paper,

    /// <summary>Landed and dead released fish add up to the deaths from fishing.</summary>
    Balanced,
}

/// <summary>The fish that the fishery's index, the mark-recapture index and the harvest rate are of.</summary>
internal enum NseiExploitable
{
    /// <summary>All that the gear selects, as in the paper.</summary>
    Selected,

    /// <summary>Those of them that would be kept, as in the authors' assessment of 2020.</summary>
    Retained,
}

/// <summary>The mortality before spawning in the unfished spawning biomass per recruit.</summary>
internal enum SprUnfished
{
    /// <summary>Terminal in the published preset, and otherwise unfished.</summary>
    Auto,

    Unfished,

    /// <summary>The last year's, fishing included.</summary>
    Terminal,
}

/// <summary>When things happen, as fractions of the year.</summary>
internal sealed record NseiTiming(
    double Spawning = 2.0 / 12,
    double Survey = 7.0 / 12,
    double Fishery = 8.0 / 12
);

/// <summary>Priors, each on the logarithm that is its parameter.</summary>
internal sealed record NseiPriors
{
    public NormalPrior LogQFishery { get; init; } = new(-16, 1);

    public NormalPrior LogQSurvey { get; init; } = new(-17, 1);

    public NormalPrior LogQMarkRecapture { get; init; } = new(0, 0.01);

    public NormalPrior LogRMean { get; init; } = new(13.5, 2);

    public NormalPrior LogNInit { get; init; } = new(13.5, 2);

    public NormalPrior LogFMean { get; init; } = new(-3, 2);

    public NormalPrior FDeviation { get; init; } = new(0, Math.Sqrt(5));

    public NormalPrior LogSigmaR { get; init; } = new(Math.Log(0.75), 0.5);

    public NormalPrior LogM { get; init; } = new(Math.Log(0.1), 0.1);

    public NormalPrior LogTheta { get; init; } = new(0, 2);

    /// <summary>On its natural scale, where recruitment has a curve.</summary>
    public Prior? Steepness { get; init; }
}

/// <summary>Everything that defines one NSEI model but its data.</summary>
internal sealed record NseiSettings
{
    /// <summary>Whether the stock is NSEI Sablefish, whose values these defaults are.</summary>
    public bool IsSablefish { get; init; } = true;

    public NseiPreset Preset { get; init; }

    /// <summary>Data after this year are dropped. Null is the last year of the catch.</summary>
    public int? LastYear { get; init; }

    /// <summary>Natural mortality, unless it is estimated.</summary>
    public double M { get; init; } = 0.1;

    public bool EstimateM { get; init; }

    /// <summary>Null estimates it.</summary>
    public double? SigmaR { get; init; }

    /// <summary>The share of released fish that die.</summary>
    public double DiscardMortality { get; init; } = 0.16;

    /// <summary>Years added to the age at 50% of every selectivity.</summary>
    public double Age50Shift { get; init; }

    /// <summary>Added to observations and predictions before their logarithms are taken.</summary>
    public double SmallConstant { get; init; } = 1e-5;

    public NseiCatchEquation CatchEquation { get; init; }

    public NseiExploitable Exploitable { get; init; }

    public StockRecruitShape RecruitmentCurve { get; init; } = MeanRecruitment.Shape;

    public CompositionChoice AgeLikelihood { get; init; } = new(CountsAsRead.Multinomial, []);

    public CompositionChoice LengthLikelihood { get; init; } = new(CountsAsRead.Multinomial, []);

    /// <summary>By fleet, the curves that take the place of the data's.</summary>
    public IReadOnlyDictionary<string, SelectivityChoice> Selectivities { get; init; } =
        new Dictionary<string, SelectivityChoice>();

    public SprUnfished SprUnfished { get; init; }

    public NseiTiming Timing { get; init; } = new();

    public NseiPriors Priors { get; init; } = new();

    /// <summary>By component, such as <c>index_survey</c>. One that is not listed has a weight of 1.</summary>
    public IReadOnlyDictionary<string, double> Weights { get; init; } = new Dictionary<string, double>();

    /// <summary>Values of an index that are not fitted.</summary>
    public IReadOnlyList<(string Fleet, int Year)> DroppedIndices { get; init; } = [];

    /// <summary>Parameters held at a value, by name. Their prior terms still count.</summary>
    public IReadOnlyDictionary<string, double> Fixed { get; init; } = new Dictionary<string, double>();

    /// <summary>See <see cref="ParameterChoices.Priors"/>.</summary>
    public IReadOnlyDictionary<string, Prior> FurtherPriors { get; init; } = new Dictionary<string, Prior>();

    /// <summary>Whether the unfished spawning biomass per recruit has the last year's mortality before spawning.</summary>
    public bool HasTerminalSpr =>
        SprUnfished == SprUnfished.Terminal
        || SprUnfished == SprUnfished.Auto && Preset == NseiPreset.Published;

    /// <summary>The names that weights are given under.</summary>
    public static IReadOnlyList<string> Components { get; } =
    [
        "catch",
        .. NseiFleets.All.Select(fleet => $"index_{fleet}"),
        .. NseiFleets.Sampled.Select(fleet => $"age_{fleet}"),
        .. NseiFleets.Sampled.SelectMany(fleet => new[] { $"length_{fleet}_male", $"length_{fleet}_female" }),
    ];
}
