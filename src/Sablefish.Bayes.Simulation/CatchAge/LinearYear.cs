using System.Numerics;
using Sablefish.Bayes.Sampling.Algebra;

namespace Sablefish.Bayes.Simulation.CatchAge;

/// <summary>How one year of the catch-at-age model responds to small changes in ln N at its start.</summary>
internal sealed class LinearYear(int ages)
{
    private readonly LowRankSum survivors = new(ages);
    private readonly Vector<double>[] spare = new Vector<double>[ages];

    private double arriving;

    /// <summary>The gradient of this year's part of the objective.</summary>
    public double[] Slope { get; } = new double[ages];

    /// <summary>Its Gauss-Newton matrix, at a fixed catchability.</summary>
    public LowRankSum Curvature { get; } = new(ages);

    /// <summary>The gradient of the expected ln index: each age's share of it. All 0 in a year with no index.</summary>
    public double[] IndexShares { get; } = new double[ages];

    public void Linearise(CatchAgeModel model, CatchAgeYear year)
    {
        LineariseSurvival(model.Stock, year);
        Array.Clear(Slope);
        Curvature.Reset(0);
        if (!double.IsNaN(year.LogIndex))
        {
            Shares(model.Stock.VulnerableWeight[model.Index.Fleet], year.Numbers, IndexShares);
            Vectors.AddScaled(IndexShares, -model.Index.Precision * year.IndexResidual, Slope);
            AddSquare(IndexShares, model.Index.Precision);
        }
        foreach ((ResidualSeries series, int classes, double[] fitted, _, double[] residuals) in year.Samples)
        {
            Vectors.AddScaled(residuals, -series.Precision, Slope);
            Vectors.AddScaled(fitted, series.Precision, Curvature.Diagonal);
            AddSquare(fitted, -series.Precision / classes);
        }
    }

    /// <summary>Carries a change in ln N to the start of next year, whose recruits it does not move.</summary>
    public void Forward(ReadOnlySpan<Vector<double>> change, Span<Vector<double>> next)
    {
        Array.Clear(spare);
        survivors.AddProduct(change, spare);
        spare.AsSpan(0, ages - 1).CopyTo(next[1..]);
        (next[0], next[ages - 1]) = (default, spare[^2] * arriving + spare[^1] * (1 - arriving));
    }

    /// <summary>The transpose: turns a gradient by next year's ln N into one by this year's.</summary>
    public void Backward(Span<Vector<double>> gradient)
    {
        gradient[1..].CopyTo(spare);
        (spare[^2], spare[^1]) = (gradient[^1] * arriving, gradient[^1] * (1 - arriving));
        gradient.Clear();
        survivors.AddProduct(spare, gradient, transposed: true);
    }

    private static void Shares(double[] weights, double[] numbers, double[] shares)
    {
        double scale = 1 / Vectors.Dot(weights, numbers);
        for (int age = 0; age < shares.Length; age++)
            shares[age] = scale * weights[age] * numbers[age];
    }

    // A fleet's catch is given, so more fish of any age that it selects lower its rate on all ages, except where the cap binds.
    private void LineariseSurvival(KnownStock stock, CatchAgeYear year)
    {
        survivors.Reset(1);
        double[] demand = year.Demand;
        double cap = stock.MaxHarvest;
        for (int g = 0; g < year.F.Length; g++)
        {
            if (year.F[g] == 0)
                continue;
            (double[] relief, double[] shares) = survivors.AddTerm();
            Shares(stock.Landed[g], year.Numbers, shares);
            double[] deaths = stock.Deaths[g];
            for (int age = 0; age < ages; age++)
                relief[age] = demand[age] < cap ? year.F[g] * deaths[age] / (1 - demand[age]) : 0;
        }

        arriving = year.NewInPlusGroup;
    }

    private void AddSquare(double[] vector, double weight)
    {
        (double[] left, double[] right) = Curvature.AddTerm();
        for (int age = 0; age < ages; age++)
            (left[age], right[age]) = (weight * vector[age], vector[age]);
    }
}
