namespace Sablefish.Bayes.Models.Bc;

internal enum FleetKind
{
    Fishery,
    Survey,
}

internal enum CatchabilityKind
{
    Constant,
    RandomWalk,
}

/// <summary>The lengths at which 50% and 95% of caught fish reach the age samples.</summary>
internal sealed record Reporting(double Length50, double Length95);

/// <summary>One fishery or survey. Its selectivity is over length.</summary>
internal sealed record FleetSettings(string Name, FleetKind Kind, SelectivityChoice Selectivity)
{
    public const double UsualCatchSd = 0.01;

    private static readonly CompositionChoice PapersLikelihood = new(LogisticNormal.Kind, Priors: []);

    private static readonly SelectivityChoice PapersSurveys = new(
        LogisticRise.Shape.WithLowerBound("beta", 2.5),
        [new NormalPrior(52, 100), new NormalPrior(9.97, 100)]
    );

    /// <summary>The fleets of BC Sablefish (Johnson et al. 2025).</summary>
    public static IReadOnlyList<FleetSettings> Sablefish { get; } =
    [
        new(
            "trap",
            FleetKind.Fishery,
            new(NormalDome.Shape, [new NormalPrior(62.83, 0.186), new NormalPrior(4, 0.649)])
        )
        {
            Reporting = new(65, 55),
            ReleaseMortality = 0.16,
            Catchability = CatchabilityKind.RandomWalk,
            Allocation = 0.42,
        },
        new(
            "hook",
            FleetKind.Fishery,
            new(NormalDome.Shape, [new NormalPrior(63.73, 0.1), new NormalPrior(4, 0.1)])
        )
        {
            ReleaseMortality = 0.35,
            Allocation = 0.48,
        },
        new(
            "trawl",
            FleetKind.Fishery,
            new(GammaDome.Shape, [new NormalPrior(32.5, 3.25), new NormalPrior(1, 0.1)])
        )
        {
            ReleaseMortality = 1.6,
            CatchSd = 0.1,
            ReleaseSd = 0.1,
            Allocation = 0.10,
        },
        new("std", FleetKind.Survey, PapersSurveys)
        {
            Timing = 0.75,
            Catchability = CatchabilityKind.RandomWalk,
        },
        new("strs", FleetKind.Survey, PapersSurveys) { Timing = 0.75 },
    ];

    /// <summary>Null reports all fish.</summary>
    public Reporting? Reporting { get; init; }

    /// <summary>The fraction of the year gone when its index and samples are taken.</summary>
    public double Timing { get; init; } = 0.5;

    /// <summary>Multiplies fishing mortality on released fish.</summary>
    public double ReleaseMortality { get; init; }

    /// <summary>The sd of ln landings.</summary>
    public double CatchSd { get; init; } = UsualCatchSd;

    /// <summary>The sd of ln releases. Null estimates it.</summary>
    public double? ReleaseSd { get; init; }

    public CatchabilityKind Catchability { get; init; }

    /// <summary>A fishery's share of future landings, before the shares are scaled to sum to 1. Null is its recent share.</summary>
    public double? Allocation { get; init; }

    /// <summary>Fish that are read as younger are left out of its samples. Null leaves out none.</summary>
    public int? FirstFittedAge { get; init; }

    /// <summary>So too those read as older, which then make no plus group.</summary>
    public int? LastFittedAge { get; init; }

    public double IndexWeight { get; init; } = 1;

    public double AgeWeight { get; init; } = 1;

    public double LengthWeight { get; init; } = 1;

    /// <summary>Whether each value of its index has the sd that its stated CV gives, in place of one estimated for all.</summary>
    public bool IndexCv { get; init; }

    /// <summary>Of an sd that is added in quadrature to the stated ones. Null adds none.</summary>
    public Prior? ExtraSd { get; init; }

    public CompositionChoice AgeLikelihood { get; init; } = PapersLikelihood;

    public CompositionChoice LengthLikelihood { get; init; } = PapersLikelihood;

    /// <summary>Of a fishery's constant F before the first year. Null is none.</summary>
    public Prior? InitialF { get; init; }
}
