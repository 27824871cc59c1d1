namespace Sablefish.Bayes.Models.Bc2009;

/// <summary>How a fleet's index follows its vulnerable biomass: its mean is the catchability times the biomass to the power.</summary>
internal sealed record IndexScale(double Catchability, double Power);

/// <summary>The stock at one parameter point, in tonnes and fish. Arrays by year run from the first to the one after the last.</summary>
internal sealed record Bc2009Stock
{
    public required double B0 { get; init; }

    public required double Steepness { get; init; }

    /// <summary>By year and age. The last year's recruits have a deviation of 0.</summary>
    public required double[][] Numbers { get; init; }

    public required double[] SpawningBiomass { get; init; }

    /// <summary>That of the reference fleet.</summary>
    public required double[] VulnerableBiomass { get; init; }

    /// <summary>That of the last year's recruits, which the next follows if they are autocorrelated.</summary>
    public required double LastDeviation { get; init; }

    /// <summary>By fleet; null for one with no index.</summary>
    public required IndexScale?[] Indices { get; init; }

    public required Bc2009Yield Msy { get; init; }

    /// <summary>Whether the stock could give every year's catch.</summary>
    public required bool BearsCatch { get; init; }

    public double R0 => Numbers[0][0];

    public double Bmsy => B0 * Msy.SpawningBiomass;
}

/// <summary>Runs the history at a parameter point, for one thread.</summary>
internal sealed class Bc2009StockReader(Bc2009Layout layout, Bc2009Objective model)
{
    private readonly TapePlayer player = Tape.ForValues(
            [model.Point],
            [
                model.B0,
                model.Steepness,
                model.Numbers,
                model.SpawningBiomass,
                model.VulnerableBiomass,
                model.Deviations,
                model.Shortfall,
                .. model
                    .Indices.OfType<Bc2009IndexFit>()
                    .SelectMany(fit => (Var[])[fit.MeanCatchability, fit.Power]),
            ]
        )
        .CreatePlayer();

    public Bc2009Equilibrium Equilibrium { get; } = new(layout);

    public Bc2009Stock Read(ReadOnlySpan<double> point)
    {
        player.Set(model.Point, point);
        player.Forward();
        double Scalar(Var value) => player.Row(value).Span[0];
        return new()
        {
            B0 = Scalar(model.B0),
            Steepness = Scalar(model.Steepness),
            Numbers = [.. player.Rows(model.Numbers).Select(row => row.ToArray())],
            SpawningBiomass = player.Read(model.SpawningBiomass),
            VulnerableBiomass =
            [
                .. player
                    .Rows(model.VulnerableBiomass)
                    .Select(row => row.Span[layout.Settings.ReferenceFleet]),
            ],
            LastDeviation = player.Row(model.Deviations, layout.Years - 2).Span[0],
            Indices =
            [
                .. model.Indices.Select(fit =>
                    fit is null ? null : new IndexScale(Scalar(fit.MeanCatchability), Scalar(fit.Power))
                ),
            ],
            Msy = Equilibrium.MaximumYield(Scalar(model.Steepness)),
            BearsCatch = Scalar(model.Shortfall) == 0,
        };
    }
}
