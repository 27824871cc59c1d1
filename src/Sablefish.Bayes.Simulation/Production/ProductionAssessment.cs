using Sablefish.Bayes.Simulation.Procedures;

namespace Sablefish.Bayes.Simulation.Production;

/// <summary>Fits the production model by Newton's method, each year from the solution of the year before.</summary>
internal sealed class ProductionAssessment : IterativeAssessment
{
    private const double ConvergedStep = 1e-8;

    // After the first, each fresh start follows an index: on a scale at which the highest harvest rate was this, and with an Umsy
    // of this many times the prior's mean.
    private static readonly (double PeakRate, double TimesUmsy)[] FurtherStarts =
    [
        .. from rate in (double[])[0.9, 0.6, 0.3, 0.1, 0.03]
        from times in (double[])[1, 0.3, 2]
        select (rate, times),
    ];

    private readonly ProductionSettings settings;
    private readonly IReadOnlyList<string> indices;
    private readonly BorderedBand system;
    private readonly double[] step,
        borderStep;
    private double[] logBiomass,
        trial;
    private double logUmsy,
        logMsy,
        trialUmsy,
        trialMsy;

    public ProductionAssessment(ProductionSettings settings, ProcedureData data)
        : base(settings)
    {
        this.settings = settings;
        indices = settings.IndicesUsed(data);
        Model = new(settings, indices.Count, data.Capacity);
        system = Model.CreateSystem(data.Capacity);
        logBiomass = new double[ProductionModel.Padded(data.Capacity)];
        trial = new double[logBiomass.Length];
        step = new double[data.Capacity];
        borderStep = new double[ProductionModel.FirstQ + indices.Count];
    }

    /// <summary>After a fit that did not fail, it stands at the optimum.</summary>
    public ProductionModel Model { get; }

    protected override int Starts => 1 + FurtherStarts.Length;

    protected override bool StartWarm()
    {
        if (Model.Forecast > 0)
            logBiomass[Model.Years] = Math.Log(Model.Forecast);
        return Model.Forecast > 0;
    }

    protected override void ReadNewYears(ProcedureData data)
    {
        int known = Model.Years;
        foreach (double landed in data.Landings(0)[known..])
            Model.AddYear(landed);
        for (int g = 0; g < indices.Count; g++)
        {
            ReadOnlySpan<double> index = data.Index(indices[g]);
            for (int t = Math.Max(known, settings.SkippedYears(data)); t < index.Length; t++)
                if (index[t] > 0)
                    Model.Observe(g, t, index[t]);
        }
    }

    protected override void StartCold(int start, ProcedureData data)
    {
        double[] biomass =
            start == 0 ? LevelStock() : StockAlongIndex(data, FurtherStarts[start - 1].PeakRate);
        double umsy = settings.Umsy.Mean * (start == 0 ? 1 : FurtherStarts[start - 1].TimesUmsy);
        double bmsy = start == 0 ? biomass[0] : biomass.Max() / 2;
        logUmsy = Math.Log(umsy);
        logMsy = Math.Log(bmsy * umsy);
        for (int t = 0; t < logBiomass.Length; t++)
            logBiomass[t] = trial[t] = Math.Log(biomass[Math.Min(t, biomass.Length - 1)]);
    }

    protected override double Evaluate() => Model.Evaluate(logUmsy, logMsy, logBiomass);

    protected override double FindStep()
    {
        // Gauss-Newton alone overshoots once the survey climbs, so it serves only where the Hessian is not positive definite.
        if (!Solve(curvature: true) && !Solve(curvature: false))
            return double.NaN;

        double longest = Math.Max(
            Math.Abs(borderStep[ProductionModel.U]),
            Math.Abs(borderStep[ProductionModel.Y])
        );
        foreach (double element in step.AsSpan(1, Model.Years - 1))
            longest = double.MaxNative(longest, Math.Abs(element));
        return longest <= ConvergedStep ? 0 : longest;
    }

    protected override double Try(double length)
    {
        for (int t = 1; t < Model.Years; t++)
            trial[t] = logBiomass[t] + length * step[t];
        (trialUmsy, trialMsy) = (
            logUmsy + length * borderStep[ProductionModel.U],
            logMsy + length * borderStep[ProductionModel.Y]
        );
        return Model.Evaluate(trialUmsy, trialMsy, trial);
    }

    protected override void Accept() =>
        (logUmsy, logMsy, logBiomass, trial) = (trialUmsy, trialMsy, trial, logBiomass);

    protected override bool Estimate(ProcedureData data, Span<StockEstimate> estimates)
    {
        var estimate = new StockEstimate(Model.Forecast, Bmsy: Model.Msy / Model.Umsy);
        if (settings.Status == ProductionStatus.Depletion)
            estimate = estimate with { Status = Model.Biomass[^1] / Model.Biomass[0] };
        estimates[0] = settings.Percentile == 0.5 ? estimate : estimate with { Error = ForecastError() };
        return settings.Percentile == 0.5 || double.IsFinite(estimates[0].Error);
    }

    // At the priors' means, unless so small a stock could not have given the landings.
    private double[] LevelStock() =>
        [Math.Max(settings.Msy.Mean / settings.Umsy.Mean, 2 * Model.Landings.ToArray().Max())];

    // In proportion to the index with most values. A year with none takes the last before it, or else the first.
    private double[] StockAlongIndex(ProcedureData data, double peakRate)
    {
        double[] index = indices
            .Select(name => data.Index(name).ToArray())
            .MaxBy(values => values.Count(value => value > 0))!;
        double last = index.FirstOrDefault(value => value > 0);
        double[] shape = Array.ConvertAll(index, value => last = value > 0 ? value : last);
        double scale =
            Model.Landings.ToArray().Zip(shape, (landed, level) => landed / level).Max() / peakRate;
        return Array.ConvertAll(shape, level => scale * level);
    }

    private bool Solve(bool curvature)
    {
        Model.Linearise(logBiomass, curvature, system);
        return system.Solve(first: 1, Model.Years, step, borderStep) && double.IsFinite(step[1]);
    }

    // The delta method: the root of g' H^-1 g, with H the Gauss-Newton matrix and g the gradient of the forecast.
    private double ForecastError()
    {
        double scale = Model.Linearise(logBiomass, curvature: false, system);
        (double byLast, double byBeforeLast, double byUmsy, double byMsy) = Model.ForecastGradient;
        int last = Model.Years - 1,
            right = borderStep.Length;
        for (int t = 1; t <= last; t++)
            system.Rows[t * system.Stride + right] =
                t == last ? byLast
                : t == last - 1 ? byBeforeLast
                : 0;
        for (int j = 0; j < right; j++)
            system.Corner(j)[right] =
                j == ProductionModel.U ? byUmsy
                : j == ProductionModel.Y ? byMsy
                : 0;
        return system.Solve(first: 1, Model.Years, step, borderStep)
            ? Math.Sqrt(
                scale
                    * (
                        byLast * step[last]
                        + byBeforeLast * step[last - 1]
                        + byUmsy * borderStep[ProductionModel.U]
                        + byMsy * borderStep[ProductionModel.Y]
                    )
            )
            : double.NaN;
    }
}
