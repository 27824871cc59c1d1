using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Models;

/// <summary>Normal deviations, one for each of some years or ages. The sampler integrates over them.</summary>
/// <param name="Deviations">A vector.</param>
/// <param name="Sd">Of their effects: σ.</param>
internal sealed record YearlyProcess(Parameter Deviations, Parameter Sd) : IPart
{
    /// <summary>Whether a deviation is in units of σ (non-centred), or is the effect itself.</summary>
    public bool IsStandardised { get; init; }

    /// <summary>Of each deviation with the one before it: ρ. At 1 they are a random walk from 0.</summary>
    public Parameter? Autocorrelation { get; init; }

    /// <summary>The prior mean of an effect, in units of σ² / 2. At -1, its exponential has a mean of 1.</summary>
    public double Mean { get; init; }

    /// <summary>By year, the share of half the variance, σ² / (2 (1 - ρ²)), that is taken off the effect. Null takes none.</summary>
    public Func<int, double>? BiasAdjustment { get; init; }

    /// <summary>For each deviation, its sd as a multiple of σ. Null is 1 for all.</summary>
    public double[]? SdMultiples { get; init; }

    /// <summary>How many times ln σ counts where σ is fixed, and it is a mere constant. Null is once for each deviation, as it must be otherwise.</summary>
    public double? ConstantCount { get; init; }

    /// <summary>Whether <see cref="ConstantCount"/> holds where σ is estimated too, as under a bias ramp. That suits only a mode.</summary>
    public bool AlwaysCountsSo { get; init; }

    /// <summary>Whether the first deviation has the variance at which the others settle, σ² / (1 - ρ²), and not σ².</summary>
    public bool IsStationary { get; init; }

    /// <summary>The posterior has no mass where a deviation is outside these.</summary>
    public ParameterRange? Bounds { get; init; }

    /// <summary>The indices of deviations whose mean is taken off each of them.</summary>
    public IReadOnlyList<int> SumToZero { get; init; } = [];

    /// <summary>Adds to the effects.</summary>
    public Covariate? Covariate { get; init; }

    /// <summary>Multiplies the negative log density.</summary>
    public double Weight { get; init; } = 1;

    public IEnumerable<Parameter> Parameters =>
        new[] { Sd, Autocorrelation, Covariate?.Slope, Deviations }.OfType<Parameter>();

    public bool Has(int index) => Deviations.Indices!.Contains(index);

    /// <summary>What a deviation is multiplied by to give its effect.</summary>
    public Var Unit(Recording recording) => IsStandardised ? recording.Value(Sd) : 1;

    /// <summary>A column with the deviation of each of these years or ages, or 0 where there is none.</summary>
    public Var Values(Recording recording, IReadOnlyList<int> indices)
    {
        if (Deviations.Indices is [])
            return new double[indices.Count, 1];
        List<int> own = [.. Deviations.Indices!];
        return Centred(recording)
            .Arrange(indices.Count, 1, (row, _) => own.IndexOf(indices[row]) is >= 0 and int i ? i : null);
    }

    /// <summary>A column with the effect in each of these years or ages. One that has no deviation has only its bias adjustment.</summary>
    public Var Effects(Recording recording, IReadOnlyList<int> indices)
    {
        Var effects = Unit(recording) * Values(recording, indices);
        if (IsStandardised && SdMultiples is { } multiples)
        {
            Dictionary<int, double> byIndex = Deviations.Indices!.Zip(multiples).ToDictionary();
            effects *= Matrices.Of(indices.Count, 1, (row, _) => byIndex.GetValueOrDefault(indices[row]));
        }

        if (Covariate is not null)
            effects += Covariate.Effects(recording, indices);
        if (BiasAdjustment is null)
            return effects;
        Var rho = Autocorrelation is null ? 0 : recording.Value(Autocorrelation);
        Var halfVariance = Square(recording.Value(Sd)) / (2 * (1 - Square(rho)));
        return effects
            - halfVariance * Matrices.Of(indices.Count, 1, (row, _) => BiasAdjustment(indices[row]));
    }

    /// <summary>Adds the density of the deviations, given σ and ρ, to the term that they name. It counts once, however many parts share them.</summary>
    public void AddPrior(Recording recording)
    {
        int count = Deviations.Indices!.Count;
        if (count == 0 || !recording.IsFirstUseOf(Deviations))
            return;

        Var sigma = recording.Value(Sd);
        Var sds = SdMultiples is null ? sigma : sigma * SdMultiples;
        Var deviations = Centred(recording);
        Var residuals = IsStandardised ? deviations : deviations / sds;
        if (Mean != 0)
            residuals -= Mean / 2 * sds;
        Var rho = Autocorrelation is null ? 0 : recording.Value(Autocorrelation);
        if (Autocorrelation is not null)
            residuals -= rho * residuals.Arrange(1, count, (_, i) => i > 0 ? i - 1 : null);

        double logSds = recording.Parameters[Sd].IsFixed || AlwaysCountsSo ? ConstantCount ?? count : count;
        Var normaliser = IsStandardised || logSds == 0 ? 0 : logSds * Log(sigma);
        if (IsStationary && Autocorrelation is not null)
            normaliser -= 0.5 * (Square(rho * residuals[0]) + Log(1 - Square(rho)));

        // Nothing else depends on the mean that was taken off, so this holds it near 0, and at 0 in a mode.
        if (SumToZero.Count > 0)
            normaliser += 0.5 * Square(Sum(IsSummed() * recording.Value(Deviations)));
        if (Bounds is { } bounds)
            recording.Forbid(Sum(Max(deviations - bounds.Upper, 0) + Max(bounds.Lower - deviations, 0)));
        recording.AddProcess(
            Deviations.Term ?? Deviations.Name,
            Weight * (0.5 * SumOfSquares(residuals) + normaliser),
            new(Deviations, deviations, [sigma, rho], (player, random) =>
                Draw(player.Read(sigma)[0], player.Read(rho)[0], random)
            )
        );
    }

    private Var IsSummed() =>
        Deviations.Indices!.Select(index => SumToZero.Contains(index) ? 1.0 : 0).ToArray();

    private Var Centred(Recording recording)
    {
        Var deviations = recording.Value(Deviations);
        return SumToZero.Count == 0
            ? deviations
            : deviations - IsSummed() * (Sum(IsSummed() * deviations) / SumToZero.Count);
    }

    private double[] Draw(double sigma, double rho, RandomStream random)
    {
        double[] deviations = new double[Deviations.Indices!.Count];
        double residual = 0;
        for (int i = 0; i < deviations.Length; i++)
        {
            double sd = sigma * (SdMultiples?[i] ?? 1);
            residual = rho * residual + random.Normal();
            if (i == 0 && IsStationary)
                residual /= Math.Sqrt(1 - rho * rho);
            deviations[i] = (residual + Mean / 2 * sd) * (IsStandardised ? 1 : sd);
        }
        return deviations;
    }
}
