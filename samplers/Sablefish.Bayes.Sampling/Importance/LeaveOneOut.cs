namespace Sablefish.Bayes.Sampling.Importance;

/// <summary>How well one observation is predicted by a fit without it, from the draws of the fit with it (Vehtari et al. 2017).</summary>
/// <param name="Elpd">Its expected log predictive density.</param>
/// <param name="Parameters">Its share of the effective number of parameters.</param>
/// <param name="ParetoK">Above <see cref="Psis.LimitOfK"/>, the other two cannot be trusted.</param>
/// <param name="Efficiency">The effective sample size of its likelihood over the number of draws.</param>
internal sealed record LeaveOneOut(double Elpd, double Parameters, double ParetoK, double Efficiency)
{
    /// <param name="logLikelihood">Of the observation at each draw, by chain and then by iteration.</param>
    /// <param name="chains">The number of chains.</param>
    /// <param name="weight">The power to which the posterior raised this likelihood.</param>
    public static LeaveOneOut Of(double[] logLikelihood, int chains, double weight = 1)
    {
        double greatest = Moments.Range(logLikelihood).Greatest;
        double[] likelihood = Array.ConvertAll(logLikelihood, log => Math.Exp(log - greatest));
        double efficiency = Convergence.EssOfMean(likelihood, chains) is > 0 and double ess
            ? ess / likelihood.Length
            : 1;
        (double[] logs, double k) = Psis.Smooth(
            Array.ConvertAll(logLikelihood, log => -weight * log),
            efficiency
        );
        for (int draw = 0; draw < logs.Length; draw++)
            logs[draw] += logLikelihood[draw];
        double elpd = LogSums.Total(logs);
        return new(elpd, greatest + Math.Log(Moments.Mean(likelihood)) - elpd, k, efficiency);
    }

    /// <summary>The sum of pointwise values, or of two models' differences in them, and its standard error.</summary>
    public static (double Sum, double Error) Total(double[] pointwise) =>
        (pointwise.Sum(), Math.Sqrt(pointwise.Length * Moments.Variance(pointwise)));
}
