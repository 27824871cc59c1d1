namespace Sablefish.Bayes.Simulation.Procedures;

/// <summary>A stage after the control rule, which may alter the limit that it proposes.</summary>
internal abstract record ChangeLimit
{
    /// <summary>Whether its result depends on the limit of the year before.</summary>
    public virtual bool NeedsPrevious => true;

    /// <summary>What it does, for the steps of the advice.</summary>
    public abstract string Describe();

    public abstract double Apply(double proposed, ProcedureData data, int region);
}

/// <summary>Small rises are not taken; every fall is. With no previous limit it does nothing.</summary>
internal sealed record MinRise(double Tonnes) : ChangeLimit
{
    public override string Describe() => FormattableString.Invariant($"no rise under {Tonnes} t");

    public override double Apply(double proposed, ProcedureData data, int region)
    {
        double previous = data.PreviousLimits[region];
        return proposed > previous && proposed - previous < Tonnes ? previous : proposed;
    }
}

/// <summary>Caps the change from the previous limit, or from the last landings if there is none. Null years is every year.</summary>
internal sealed record MaxChange(double Share, int? Years = null) : ChangeLimit
{
    public override string Describe() => FormattableString.Invariant($"no change over {100 * Share:0.##}%");

    public override double Apply(double proposed, ProcedureData data, int region)
    {
        if (data.SimulatedYears >= Years)
            return proposed;
        double previous = StandingLimit.Of(data, region);

        // A share of nothing would keep a closed fishery closed for good.
        return previous > 0 ? Math.Clamp(proposed, (1 - Share) * previous, (1 + Share) * previous) : proposed;
    }
}

/// <summary>A weighted mean of the proposal and the previous limit, or the last landings if there is none.</summary>
internal sealed record Smoothing(double Weight) : ChangeLimit
{
    public override string Describe() =>
        FormattableString.Invariant($"a weight of {Weight} on the previous limit");

    public override double Apply(double proposed, ProcedureData data, int region) =>
        Weight * StandingLimit.Of(data, region) + (1 - Weight) * proposed;
}

/// <summary>Takes one share of a rise from the previous limit, and another of a fall. With no limit, it starts from the last landings.</summary>
internal sealed record SlowUpFastDown(double Up, double Down) : ChangeLimit
{
    public override string Describe() =>
        FormattableString.Invariant($"{100 * Up:0.##}% of a rise or {100 * Down:0.##}% of a fall");

    public override double Apply(double proposed, ProcedureData data, int region)
    {
        double previous = StandingLimit.Of(data, region);
        return previous + (proposed > previous ? Up : Down) * (proposed - previous);
    }
}

internal sealed record Floor(double Tonnes) : ChangeLimit
{
    public override bool NeedsPrevious => false;

    public override string Describe() => FormattableString.Invariant($"at least {Tonnes} t");

    public override double Apply(double proposed, ProcedureData data, int region) =>
        Math.Max(proposed, Tonnes);
}

internal static class StandingLimit
{
    /// <summary>Last year's limit, or its landings if no limit is known.</summary>
    public static double Of(ProcedureData data, int region) =>
        double.IsNaN(data.PreviousLimits[region]) ? data.Landings(region)[^1] : data.PreviousLimits[region];
}
