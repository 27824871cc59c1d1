using MathNet.Numerics.Statistics;

namespace Sablefish.Bayes.Simulation.Performance;

/// <summary>The harvest rates between which to search, and how finely.</summary>
internal sealed record TuningBracket(double Lowest = 0.02, double Highest = 0.15, double Tolerance = 1e-4)
{
    /// <summary>For a stock of which nothing is assumed.</summary>
    public static TuningBracket AnyRate { get; } = new(0.001, 1);
}

internal enum TuningOutcome
{
    Found,

    /// <summary>Even the lowest rate of the bracket fails an objective.</summary>
    NonePasses,

    /// <summary>Even the highest rate of the bracket meets the objectives.</summary>
    AllPass,
}

/// <summary>The highest rate that met the objectives, or the end of the bracket that was reached.</summary>
/// <param name="Outcome">Whether the bracket held the answer.</param>
/// <param name="Rate">The rate.</param>
/// <param name="Mcse">Its Monte Carlo error; NaN at an end of the bracket, like the interval.</param>
/// <param name="Q025">The lower end of its 95% Monte Carlo interval.</param>
/// <param name="Q975">The upper end.</param>
/// <param name="Binding">The objectives that fail just above it.</param>
internal sealed record TunedRate(
    TuningOutcome Outcome,
    double Rate,
    double Mcse,
    double Q025,
    double Q975,
    IReadOnlyList<string> Binding
);

/// <summary>Finds, by bisection, the highest harvest rate whose composite performance meets every objective.</summary>
internal static class Tuner
{
    /// <summary>Every trial must use the same draws and random numbers.</summary>
    public static async Task<TunedRate> TuneAsync(
        TuningBracket bracket,
        Scorecard scorecard,
        Func<double, Task<ProcedureScores>> simulate
    )
    {
        var trials = new SortedList<double, ProcedureScores>();
        double low = bracket.Lowest,
            high = bracket.Highest;
        if (!await PassesAsync(low))
            return new(TuningOutcome.NonePasses, low, double.NaN, double.NaN, double.NaN, Failing(low));
        if (await PassesAsync(high))
            return new(TuningOutcome.AllPass, high, double.NaN, double.NaN, double.NaN, []);

        // Trials are whole multiples of the tolerance, so that the rate as printed is the rate that passed.
        while (
            Math.Round(Math.Round((low + high) / 2 / bracket.Tolerance) * bracket.Tolerance, 12) is var middle
            && low < middle
            && middle < high
        )
        {
            if (await PassesAsync(middle))
                low = middle;
            else
                high = middle;
        }

        double[] rates =
        [
            .. Enumerable.Range(1, Bootstrap.Resamples).Select(resample => FirstFailure(trials, resample)),
        ];
        return new(
            TuningOutcome.Found,
            low,
            rates.StandardDeviation(),
            rates.Quantile(0.025),
            rates.Quantile(0.975),
            Failing(high)
        );

        async Task<bool> PassesAsync(double rate) =>
            (trials[rate] = await simulate(rate)).Margins(0).All(Objective.IsMet);

        string[] Failing(double rate) =>
            [
                .. scorecard
                    .Objectives.Zip(trials[rate].Margins(0))
                    .Where(pair => !Objective.IsMet(pair.Second))
                    .Select(pair => pair.First.Name),
            ];
    }

    // Where a resample's first margin crosses 0. The trials crowd around the answer, so straight lines between them will do.
    private static double FirstFailure(SortedList<double, ProcedureScores> trials, int resample)
    {
        double[] before = [];
        for (int i = 0; i < trials.Count; i++)
        {
            double[] margins = trials.Values[i].Margins(resample);
            if (!margins.All(Objective.IsMet))
            {
                if (i == 0)
                    return trials.Keys[0];
                double share = before
                    .Zip(margins)
                    .Where(pair => !Objective.IsMet(pair.Second))
                    .Min(pair => pair.First / (pair.First - pair.Second));
                return double.Lerp(trials.Keys[i - 1], trials.Keys[i], share);
            }
            before = margins;
        }
        return trials.Keys[^1];
    }
}
