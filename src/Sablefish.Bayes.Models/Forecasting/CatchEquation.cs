namespace Sablefish.Bayes.Models.Forecasting;

/// <summary>Finds the fishing mortalities at which fleets that compete for the same fish each land their share.</summary>
internal static class CatchEquation
{
    private const int MaxIterations = 1000;
    private const double Tolerance = 1e-10;

    /// <summary>Starts below the solution and rises to it, in about eight steps at ordinary rates.</summary>
    /// <param name="targets">The weight that each fleet is to land.</param>
    /// <param name="landable">The biomass that each fleet could land, at the start of the year.</param>
    /// <param name="landingsAt">Each fleet's landings at given mortalities.</param>
    /// <param name="maxF">A fleet that reaches this lands less than its target, and no other makes up for it.</param>
    /// <param name="f">Takes the solution.</param>
    /// <returns>Whether every fleet lands its target.</returns>
    public static bool Solve(
        ReadOnlySpan<double> targets,
        ReadOnlySpan<double> landable,
        Func<ReadOnlySpan<double>, ReadOnlySpan<double>> landingsAt,
        double maxF,
        Span<double> f
    )
    {
        for (int g = 0; g < f.Length; g++)
            f[g] = targets[g] > 0 ? Math.Min(maxF, targets[g] / landable[g]) : 0;
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            ReadOnlySpan<double> landings = landingsAt(f);
            bool settled = true,
                capped = false;
            for (int g = 0; g < f.Length; g++)
            {
                if (f[g] == 0)
                    continue;
                double ratio = targets[g] / landings[g];
                if (f[g] == maxF && ratio > 1 + Tolerance)
                    capped = true;
                else if (Math.Abs(ratio - 1) > Tolerance)
                    settled = false;
                f[g] = Math.Min(maxF, f[g] * ratio);
            }
            if (settled)
                return !capped;
        }
        return false;
    }
}
