using Sablefish.Bayes.Simulation.Loop;

namespace Sablefish.Bayes.Simulation.AgeStructured;

/// <summary>The errors of an assessment that is not fitted again, but stood in for by the truth.</summary>
internal static class EstimateErrors
{
    /// <summary>Their logarithms by year, which are autoregressive.</summary>
    /// <param name="noise">The replicate's.</param>
    /// <param name="years">How many.</param>
    /// <param name="first">That of the real assessment, against this replicate's draw.</param>
    /// <param name="sd">In the long run.</param>
    /// <param name="rho">From one year to the next.</param>
    public static double[] Logs(ReplicateNoise noise, int years, double first, double sd, double rho)
    {
        double[] errors = noise.Normals("assessment", years);

        // A draw that has no value of its own gives the first estimate nothing to be compared with.
        errors[0] = double.IsFinite(first) ? first : 0;
        for (int t = 1; t < years; t++)
            errors[t] = rho * errors[t - 1] + Math.Sqrt(1 - rho * rho) * sd * errors[t];
        return errors;
    }
}
