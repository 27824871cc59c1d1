using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Forecasting;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Sampling.Algebra;
using Sablefish.Bayes.Sampling.Optimisation;
using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Simulation.Monitoring;
using Sablefish.Bayes.Simulation.Procedures;

namespace Sablefish.Bayes.Simulation.Refit;

/// <summary>
/// Fits a model in each year that it is due, in one replicate. The model is made anew from the data each time, since they decide its
/// form too: the bins of each sample, and the years in which a fishery has an F.
/// </summary>
internal sealed class RefitAssessment(RefitSettings settings, RefitModel refit) : IAssessment
{
    private WarmSearch? search;

    // That of any year's model serves them all.
    private Forecaster? forecaster;

    // False once the search has stalled, which spoils its curvature.
    private bool isWarm;

    /// <summary>The model of the latest fit that converged, and its mode.</summary>
    public (AgeStructuredModel Model, double[] Mode)? Latest { get; private set; }

    public FitOutcome Assess(ProcedureData data, Span<StockEstimate> estimates)
    {
        int simulated = data.Years - data.RealYears;
        if (simulated % settings.Every != 0)
            return new(FitStatus.NotDue, Iterations: 0);

        AgeStructuredModel model =
            simulated == 0 ? refit.Real.Model : refit.Through(data.LastYear, Simulated(data));
        SamplingTarget target = model.Target(refit.Name);
        FitStatus status = FitStatus.Converged;
        double[]? mode =
            simulated == 0 ? Take(refit.FirstFit(), target)
            : isWarm ? search!.Climb(target)
            : null;
        int steps = search?.Steps ?? 0;
        if (mode is null && simulated > 0)
        {
            status = FitStatus.Restarted;
            mode = Take(WithNewCurvature(target) ?? refit.SearchAfresh(model), target);
        }

        if (mode is null || model.FaultOfMode(mode) is not null)
            return new(FitStatus.Failed, steps);

        StockEstimate estimate = Estimate(model, mode);
        if (settings.NeedsError)
            estimate = estimate with { Error = estimate.Biomass * LogSd(model, target, mode) };
        if (!double.IsFinite(estimate.Status) || (settings.NeedsError && !double.IsFinite(estimate.Error)))
            return new(FitStatus.Failed, steps);

        estimates[0] = estimate;
        Latest = (model, mode);
        return new(status, steps);
    }

    private SimulatedRows Simulated(ProcedureData data) =>
        ((AgeStructuredPopulation)data.Population!).Collected.Known(settings.Lag, settings.SampleLag);

    /// <summary>Goes on with a search that stands at this target's mode, if there is one, and returns that mode.</summary>
    private double[]? Take(WarmSearch? found, SamplingTarget target)
    {
        isWarm = found is not null;
        search = found ?? search;
        return found?.StartOf(target);
    }

    private WarmSearch? WithNewCurvature(SamplingTarget target)
    {
        double[] start = search?.StartOf(target) ?? target.Start;
        Summit summit = Summit.Climb(target.CreateDensity(), start, CancellationToken.None);
        return summit.IsMode ? new(target.ParameterNames, summit.Position, summit.Curvature.Factor) : null;
    }

    /// <summary>The standard error of the logarithm of next year's spawning biomass.</summary>
    private double LogSd(AgeStructuredModel model, SamplingTarget target, double[] mode)
    {
        RecordedModel objective = model.Objective;
        double[] slopes = new double[mode.Length];
        Tape.ForGradient(objective.Point, Functions.Log(objective.History.SpawningBiomass[^1..]))
            .CreatePlayer()
            .Evaluate(mode, slopes);
        return Math.Sqrt(search!.Variance(target, slopes));
    }

    private StockEstimate Estimate(AgeStructuredModel model, double[] mode)
    {
        StockReader reader = model.CreateStockReader();
        FittedStock stock = reader.Read(mode);
        Equilibrium target = refit.ProxySpr is double share
            ? reader.Equilibria.AtSpr(stock.Reference, share)
            : stock.Msy;

        double tonnes = model.Parts.Units.Tonnes;
        double exploitable = Vectors.Dot(stock.FinalNumbers, stock.Rates[nameof(YearRates.Exploitable)]);
        return new(tonnes * exploitable, tonnes * target.SpawningBiomass)
        {
            SpawningBiomass = tonnes * stock.SpawningBiomass[^1],
            Status = stock.SpawningBiomass[^1] / target.SpawningBiomass,
            Forecast = new(forecaster ??= new(model.Objective), ForecastStock.Of(stock, model.LastYear)),
        };
    }
}
