using Sablefish.Bayes.Models;
using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Calibrating;

/// <summary>One fit to simulated data: the rank of each true value among its draws, or why there is none.</summary>
internal sealed record TrialFit(
    IReadOnlyDictionary<string, int> Ranks,
    bool Converged,
    string? Failure = null
)
{
    public const int Draws = 99;

    public static async Task<TrialFit> OfAsync(
        Trial trial,
        string name,
        SamplerOptions options,
        Workers workers
    )
    {
        try
        {
            SamplingTarget target = trial.Model.Target(name);
            FitResult fit = await Fit.RunAsync(target, options, workers);
            return new(
                await workers.Run(() => Rank(trial, target, fit.Draws, new(options.Seed, name, "ties"))),
                fit.Verdict.Converged
            );
        }
        catch (SamplingException failure)
        {
            return new(new Dictionary<string, int>(), Converged: false, failure.Message);
        }
    }

    private static Dictionary<string, int> Rank(
        Trial trial,
        SamplingTarget target,
        Sampling.Draws draws,
        RandomStream random
    )
    {
        // Evenly spaced through all the chains, and so nearly independent.
        int[] kept = [.. Enumerable.Range(0, Draws).Select(i => (int)((i + 0.5) * draws.Count / Draws))];
        double[] derived = new double[target.QuantityNames.Count];
        target.CreateDerivation()(trial.Truth, derived);
        IEnumerable<(string Name, double Truth)> status = trial
            .Model.Quantities.Zip(derived)
            .Where(pair => pair.First.Kind == QuantityKind.Status)
            .Select(pair => (pair.First.Name, pair.Second));

        Dictionary<string, int> ranks = [];
        foreach ((string name, double truth) in status.Concat(target.ParameterNames.Zip(trial.Truth)))
            ranks[name] = RankTest.Rank(truth, [.. kept.Select(draw => draws[name][draw])], random);

        // A sampler that ignored the data would pass on the parameters alone.
        Func<double[], ObjectiveParts> parts = trial.Model.CreateObjectiveParts();
        double LogLikelihood(double[] point) =>
            -parts(point).Likelihood.Sum(term => term.Weight * term.Value);
        double[] ofDraws = [.. kept.Select(draw => LogLikelihood(draws.Row(draw, target.ParameterNames)))];
        ranks["log_likelihood"] = RankTest.Rank(LogLikelihood(trial.Truth), ofDraws, random);
        return ranks;
    }
}
