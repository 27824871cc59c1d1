namespace Sablefish.Bayes.Models;

/// <summary>The stock as one fleet meets it. Each array has a row for each year, or one row for all.</summary>
internal sealed record FleetView(Var Numbers, Var Z, Var Exposed)
{
    public required Var Selectivity { get; init; }

    /// <summary>On the grid of lengths, if its selectivity is by length.</summary>
    public Var? SelectivityAtLength { get; init; }

    /// <summary>The share of the selected fish that is in the landings.</summary>
    public required Var Kept { get; init; }

    public required Var Weight { get; init; }

    /// <summary>Of the model, for what else a sample depends on, such as growth.</summary>
    public Recording? Recording { get; init; }
}

/// <summary>Which fish an index or a sample sees.</summary>
/// <param name="Fleet">Whose selectivity applies.</param>
/// <param name="Timing">The fraction of the year gone. Null sees the fish as the catch does, over the whole year.</param>
internal sealed record SamplingDesign(string Fleet, double? Timing)
{
    /// <summary>Whether it sees only the fish that are landed.</summary>
    public bool LandedOnly { get; init; }

    /// <summary>By age and sex, the share of the selected fish that it counts. Null counts them all.</summary>
    public double[]? Counted { get; init; }

    /// <summary>The numbers that are there to be selected.</summary>
    public Var Present(FleetView view)
    {
        Var present = Timing switch
        {
            null => view.Exposed,
            0 => view.Numbers,
            double fraction => Cohorts.Survivors(view.Numbers, view.Z, fraction),
        };
        if (Counted is not null)
            present *= Counted;
        return LandedOnly ? present * view.Kept : present;
    }

    public Var Seen(FleetView view) => Present(view) * view.Selectivity;
}
