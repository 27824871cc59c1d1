using System.Runtime.CompilerServices;
using Sablefish.Bayes.Sampling.Algebra;

namespace Sablefish.Bayes.Simulation.Regional.DelayDifference;

/// <summary>
/// The gradient and the exact Newton step of the delay-difference model, in time linear in its years. The Hessian is never
/// formed: going back through the years, each year's deviations are eliminated from a small quadratic form in that year's state.
/// </summary>
internal sealed class RiccatiStep
{
    private readonly DelayDifferenceModel model;
    private readonly DelayDifferenceLayout layout;
    private readonly YearDerivatives derivatives;
    private readonly Frame at;
    private readonly Matrix map,
        product,
        form;
    private readonly List<(double[] Jacobian, double[] Worth, double[] Gains)> years = [];
    private readonly double[] worth,
        change,
        scratch,
        constantGains,
        dataGradient;

    public RiccatiStep(DelayDifferenceModel model, int capacity)
    {
        (this.model, layout, derivatives, at) = (model, model.Layout, new(model), new(model.Layout));
        int width = at.Width;
        (map, product, form) = (new(width, width), new(width, width), new(width, width));
        (worth, change, scratch) = (new double[width], new double[width], new double[width]);
        (constantGains, dataGradient, Gradient) = (
            new double[layout.Constants * width],
            new double[layout.Areas],
            new double[capacity]
        );
        for (int i = at.Recruits; i <= at.One; i++)
            map[i, i] = 1;
    }

    /// <summary>Of the objective, by the places of a point.</summary>
    public double[] Gradient { get; }

    private double DeviationPrecision => Precision(layout.Settings.SigmaR);

    private double SharePrecision => 2 * Precision(layout.Settings.ShareSd);

    /// <summary>Finds the gradient at the point last evaluated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Differentiate(ReadOnlySpan<double> point)
    {
        int state = at.Recruits,
            width = at.Width,
            stocks = layout.Stocks.Length;
        while (years.Count < model.Years.Count)
            years.Add((new double[state * width], new double[state], new double[stocks * width]));
        Array.Clear(worth);
        for (int t = years.Count - 1; t >= 0; t--)
        {
            (double[] jacobian, double[] next, _) = years[t];
            derivatives.Jacobian(model.Years[t], jacobian);
            PullBack(jacobian, next);
            derivatives.AddGradient(model.Years[t], worth);
            for (int k = 0, place = model.DeviationsAt(t); k < stocks; k++)
                Gradient[place + k] = worth[at.Deviations + k] + DeviationPrecision * point[place + k];
        }

        for (int i = 0; i < state; i++)
            Vectors.AddScaled(layout.Initial[i], worth[i], worth.AsSpan(at.Recruits));
        for (int j = 0; j < layout.Areas; j++)
        {
            int k = layout.StockOf[j];
            dataGradient[j] = model.Recruits[j] * worth[at.Recruits + j];
            Gradient[j] =
                dataGradient[j]
                + SharePrecision * model.ShareDeviation(j)
                + Precision(layout.Settings.ScaleSd)
                    * model.ScaleDeviation(k)
                    * model.Recruits[j]
                    / model.UnfishedRecruits(k);
        }
        for (int q = layout.Areas; q < layout.Constants; q++)
            Gradient[q] =
                worth[at.Recruits + q] + Precision(layout.Settings.CatchabilitySd!.Value) * point[q];
    }

