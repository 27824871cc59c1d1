using Sablefish.Bayes.Autodiff;
using static Sablefish.Bayes.Autodiff.Functions;

namespace Sablefish.Bayes.Sampling.Tests;

public class DocumentedExampleTests
{
    [Fact]
    public async Task TheDocumentedExampleSamplesItsPosterior()
    {
        // begin example
        double[] lengths = [61.2, 58.4, 66.0, 63.1, 59.7, 64.8, 62.5, 60.3];

        // Normal data, with flat priors on the mean and on the log of the sd.
        Var LogDensity(Var x)
        {
            Var mean = x[0],
                logSd = x[1];
            return -0.5 * SumOfSquares((lengths - mean) / Exp(logSd)) - lengths.Length * logSd;
        }

        var sampler = new Sampler(LogDensity, start: [50, 0]) { Names = ["mean", "log_sd"] };
        Posterior posterior = await sampler.SampleAsync(new SamplerOptions { Seed = 1 });
        VariableSummary summary = Convergence.Summarise(posterior.Draws["mean"], posterior.Draws.Chains);
        Console.WriteLine(
            $"converged: {posterior.Converged}, mean: {summary.Mean:F2} ± {summary.McseMean:F2}"
        );
        // end example

        // The mean has Student's t posterior, with 7 degrees of freedom.
        double squares = lengths.Sum(length => Math.Pow(length - lengths.Average(), 2));
        Assert.True(posterior.Converged);
        Targets.HasMoments(posterior.Draws["mean"], lengths.Average(), Math.Sqrt(squares / 8 / 5), "mean");

        string source = File.ReadAllText(
            Places.Repository("tests/Sablefish.Bayes.Sampling.Tests/Fitting/DocumentedExampleTests.cs")
        );
        var lines = source
            .Split('\n')
            .SkipWhile(line => !line.Contains("begin example"))
            .Skip(1)
            .TakeWhile(line => !line.Contains("end example"));
        string example = string.Join('\n', lines.Select(line => line.Length > 8 ? line[8..] : ""));
        Assert.Contains(example, File.ReadAllText(Places.Repository("docs/explanation/sampler.md")));
    }
}
