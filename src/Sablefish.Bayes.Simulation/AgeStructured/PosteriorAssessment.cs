using System.Text.Json.Serialization;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Forecasting;
using Sablefish.Bayes.Simulation.Procedures;

namespace Sablefish.Bayes.Simulation.AgeStructured;

/// <summary>
/// The fitted model itself. Advice comes from its draws. In the loop it is not fitted again: the estimate is the true stock times an
/// error, which starts as the run's own error about that draw.
/// </summary>
internal sealed record PosteriorAssessment : AssessmentSettings
{
    public PosteriorAssessment() => RunQuantity = StatusInYear.Biomass;

    /// <summary>Of the logarithm of the error, in the long run. Null is <see cref="RunLogSd"/>, and at 0 there is no error at all.</summary>
    public double? ErrorSd { get; init; }

    public double Autocorrelation { get; init; } = 0.7;

    /// <summary>The latest year of the run's spawning biomass, which <see cref="AssessmentSettings.RunEstimate"/> is of.</summary>
    [JsonIgnore]
    public int RunYear { get; init; }

    /// <summary>The sd of its logarithm.</summary>
    [JsonIgnore]
    public double RunLogSd { get; init; } = double.NaN;

    public override bool HasForecast => true;

    public override IAssessment Start(ProcedureData data) => new Estimates(this);

    public override string? FaultWith(ProcedureData data) => null;

    private sealed class Estimates(PosteriorAssessment settings) : IAssessment
    {
        private readonly double sd = settings.ErrorSd ?? settings.RunLogSd;
        private double[]? logErrors;
        private ForecastStock? truth;

        public FitOutcome Assess(ProcedureData data, Span<StockEstimate> estimates)
        {
            estimates[0] = StockEstimate.None;
            if (data.Population is AgeStructuredPopulation population)
                estimates[0] = Estimate(data, population);
            return new(FitStatus.NotFitted, Iterations: 0);
        }

        /// <summary>Rates and reference points are the draw's as it was fitted, so that a scenario's changes go unnoticed.</summary>
        private StockEstimate Estimate(ProcedureData data, AgeStructuredPopulation population)
        {
            AgeStructuredModel model = population.Fitted;
            truth ??= ForecastStock.Of(population.Stock, model.LastYear);
            int passed = data.LastYear + 1 - truth.Year;
            truth = truth with
            {
                Year = data.LastYear + 1,
                Survivors = population.Survivors.ToArray(),
                SpawningBiomass =
                [
                    .. truth.SpawningBiomass,
                    .. Enumerable.Repeat(population.SpawningBiomass, passed),
                ],

                // What the last fitted year class says of later ones fades, and later ones are not known.
                YearClasses =
                    passed > 0
                        ? truth.YearClasses with
                        {
                            Carried = 0,
                            CarriedVariance = 0,
                        }
                        : truth.YearClasses,
            };

            double drawn = population.Stock.SpawningBiomass[settings.RunYear - model.FirstYear];
            logErrors ??= EstimateErrors.Logs(
                population.Noise,
                data.Capacity - data.RealYears,
                first: sd > 0 ? Math.Log(settings.RunEstimate / drawn) : 0,
                sd,
                settings.Autocorrelation
            );
            double error = Math.Exp(logErrors[data.SimulatedYears]);
            ForecastStock seen = truth with
            {
                Survivors = [.. truth.Survivors.Select(numbers => error * numbers)],
                SpawningBiomass = [.. truth.SpawningBiomass.Select(biomass => error * biomass)],
            };

            Forecaster forecaster = population.Tool(_ => new Forecaster(model.Objective));
            forecaster.Open(seen);
            double biomass = model.Parts.Units.Tonnes * forecaster.SummaryBiomass;
            return new(biomass, Bmsy: double.NaN) { Error = sd * biomass, Forecast = new(forecaster, seen) };
        }
    }
}
