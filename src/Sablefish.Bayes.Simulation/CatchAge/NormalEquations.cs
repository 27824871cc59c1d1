using System.Numerics;
using System.Runtime.CompilerServices;
using Sablefish.Bayes.Sampling.Algebra;

namespace Sablefish.Bayes.Simulation.CatchAge;

/// <summary>
/// The gradient and Gauss-Newton matrix of the catch-at-age model. The Jacobian, with thousands of rows, is never formed: each
/// column of the matrix takes one sweep forward through the years and one back, and a vector's lanes do several at once.
/// </summary>
internal sealed class NormalEquations(CatchAgeModel model, int capacity)
{
    private readonly List<LinearYear> years = [];
    private readonly double[][] rows =
    [
        .. Enumerable.Range(1, capacity).Select(length => new double[length]),
    ];
    private readonly double[] indexSums = new double[capacity],
        forecastWeights = new double[model.Ages],
        scratch = new double[capacity];
    private readonly Vector<double>[] changes = new Vector<double>[(capacity - model.Ages + 1) * model.Ages];
    private readonly Vector<double>[] response = new Vector<double>[model.Ages];

    public double[] Gradient { get; } = new double[capacity];

    public double[] ForecastGradient { get; } = new double[capacity];

    /// <summary>Sets up and factorises the equations at the point last evaluated. Returns false if they are singular.</summary>
    public bool Build(ReadOnlySpan<double> point)
    {
        while (years.Count < model.Years.Count)
            years.Add(new(model.Ages));
        for (int t = 0; t < years.Count; t++)
            years[t].Linearise(model, model.Years[t]);
        double[] weights = model.Stock.Exploitable;
        for (int age = 0; age < weights.Length; age++)
            forecastWeights[age] = weights[age] * model.NextNumbers[age];

        int size = model.Dimension,
            mean = size - 1;
        Array.Clear(rows[mean]);
        for (int first = 0; first < size; first += Vector<double>.Count)
            Sweep(first, Math.Min(Vector<double>.Count, size - first));
        for (int i = 0; i < size; i++)
        {
            // The catchability follows the point, which takes the mean out of the index's residuals.
            Vectors.AddScaled(
                indexSums.AsSpan(0, i + 1),
                -model.Index.Precision / model.Index.Count * indexSums[i],
                rows[i]
            );
            if (!model.IsYearClass(i))
                continue;
            double pull = model.PriorPrecision * model.Deviation(point, i);
            (Gradient[i], Gradient[mean]) = (Gradient[i] + pull, Gradient[mean] - pull);
            rows[i][i] += model.PriorPrecision;
            rows[mean][i] -= model.PriorPrecision;
            rows[mean][mean] += model.PriorPrecision;
        }
        return Factorise();
    }

    /// <summary>Fills in the step, and returns the gain that it predicts: -gradient · step.</summary>
    public double Solve(Span<double> step)
    {
        double gain = Whiten(Gradient);
        for (int i = model.Dimension - 1; i >= 0; i--)
        {
            step[i] = -scratch[i] / rows[i][i];
            Vectors.AddScaled(rows[i].AsSpan(0, i), step[i], scratch);
        }
        return gain;
    }

    /// <summary>By the delta method.</summary>
    public double ForecastError() => Math.Sqrt(Whiten(ForecastGradient));

    // Parameters act from their own year on, and the matrix is symmetric, so earlier years can be skipped both ways.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(int first, int lanes)
    {
        int ages = model.Ages,
            start = YearOf(first);
        Span<Vector<double>> ChangeIn(int t) => changes.AsSpan(t * ages, ages);
        Vector<double> slope = default,
            index = default;
        ChangeIn(start).Clear();
        for (int t = start; t <= years.Count; t++)
        {
            Span<Vector<double>> change = ChangeIn(t);
            for (int i = first; i < first + lanes; i++)
                if (YearOf(i) == t)
                    change[t == 0 ? i : 0] = Vector<double>.Zero.WithElement(i - first, 1);
            if (t == years.Count)
                break;
            (slope, index) = (
                slope + LowRankSum.Dot(years[t].Slope, change),
                index + LowRankSum.Dot(years[t].IndexShares, change)
            );
            years[t].Forward(change, ChangeIn(t + 1));
        }
        Vector<double> forecast = LowRankSum.Dot(forecastWeights, ChangeIn(years.Count));
        for (int lane = 0; lane < lanes; lane++)
            (Gradient[first + lane], indexSums[first + lane], ForecastGradient[first + lane]) = (
                slope[lane],
                index[lane],
                forecast[lane]
            );

        Array.Clear(response);
        for (int t = years.Count - 1; t >= start; t--)
        {
            years[t].Backward(response);
            years[t].Curvature.AddProduct(ChangeIn(t), response);
            for (int age = 0; age < (t == 0 ? ages : 1); age++)
            {
                double[] row = rows[t == 0 ? age : ages + t - 1];
                for (int lane = 0; lane < lanes && first + lane < row.Length; lane++)
                    row[first + lane] = response[age][lane];
            }
        }
    }

    private int YearOf(int parameter) => Math.Max(0, parameter - model.Ages + 1);

    // Cholesky's method, in place.
    private bool Factorise()
    {
        for (int i = 0; i < model.Dimension; i++)
        {
            double[] row = rows[i];
            Substitute(row.AsSpan(0, i));
            double pivot = row[i] - Vectors.Dot(row.AsSpan(0, i), row);
            if (!(pivot > 0))
                return false;
            row[i] = Math.Sqrt(pivot);
        }
        return true;
    }

    private void Substitute(Span<double> x)
    {
        for (int j = 0; j < x.Length; j++)
            x[j] = (x[j] - Vectors.Dot(x[..j], rows[j])) / rows[j][j];
    }

    // Leaves L⁻¹ g in the scratch, and returns g' H⁻¹ g.
    private double Whiten(double[] gradient)
    {
        Span<double> whitened = scratch.AsSpan(0, model.Dimension);
        gradient.AsSpan(0, whitened.Length).CopyTo(whitened);
        Substitute(whitened);
        return Vectors.Dot(whitened, whitened);
    }
}
