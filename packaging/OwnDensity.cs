using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Sampling;
using static Sablefish.Bayes.Autodiff.Functions;

// Fish in six traps are Poisson, and their rate has a Gamma(2, 1) prior.
double[] counts = [3, 7, 4, 6, 2, 8];
Var LogDensity(Var x)
{
    Var logRate = x[0],
        rate = Exp(logRate);
    return Sum(counts * logRate - rate) + 2 * logRate - rate;
}

Posterior posterior = await new Sampler(LogDensity, start: [0.0]) { Names = ["log_rate"] }.SampleAsync();

double[] rates = [.. posterior.Draws["log_rate"].ToArray().Select(Math.Exp)];
VariableSummary summary = Convergence.Summarise(rates, posterior.Draws.Chains);
double exact = (2 + counts.Sum()) / (1 + counts.Length);
Console.WriteLine($"mean rate {summary.Mean:F3} ± {summary.McseMean:F3}, exactly {exact:F3}");
return posterior.Converged && Math.Abs(summary.Mean - exact) < 4 * summary.McseMean ? 0 : 1;
