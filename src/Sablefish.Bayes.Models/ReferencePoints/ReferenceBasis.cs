namespace Sablefish.Bayes.Models;

/// <summary>The years whose mean conditions an equilibrium or a projection has.</summary>
internal sealed record Windows
{
    /// <summary>Of natural mortality, weight and fecundity.</summary>
    public YearWindow Biology { get; init; } = YearWindow.LastYear;

    /// <summary>Of selectivity and retention.</summary>
    public YearWindow Selectivity { get; init; } = YearWindow.LastYear;

    /// <summary>Of the fisheries' shares. Null is the recent years.</summary>
    public YearWindow? Shares { get; init; }

    /// <summary>Their mean recruitment takes the place of the curve. Null keeps the curve.</summary>
    public YearWindow? Recruitment { get; init; }
}

/// <summary>What a model's reference points and projections rest on. By default, that is its last year.</summary>
internal sealed record ReferenceBasis
{
    public Windows Reference { get; init; } = new();

    public Windows Forecast { get; init; } = new();

    /// <summary>Whether the fisheries keep their shares of F, and not their shares of the landings.</summary>
    public bool SharesAreOfF { get; init; }

    /// <summary>Whether yield counts the released fish that die, as well as the landings.</summary>
    public bool YieldIsDeadCatch { get; init; }

    /// <summary>Whether equilibria have a curve through the B0 of the reference biology, in place of the curve that was fitted.</summary>
    public bool RescalesCurve { get; init; }

    public FMeasure F { get; init; } = new();

    /// <summary>The fleets, each with its share of the landings in the forecast's years, if those are stated.</summary>
    public Fleet[] Allocate(Fleet[] fleets, Frame frame)
    {
        Fleet[] fisheries = [.. fleets.Where(fleet => fleet.IsFishery)];
        double[] shares = FleetShares.OfLandings(fisheries, Forecast.Shares, frame).Values;
        return
        [
            .. fleets.Select(fleet =>
                fleet.IsFishery ? fleet with { Share = shares[Array.IndexOf(fisheries, fleet)] } : fleet
            ),
        ];
    }
}