    /// <summary>Fills in the step from the point last differentiated. Returns false unless the matrix is positive definite.</summary>
    /// <param name="curvature">1 for Newton's method and 0 for Gauss-Newton's, which is always definite.</param>
    /// <param name="step">Takes it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Solve(double curvature, Span<double> step)
    {
        int width = at.Width,
            stocks = layout.Stocks.Length;
        for (int i = 0; i < width; i++)
            form.Row(i).Clear();
        for (int j = 0; j < layout.Areas; j++)
            map[at.Recruits + j, at.Recruits + j] = 1;
        for (int t = years.Count - 1; t >= 0; t--)
        {
            (double[] jacobian, double[] next, double[] gains) = years[t];
            for (int i = 0; i < at.Recruits; i++)
                jacobian.AsSpan(i * width, width).CopyTo(map.Row(i));
            Substitute();
            derivatives.AddHessian(model.Years[t], next, curvature, form);
            for (int k = 0; k < stocks; k++)
                form[at.Deviations + k, at.Deviations + k] += DeviationPrecision;
            if (!Eliminate(at.Deviations, Gradient.AsSpan(model.DeviationsAt(t), stocks), gains))
                return false;
        }
        MapFromConstants();
        Substitute();
        AddPriorsOfConstants(curvature);
        if (!Eliminate(at.Recruits, Gradient.AsSpan(0, layout.Constants), constantGains))
            return false;

        Array.Clear(scratch);
        scratch[at.One] = 1;
        for (int c = 0; c < layout.Constants; c++)
            scratch[at.Recruits + c] = step[c] = constantGains[c * width + at.One];
        for (int i = 0; i < width; i++)
            change[i] = Vectors.Dot(map.Row(i), scratch);
        for (int t = 0; t < years.Count; t++)
        {
            (double[] jacobian, _, double[] gains) = years[t];
            for (int k = 0; k < stocks; k++)
                change[at.Deviations + k] = step[model.DeviationsAt(t) + k] = Vectors.Dot(
                    gains.AsSpan(k * width, width),
                    change
                );
            for (int i = 0; i < at.Recruits; i++)
                scratch[i] = Vectors.Dot(jacobian.AsSpan(i * width, width), change);
            scratch.AsSpan(0, at.Recruits).CopyTo(change);
        }
        return true;
    }

    private static double Precision(double sd) => 1 / (sd * sd);

    // The gradient by next year's state is set aside, and becomes one by this year's frame. That by the constants runs on.
    private void PullBack(double[] jacobian, double[] next)
    {
        worth.AsSpan(0, next.Length).CopyTo(next);
        worth.AsSpan(0, next.Length).Clear();
        worth.AsSpan(at.Deviations).Clear();
        for (int i = 0; i < next.Length; i++)
            Vectors.AddScaled(jacobian.AsSpan(i * at.Width, at.Width), next[i], worth);
    }

    // The first year's frame from the constants, whose recruits are logarithms.
    private void MapFromConstants()
    {
        for (int i = 0; i < at.Recruits; i++)
        {
            map.Row(i).Clear();
            for (int j = 0; j < layout.Areas; j++)
                map[i, at.Recruits + j] = layout.Initial[i][j] * model.Recruits[j];
        }
        for (int j = 0; j < layout.Areas; j++)
            map[at.Recruits + j, at.Recruits + j] = model.Recruits[j];
    }

    private void Substitute() =>
        Matrix.Multiply(map, Matrix.Multiply(form, map, product), form, transposeFirst: true);

    private void AddPriorsOfConstants(double curvature)
    {
        double scalePrecision = Precision(layout.Settings.ScaleSd);
        foreach ((int k, int[] areas) in layout.AreasOf.Index())
        {
            double total = model.UnfishedRecruits(k),
                pull = curvature * scalePrecision * model.ScaleDeviation(k);
            foreach (int i in areas)
            {
                Span<double> row = form.Row(at.Recruits + i)[at.Recruits..];
                double share = model.Recruits[i] / total;
                row[i] += curvature * dataGradient[i] + pull * share + SharePrecision;
                foreach (int j in areas)
                    row[j] +=
                        (scalePrecision - pull) * share * model.Recruits[j] / total
                        - SharePrecision / areas.Length;
            }
        }
        for (int q = at.LogQ; q < at.One; q++)
            form[q, q] += Precision(layout.Settings.CatchabilitySd!.Value);
    }

    // Minimises the form over some places, given their gradient. Each row of gains gives one's best change from the others'.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Eliminate(int first, ReadOnlySpan<double> gradient, double[] gains)
    {
        int width = at.Width;
        for (int c = 0; c < gradient.Length; c++)
            form[first + c, at.One] += 2 * gradient[c];
        form.Symmetrise();
        for (int c = first; c < first + gradient.Length; c++)
        {
            Span<double> pivotRow = form.Row(c);
            if (!(pivotRow[c] > 0))
                return false;
            double scale = -1 / pivotRow[c];
            for (int i = 0; i < width; i++)
            {
                Span<double> row = form.Row(i);
                if (i != c)
                    Vectors.AddScaled(pivotRow, scale * row[c], row);
            }
        }
        Array.Clear(gains);
        for (int c = 0; c < gradient.Length; c++)
        {
            Span<double> row = gains.AsSpan(c * width, width);
            Vectors.AddScaled(form.Row(first + c), -1 / form[first + c, first + c], row);
            row.Slice(first, gradient.Length).Clear();
        }
        return true;
    }
}
