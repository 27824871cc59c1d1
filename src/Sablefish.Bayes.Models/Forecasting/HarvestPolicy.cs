using MathNet.Numerics.RootFinding;

namespace Sablefish.Bayes.Models.Forecasting;

/// <summary>The spawning biomass that a rule divides the stock's by.</summary>
internal enum StatusAnchor
{
    /// <summary>The unfished equilibrium of the reference points.</summary>
    Unfished,

    /// <summary>That of the recruitment curve, which has the first year's biology.</summary>
    B0,
    Bmsy,
}

/// <summary>One draw's reference points for a rule. Each F is the sum of the fisheries'.</summary>
internal sealed record PolicyPoints(double Anchor, double TargetF, double LimitF);

/// <summary>A rule that sets F from the stock's status, such as 40-10 or Alaska's Tier 3. Advice and the closed loop both apply it.</summary>
/// <param name="Target">The F of the catch, when the stock is healthy.</param>
/// <param name="Limit">The F of the overfishing limit.</param>
internal sealed record HarvestPolicy(TargetF Target, TargetF Limit)
{
    public const double UsualMaxF = 3;

    /// <summary>Null fishes at the target whatever the status.</summary>
    public Ramp? Ramp { get; init; }

    public StatusAnchor Anchor { get; init; }

    /// <summary>As in Tier 3, whose limit falls with the stock as its target does, and whose biomasses are those of mean recruitment.</summary>
    public bool IsTier3 { get; init; }

    public CatchBuffer Buffer { get; init; } = new();

    /// <summary>Caps the target and the limit, and the F at which a fishery tries for a quota.</summary>
    public double MaxF { get; init; } = UsualMaxF;

    /// <summary>Says why it cannot be applied to a model, or returns null if it can.</summary>
    public string? FaultWith(ModelParts parts)
    {
        bool hasCurve = parts.Recruitment.Steepness is not null;
        if (!hasCurve && (Anchor == StatusAnchor.Bmsy || Target.Source == FSource.Msy))
            return "the model's recruitment does not depend on its spawners, so it has no MSY. Base the rule on a share of SPR";
        if (IsTier3 && hasCurve && parts.Basis.Reference.Recruitment is null)
            return "Tier 3 takes B40% from the mean recruitment of some years. State them in model.reference.recruitment_years";
        return null;
    }

    /// <summary>Any of them is NaN if its search fails.</summary>
    /// <exception cref="InvalidModelException">It does not suit the model.</exception>
    public PolicyPoints PointsOf(Forecaster forecaster, ForecastStock stock)
    {
        if (FaultWith(forecaster.Parts) is { } fault)
            throw new InvalidModelException($"{fault}.");
        ReferenceEquilibria equilibria = forecaster.Equilibria;
        double anchor = Anchor switch
        {
            StatusAnchor.Unfished => equilibria.Unfished(stock.Reference).SpawningBiomass,
            StatusAnchor.B0 => stock.Conditions.Rates.B0,
            _ => equilibria.Msy(stock.Reference).SpawningBiomass,
        };
        double target = Target.Total(equilibria, stock);
        double limit = Limit == Target ? target : Limit.Total(equilibria, stock);
        return new(anchor, Math.Min(target, MaxF), Math.Min(limit, MaxF));
    }

    /// <summary>The forecaster's open year at the overfishing limit.</summary>
    public YearCatch Overfishing(Forecaster year, PolicyPoints points) =>
        IsTier3 ? Ramped(year, points.LimitF, points.Anchor) : year.AtTotal(points.LimitF);

    /// <summary>The forecaster's open year under the rule.</summary>
    /// <param name="year">With the year open.</param>
    /// <param name="points">Of its stock.</param>
    /// <param name="buffer">That year's.</param>
    /// <param name="known">By fishery, any catch that is settled already. The rule serves the other fisheries.</param>
    public YearCatch Allowed(
        Forecaster year,
        PolicyPoints points,
        double buffer,
        IReadOnlyList<Quota?>? known = null
    )
    {
        YearCatch allowed = Ramped(year, (Buffer.IsOnF ? buffer : 1) * points.TargetF, points.Anchor);
        if (known is not null)
            allowed = year.Taking(known, MaxF, allowed.F);
        if (Buffer.IsOnF || buffer == 1)
            return allowed;
        return year.Taking(
            [.. allowed.Dead.Select((dead, g) => known?[g] ?? new Quota(buffer * dead, IsDead: true))],
            MaxF
        );
    }

    private YearCatch Ramped(Forecaster year, double fullF, double anchor)
    {
        YearCatch full = year.AtTotal(fullF);
        if (Ramp is not { } ramp)
            return full;
        double share = ramp.At(full.SpawningBiomass / anchor);

        // Where fish spawn within the year, F bears on the status that sets it. The share lies between this one and 1.
        if (share < 1 && year.Parts.Biology.SpawningTime > 0)
        {
            double Gap(double tried) => ramp.At(year.AtTotal(tried * fullF).SpawningBiomass / anchor) - tried;
            if (Gap(share) > 0)
                share = Brent.FindRoot(Gap, share, 1, accuracy: 1e-10, maxIterations: 200);
        }
        return share == 1 ? full : year.AtTotal(share * fullF);
    }
}
