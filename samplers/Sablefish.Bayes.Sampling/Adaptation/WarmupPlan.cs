namespace Sablefish.Bayes.Sampling.Adaptation;

/// <summary>A round of warm-up. The step size is tuned throughout, and the last <paramref name="Kept"/> draws then renew the metric.</summary>
internal readonly record struct Window(int Iterations, int Kept);

/// <summary>The windows of warm-up. The last keeps no draws: it tunes the step size to the final metric.</summary>
internal static class WarmupPlan
{
    public const int DiagonalIterations = 1000;

    /// <summary>A metric that an update changes by more than this has not settled.</summary>
    public const double SettledChange = 0.35;

    public const int LongestWindow = 800;

    public static Window Last { get; } = new(40, 0);

    /// <summary>One round of a search for other modes.</summary>
    public static Window Searching { get; } = new(100, 100);

    /// <summary>After the searches, to fit the metric to the modes that they found.</summary>
    public static Window Settling { get; } = new(300, 250);

    /// <summary>Enough when the Hessian at the mode is a fair guide. Windows are added while the metric has not settled.</summary>
    public static Window[] FromHessian => [new(50, 40), new(100, 100), Last];

    /// <summary>Stan's: 75 iterations, then windows of 25, 50, 100 and so on, then 50. A short warm-up has one window, or none.</summary>
    public static Window[] Fixed(int iterations)
    {
        if (iterations < 20)
            return [new(iterations, 0)];
        (int opening, int closing) = iterations < 150 ? (iterations * 15 / 100, iterations / 10) : (75, 50);
        List<Window> windows = [];
        for (
            int left = iterations - opening - closing, size = iterations < 150 ? left : 25;
            left > 0;
            left -= size, size *= 2
        )
        {
            // A window is stretched when the next, twice as long, would not fit.
            if (left < 3 * size)
                size = left;
            windows.Add(new(size + (windows.Count == 0 ? opening : 0), size));
        }

        return [.. windows, new(closing, 0)];
    }
}
