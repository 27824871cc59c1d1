using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Simulation.Procedures;

namespace Sablefish.Bayes.Simulation.Nsei;

/// <summary>
/// Proposes NSEI's maximum ABC. The first is the fitted run's own. The model is not fitted again: each later one is the maximum ABC of
/// the true numbers, times an error whose logarithm is autoregressive and starts from the run's error about that draw.
/// </summary>
internal sealed record AbcAssessment : AssessmentSettings
{
    public AbcAssessment() => RunQuantity = NseiOutputs.MaxAbc;

    /// <summary>Of the logarithm of the error, in the long run.</summary>
    public double ErrorSd { get; init; } = 0.2;

    public double Autocorrelation { get; init; } = 0.7;

    public override AssessmentBasis Basis => AssessmentBasis.Catch;

    public override string StatusMeaning => "1, since the ABC does not respond to the stock's status";

    public override IAssessment Start(ProcedureData data) => new Estimates(this);

    public override string? FaultWith(ProcedureData data) => null;

    private sealed class Estimates(AbcAssessment settings) : IAssessment
    {
        private double[]? logErrors;

        public FitOutcome Assess(ProcedureData data, Span<StockEstimate> estimates)
        {
            double pounds = settings.RunEstimate;
            if (data.Population is AgeStructuredPopulation population)
            {
                double truth = TrueAbc(population);
                logErrors ??= EstimateErrors.Logs(
                    population.Noise,
                    data.Capacity - data.RealYears,
                    first: Math.Log(pounds / truth),
                    settings.ErrorSd,
                    settings.Autocorrelation
                );
                if (data.SimulatedYears > 0)
                    pounds = Math.Max(truth, 0) * Math.Exp(logErrors[data.SimulatedYears]);
            }

            estimates[0] = new(pounds / AbcRule.PoundsPerTonne, Bmsy: double.NaN) { Status = 1 };
            return new(double.IsFinite(pounds) ? FitStatus.Converged : FitStatus.Failed, Iterations: 0);
        }

        /// <summary>At the draw's own F50, M and selectivity as they were fitted, so that a scenario's changes go unnoticed.</summary>
        private static double TrueAbc(AgeStructuredPopulation population)
        {
            // The recruits of the forecast year are the mean of some years, which end the year before the last.
            ReadOnlySpan<double> fitted = population.Stock.Recruitment.AsSpan(..^1);
            int last = fitted.Length + population.Recruits.Length - 1;
            double recruits = 0;
            for (int t = last - NseiLayout.YearsOfMeanRecruitment; t < last; t++)
                recruits += t < fitted.Length ? fitted[t] : population.Recruits[t - fitted.Length];

            AbcRule rule = population.Tool(_ => ((NseiModel)population.Fitted).CreateAbcRule());
            return rule.At(population.Stock.Point)
                .AtTarget(population.Survivors, recruits / NseiLayout.YearsOfMeanRecruitment)
                .Abc;
        }
    }
}
