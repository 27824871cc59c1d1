namespace Sablefish.Bayes.Models;

/// <summary>An index at one point: its catchability in its last year, its residual sd, and the power of biomass in it.</summary>
internal sealed record IndexEstimate(double Catchability, double Sd, double Power = 1);

/// <summary>The stock at one point, in the model's units. Arrays by year start at the first.</summary>
internal sealed record FittedStock
{
    /// <summary>The unconstrained parameters that it was read at.</summary>
    public double[] Point { get; init; } = [];

    /// <summary>Those that it is projected with: at first the forecast's, which a scenario may then change.</summary>
    public required RateValues Rates { get; init; }

    /// <summary>As the model has them for its reference points.</summary>
    public required Conditions Reference { get; init; }

    /// <summary>As the model has them for the years to come.</summary>
    public required Conditions Forecast { get; init; }

    public required YearClassOutlook YearClasses { get; init; }

    public double SigmaR => YearClasses.Sd;

    /// <summary>By age and sex, at the start of the year after the last.</summary>
    public required double[] FinalNumbers { get; init; }

    /// <summary>By age and sex, at the end of the last year.</summary>
    public required double[] FinalSurvivors { get; init; }

    /// <summary>To the year after the last; so too the two that follow.</summary>
    public required double[] SpawningBiomass { get; init; }

    public required double[] Recruitment { get; init; }

    /// <summary>Recruitment as a multiple of the curve.</summary>
    public required double[] Strengths { get; init; }

    public required double[] ExploitableBiomass { get; init; }

    public required double[] HarvestRate { get; init; }

    /// <summary>By year and fishery; so too the landings and releases.</summary>
    public required double[][] F { get; init; }

    public required double[][] Landings { get; init; }

    public required double[][] Releases { get; init; }

    /// <summary>By fleet, for those that have an index.</summary>
    public required IReadOnlyDictionary<string, IndexEstimate> Indices { get; init; }

    /// <summary>NaN where recruitment has no curve.</summary>
    public required Equilibrium Msy { get; init; }
}
