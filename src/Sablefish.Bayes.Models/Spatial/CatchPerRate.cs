using System.Runtime.CompilerServices;
using Sablefish.Bayes.Autodiff.Operations;
using Sablefish.Bayes.Autodiff.Vectors;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Sablefish.Bayes.Models.Spatial;

/// <summary>
/// For a series of trial rates in one block, each fishery's Baranov catch per unit of F: the sum of s b (1 - exp(-Z)) / Z. The trials
/// converge, so one that is close to the last full sum is extrapolated from it, which is as exact as rounding allows and far cheaper.
/// </summary>
internal sealed unsafe class CatchPerRate<TV>
    where TV : struct, ILanes<TV>
{
    // The most that one extrapolation may change the final F, relatively.
    private const double Tolerance = 1e-12;

    private readonly (int Row, int FirstSlot)[] groups;
    private readonly Operand biomass,
        m,
        selectivity;
    private readonly int n,
        ages,
        stride;
    private readonly double[] rates,
        sums,
        jacobians,
        owed;

    // For each trial, the one whose full sum it came from.
    private readonly int[] anchors;
    private int lastOwing = -1;

    public CatchPerRate(FishingBlock block, Operand biomass, Operand m, Operand selectivity, int trials)
    {
        (groups, this.biomass, this.m, this.selectivity) = (block.Groups, biomass, m, selectivity);
        (n, ages, stride) = (block.Fisheries.Length, biomass.Value.Columns, (int)biomass.Value.RowStep);
        (rates, sums, jacobians) = (
            new double[trials * n],
            new double[trials * n],
            new double[trials * n * n]
        );
        (owed, anchors) = (new double[n], new int[trials]);
    }

    /// <summary>To be set before the trial is evaluated.</summary>
    public Span<double> Rates(int trial) => rates.AsSpan(trial * n, n);

    public Span<double> Biomass(int trial) => sums.AsSpan(trial * n, n);

    /// <summary>The sum of s b: what each fishery could reach if no fish died.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Exploitable(Span<double> result)
    {
        result.Clear();
        foreach ((int row, int slot) in groups)
            AddSelected(biomass.Value.Row(row).Data, slot, result);
    }

    /// <summary>Trials must be evaluated in order, from 0.</summary>
    /// <param name="trial">Its rates are set.</param>
    /// <param name="stepsLeft">Each later step shrinks an error by the sum of the rates, or more.</param>
    [MethodImpl(AggressiveOptimization)]
    public Span<double> Evaluate(int trial, int stepsLeft)
    {
        int anchor = trial == 0 ? 0 : anchors[trial - 1];
        Span<double> f = Rates(trial),
            from = Rates(anchor),
            result = Biomass(trial);
        double distance = 0,
            total = 0;
        for (int i = 0; i < n; i++)
            (distance, total) = (distance + Math.Abs(f[i] - from[i]), total + f[i]);

        // No selectivity is above 1, so the second derivative of a sum is at most a third of it.
        double error = distance * distance / 6;
        for (int step = 0; step < stepsLeft && total < 1; step++)
            error *= total;
        if (trial == 0 || !(error < Tolerance))
        {
            anchors[trial] = trial;
            SumInFull(f, result, Jacobian(trial));
            return result;
        }

        Span<double> jacobian = Jacobian(anchors[trial] = anchor);
        for (int i = 0; i < n; i++)
        {
            double change = 0;
            for (int k = 0; k < n; k++)
                change += jacobian[i * n + k] * (f[k] - from[k]);
            result[i] = sums[anchor * n + i] + change;
        }

        return result;
    }

    /// <summary>
    /// Adds to the adjoints of a trial's rates and of the arrays. Trials must come last first. Those that share a full sum share one
    /// pass over the fish, and a pass whose effect is below <paramref name="negligible"/> is left out.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void Reverse(int trial, ReadOnlySpan<double> dSums, Span<double> dRates, double negligible)
    {
        int anchor = anchors[trial];
        if (lastOwing < 0)
            lastOwing = trial;
        Span<double> jacobian = Jacobian(anchor);
        for (int i = 0; i < n; i++)
        {
            owed[i] += dSums[i];
            for (int k = 0; k < n; k++)
                dRates[k] += jacobian[i * n + k] * dSums[i];
        }

        if (trial != anchor)
            return;
        if (!(Effect(owed, trial) <= negligible))
            ReverseInFull(Rates(lastOwing));
        Array.Clear(owed);
        lastOwing = -1;
    }

    [MethodImpl(AggressiveOptimization)]
    public void ReverseExploitable(ReadOnlySpan<double> dSums, double negligible)
    {
        if (Effect(dSums, 0) <= negligible)
            return;
        foreach ((int row, int slot) in groups)
        {
            for (int i = 0; i < n; i++)
            {
                if (biomass.HasAdjoint)
                    AddScaled(selectivity.Value.Row(slot + i).Data, dSums[i], biomass.Adjoint.Row(row).Data);
                if (selectivity.HasAdjoint)
                    AddScaled(biomass.Value.Row(row).Data, dSums[i], selectivity.Adjoint.Row(slot + i).Data);
            }
        }
    }

    /// <summary>(1 - exp(-Z)) / Z, the mean share alive over the year, and its slope in Z.</summary>
    [MethodImpl(AggressiveInlining)]
    private static TV MeanAlive(TV z, out TV slope)
    {
        TV inverse = 1.0 / z,
            survival = LaneMath.Exp(0.0 - z),
            mean = (1.0 - survival) * inverse;
        slope = (survival - mean) * inverse;
        return mean;
    }

    /// <summary>start + the sum of each coefficient times its row, at one place along the rows.</summary>
    [MethodImpl(AggressiveInlining)]
    private static TV Combined(TV start, double* coefficients, int count, double* rows, nint step)
    {
        for (int i = 0; i < count; i++, rows += step)
            start = TV.MultiplyAdd(TV.Spread(coefficients + i), TV.Load(rows), start);
        return start;
    }

    private Span<double> Jacobian(int trial) => jacobians.AsSpan(trial * n * n, n * n);

    private double Effect(ReadOnlySpan<double> dSums, int trial)
    {
        double effect = 0;
        for (int i = 0; i < n; i++)
            effect += Math.Abs(dSums[i] * sums[trial * n + i]);
        return effect;
    }

    [MethodImpl(AggressiveOptimization)]
    [SkipLocalsInit]
    private void SumInFull(Span<double> trial, Span<double> result, Span<double> jacobian)
    {
        (int count, nint columns, nint step) = (n, ages, stride);
        double* space = stackalloc double[2 * groups.Length * stride + 8],
            terms = Aligned(space),
            to = terms;
        fixed (double* f = trial)
        {
            foreach ((int row, int slot) in groups)
            {
                double* b = biomass.Value.Row(row).Data,
                    s = selectivity.Value.Row(slot).Data;
                TV natural = TV.Spread(m.Value.Row(row).Data);
                for (nint j = 0; j < columns; j += TV.Count, to += 2 * TV.Count)
                {
                    TV mean = MeanAlive(Combined(natural, f, count, s + j, step), out TV slope);
                    TV.Store(TV.Load(b + j) * mean, to);
                    TV.Store(TV.Load(b + j) * slope, to + TV.Count);
                }
            }
        }

        for (int i = 0; i < count; i++)
        {
            for (int k = i; k < count; k += 3)
                SumTerms(terms, i, k, result, jacobian);
        }
    }

    /// <summary>Fishery i's sum, and its slopes in the rates of k and the next two. The matrix of slopes is symmetric.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void SumTerms(double* terms, int i, int k, Span<double> result, Span<double> jacobian)
    {
        (int k1, int k2) = (Math.Min(k + 1, n - 1), Math.Min(k + 2, n - 1));
        nint tail = (ages - 1) & -TV.Count,
            at = i * stride,
            at0 = k * stride,
            at1 = k1 * stride,
            at2 = k2 * stride;
        TV mask = TV.FirstLanes(ages - (int)tail),
            sum = default,
            slope0 = default,
            slope1 = default,
            slope2 = default;
        foreach ((_, int slot) in groups)
        {
            double* s = selectivity.Value.Row(slot).Data;
            for (double* end = s + tail; s < end; s += TV.Count, terms += 2 * TV.Count)
            {
                TV own = TV.Load(s + at),
                    change = own * TV.Load(terms + TV.Count);
                sum = TV.MultiplyAdd(own, TV.Load(terms), sum);
                slope0 = TV.MultiplyAdd(change, TV.Load(s + at0), slope0);
                slope1 = TV.MultiplyAdd(change, TV.Load(s + at1), slope1);
                slope2 = TV.MultiplyAdd(change, TV.Load(s + at2), slope2);
            }

            TV last = TV.Load(s + at) * TV.Load(terms + TV.Count);
            sum += (TV.Load(s + at) * TV.Load(terms)) & mask;
            slope0 += (last * TV.Load(s + at0)) & mask;
            slope1 += (last * TV.Load(s + at1)) & mask;
            slope2 += (last * TV.Load(s + at2)) & mask;
            terms += 2 * TV.Count;
        }

        result[i] = SumOfLanes(sum);
        jacobian[i * n + k] = jacobian[k * n + i] = SumOfLanes(slope0);
        if (k1 > k)
            jacobian[i * n + k1] = jacobian[k1 * n + i] = SumOfLanes(slope1);
        if (k2 > k1)
            jacobian[i * n + k2] = jacobian[k2 * n + i] = SumOfLanes(slope2);
    }

    [MethodImpl(AggressiveOptimization)]
    private void ReverseInFull(Span<double> trial)
    {
        (int count, nint columns, nint step) = (n, ages, stride);
        bool needsM = m.HasAdjoint;
        fixed (
            double* f = trial,
                dSums = owed
        )
        {
            foreach ((int row, int slot) in groups)
            {
                double* b = biomass.Value.Row(row).Data,
                    s = selectivity.Value.Row(slot).Data;
                double* db = biomass.Adjoint.Row(row).Data,
                    ds = selectivity.Adjoint.Row(slot).Data;
                TV natural = TV.Spread(m.Value.Row(row).Data),
                    dm = default;
                for (nint j = 0; j < columns; j += TV.Count)
                {
                    TV mean = MeanAlive(Combined(natural, f, count, s + j, step), out TV slope),
                        fish = TV.Load(b + j);
                    TV dAlive = Combined(default, dSums, count, s + j, step),
                        dTotal = dAlive * fish * slope,
                        alive = fish * mean;
                    if (needsM)
                        dm += dTotal & TV.FirstLanes((int)(columns - j));
                    if (db is not null)
                        TV.Store(TV.MultiplyAdd(dAlive, mean, TV.Load(db + j)), db + j);
                    for (nint i = 0, at = j; ds is not null && i < count; i++, at += step)
                        TV.Store(
                            TV.Load(ds + at)
                                + TV.MultiplyAdd(TV.Spread(f + i), dTotal, TV.Spread(dSums + i) * alive),
                            ds + at
                        );
                }

                if (needsM)
                    LaneMath.DepositOne(TV.Sum(dm), m.Adjoint.Row(row).Data, add: true);
            }
        }
    }

    /// <summary>Adds, for each fishery, the sum over ages of a row times its selectivity.</summary>
    [MethodImpl(AggressiveInlining)]
    private void AddSelected(double* byAge, int slot, Span<double> result)
    {
        double* s = selectivity.Value.Row(slot).Data;
        nint tail = (ages - 1) & -TV.Count;
        TV mask = TV.FirstLanes(ages - (int)tail);
        for (int i = 0; i < result.Length; i++, s += stride)
        {
            TV sum = (TV.Load(byAge + tail) * TV.Load(s + tail)) & mask;
            for (nint j = 0; j < tail; j += TV.Count)
                sum = TV.MultiplyAdd(TV.Load(byAge + j), TV.Load(s + j), sum);
            result[i] += SumOfLanes(sum);
        }
    }

    private void AddScaled(double* source, double scale, double* sum)
    {
        for (int j = 0; j < ages; j += TV.Count)
            TV.Store(TV.MultiplyAdd(TV.Load(source + j), scale, TV.Load(sum + j)), sum + j);
    }

    [MethodImpl(AggressiveInlining)]
    private static double SumOfLanes(TV lanes)
    {
        double total;
        TV.StoreOne(TV.Sum(lanes), &total);
        return total;
    }

    private static double* Aligned(double* space) => (double*)(((nint)space + 63) & -64);
}
