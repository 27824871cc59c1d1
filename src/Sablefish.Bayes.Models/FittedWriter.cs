using Sablefish.Bayes.Models.Kernels;

namespace Sablefish.Bayes.Models;

/// <summary>Fills in what a replayed model says of each observation, in their order.</summary>
internal sealed class FittedWriter(IReadOnlyList<Observation> observations, TapePlayer player)
{
    private int next;

    public FittedValues Values { get; } =
        new(new double[observations.Count], new double[observations.Count], new double[observations.Count]);

    /// <summary>There is one sd for all, or one for each.</summary>
    public void AddLogNormal(Var logExpected, Var sdOfLog)
    {
        double[] sds = player.Read(sdOfLog);
        foreach ((int i, double log) in player.Read(logExpected).Index())
            Put(Math.Exp(log), sds[sds.Length == 1 ? 0 : i], Math.Log(observations[next].Observed) - log);
    }

    public void Add(ICompositionFit fit)
    {
        if (fit is DirichletMultinomial counts)
            AddCounts(counts);
        else
            AddLogRatios((LogisticNormal)fit);
    }

    private void Put(double expected, double sd, double residual)
    {
        (Values.Expected[next], Values.Sd[next], Values.Residual[next]) = (expected, sd, residual);
        next++;
    }

    private void AddCounts(DirichletMultinomial fit)
    {
        foreach ((int row, double logProbability) in player.Read(fit.LogProbability).Index())
        {
            Values.LogProbability[next] = logProbability;
            Span<double> expected = player.Row(fit.Expected, row).Span,
                sd = player.Row(fit.Sd, row).Span;
            for (int bin = 0; bin < fit.Samples[row].Bins.Count; bin++)
                Put(expected[bin], sd[bin], observations[next].Observed - expected[bin]);
        }
    }

    private void AddLogRatios(LogisticNormal fit)
    {
        double sd = player.Read(fit.Fit.Sd)[0];
        for (int row = 0; row < fit.Samples.Count; row++)
        {
            IReadOnlyList<Bin> bins = fit.Samples[row].Bins;
            Span<double> expected = player.Row(fit.Expected, row).Span;
            double observedSum = 0,
                expectedSum = 0,
                residualSum = 0;
            for (int bin = 0; bin < bins.Count; bin++)
            {
                (observedSum, expectedSum) = (observedSum + bins[bin].Observed, expectedSum + expected[bin]);
                residualSum += Values.Residual[next + bin] = Math.Log(bins[bin].Observed / expected[bin]);
            }
            for (int bin = 0; bin < bins.Count; bin++)
                Put(
                    expected[bin] * observedSum / expectedSum,
                    sd,
                    Values.Residual[next] - residualSum / bins.Count
                );
        }
    }
}
