using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Sablefish.Bayes.Sampling;

/// <summary>The first and last halves of each chain, end to end, with their R-hat and effective sample size.</summary>
internal sealed class SplitChains(int halves, int length)
{
    // Beyond this lag, a Fourier transform of all lags is cheaper than going on one by one.
    private const int MaxDirectLag = 512;

    private readonly double[] means = new double[halves];
    private readonly double[] centred = new double[halves * length];

    public double[] Values { get; } = new double[halves * length];

    public double Rhat()
    {
        if (length < 2 || !Moments.Vary(Values))
            return double.NaN;
        double within = 0;
        for (int half = 0; half < halves; half++)
        {
            means[half] = Moments.Mean(Half(Values, half));
            within += Moments.Variance(Half(Values, half)) / halves;
        }
        return Math.Sqrt((length * Moments.Variance(means) / within + length - 1) / length);
    }

    /// <summary>Sums autocorrelations in pairs while the pairs are positive, keeping them monotone (Geyer 1992).</summary>
    public double Ess()
    {
        if (length < 3 || !Moments.Vary(Values))
            return double.NaN;
        Centre();
        double lagZero = Autocovariance(0),
            within = lagZero * length / (length - 1),
            total = lagZero + Moments.Variance(means);
        double[]? allLags = null;
        double Correlation(int lag) =>
            1
            - (within - (lag < MaxDirectLag ? Autocovariance(lag) : (allLags ??= AllAutocovariances())[lag]))
                / total;

        double even = 1,
            pair = 1 + Correlation(1),
            leastPair = double.PositiveInfinity,
            sum = 0;
        int lag = 0;
        while (lag < length - 5 && pair > 0)
        {
            leastPair = Math.Min(leastPair, pair);
            sum += leastPair;
            lag += 2;
            even = Correlation(lag);
            pair = even + Correlation(lag + 1);
        }
        // R's posterior gives 2 when no pair is summed.
        double time = lag == 0 ? 2 : -1 + 2 * sum + (even > 0 || pair >= 0 ? even : 0);
        return Values.Length / Math.Max(time, 1 / Math.Log10(Values.Length));
    }

    private Span<double> Half(double[] of, int half) => of.AsSpan(half * length, length);

    private void Centre()
    {
        for (int half = 0; half < halves; half++)
        {
            Span<double> values = Half(Values, half),
                deviations = Half(centred, half);
            double mean = means[half] = Moments.Mean(values);
            for (int i = 0; i < values.Length; i++)
                deviations[i] = values[i] - mean;
        }
    }

    private double Autocovariance(int lag)
    {
        double sum = 0;
        for (int half = 0; half < halves; half++)
            sum += Moments.LaggedProduct(Half(centred, half), lag);
        return sum / centred.Length;
    }

    private double[] AllAutocovariances()
    {
        int padded = (int)BitOperations.RoundUpToPowerOf2((uint)(2 * length));
        Complex[] signal = new Complex[padded],
            power = new Complex[padded];
        // Two halves share a transform: the real part of a complex autocovariance is the sum of those of its parts.
        for (int half = 0; half < halves; half += 2)
        {
            Array.Clear(signal);
            for (int i = 0; i < length; i++)
                signal[i] = new Complex(centred[half * length + i], centred[(half + 1) * length + i]);
            Fourier.Forward(signal, FourierOptions.Matlab);
            for (int i = 0; i < padded; i++)
                power[i] += signal[i] * Complex.Conjugate(signal[i]);
        }
        Fourier.Inverse(power, FourierOptions.Matlab);
        return [.. power.Take(length).Select(sum => sum.Real / centred.Length)];
    }
}
