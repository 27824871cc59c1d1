using System.Runtime.CompilerServices;
using Sablefish.Bayes.Sampling.Algebra;

namespace Sablefish.Bayes.Simulation.Regional.DelayDifference;

/// <summary>First and second derivatives of one year of <see cref="DelayDifferenceModel"/>, by the places of a <see cref="Frame"/>.</summary>
internal sealed class YearDerivatives(DelayDifferenceModel model)
{
    private const double CatchPrecision = 1 / (Harvest.CatchSd * Harvest.CatchSd);

    private readonly DelayDifferenceLayout layout = model.Layout;
    private readonly Frame at = new(model.Layout);
    private readonly double[] left = new double[new Frame(model.Layout).Width],
        right = new double[new Frame(model.Layout).Width];
    private readonly Escapement[] escapements = new Escapement[model.Layout.Blocks.Length];

    /// <summary>Writes the Jacobian of next year's state, row by row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Jacobian(DelayDifferenceYear year, Span<double> rows)
    {
        int n = layout.Areas,
            width = at.Width;
        ReadHarvests(year);
        rows.Clear();
        for (int k = 0; k < layout.Stocks.Length; k++)
        {
            DepletionGradient(year, k, left);
            double strength = year.Spawning[k].Strength,
                slope = CurveSlopes(year, k).First;
            foreach (int j in layout.AreasOf[k])
            {
                Span<double> row = rows.Slice(j * width, width);
                Vectors.AddScaled(left, model.Recruits[j] * strength * slope, row);
                row[at.Recruits + j] += strength;
                row[at.Deviations + k] = model.Recruits[j] * strength;
                Vectors.AddScaled(row, layout.Stocks[k].RecruitWeight, rows.Slice((n + j) * width, width));
            }
        }
        for (int i = 0; i < n; i++)
        {
            DelayDifferenceStock stock = layout.Biology(i);
            Escapement escapement = escapements[layout.BlockOf[i]];
            int[] block = layout.Blocks[layout.BlockOf[i]].Areas;
            double numbers = year.State[i],
                grown = stock.Alpha * numbers + stock.Rho * year.State[n + i];
            for (int j = 0; j < n; j++)
            {
                double moved = layout.Movement[i][j] * stock.Survival,
                    survival = moved * escapement.Share;
                Span<double> toNumbers = rows.Slice(j * width, width),
                    toBiomass = rows.Slice((n + j) * width, width);
                toNumbers[i] += survival;
                toBiomass[i] += survival * stock.Alpha;
                toBiomass[n + i] += survival * stock.Rho;
                foreach (int other in block)
                {
                    toNumbers[n + other] += moved * escapement.Slope * numbers;
                    toBiomass[n + other] += moved * escapement.Slope * grown;
                }
            }
        }
    }

    /// <summary>Adds the gradient of the year's own misfit to its catches and surveys.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddGradient(DelayDifferenceYear year, Span<double> gradient)
    {
        ReadHarvests(year);
        for (int b = 0; b < escapements.Length; b++)
            if (year.Harvests[b] is { FallsShort: true } harvest)
                AddToBlock(
                    b,
                    CatchPrecision * harvest.Shortfall * ShortfallSlopes(harvest, escapements[b]).First,
                    gradient
                );
        for (int s = 0; s < layout.Surveys.Length; s++)
        {
            if (year.Observed[s].Precision == 0)
                continue;
            ResidualGradient(year, s, left);
            Vectors.AddScaled(left, year.Observed[s].Precision * year.Predicted[s].Residual, gradient);
        }
    }

    /// <summary>Adds a matrix whose symmetric part is the Hessian of the year's misfit plus worth · next year's state.</summary>
    /// <param name="year">At the point last evaluated.</param>
    /// <param name="worth">The objective's gradient by next year's state.</param>
    /// <param name="curvature">The weight of the terms that Gauss-Newton leaves out: 1 for the exact Hessian.</param>
    /// <param name="hessian">Takes the sum.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddHessian(
        DelayDifferenceYear year,
        ReadOnlySpan<double> worth,
        double curvature,
        Matrix hessian
    )
    {
        ReadHarvests(year);
        for (int b = 0; b < escapements.Length; b++)
            AddHarvest(year, b, worth, curvature, hessian);
        for (int s = 0; s < layout.Surveys.Length; s++)
            if (year.Observed[s].Precision > 0)
                AddSurvey(year, s, curvature, hessian);
        for (int k = 0; k < layout.Stocks.Length && curvature > 0; k++)
            AddRecruitment(year, k, worth, curvature, hessian);
    }

    // By the block's biomass.
    private static (double First, double Second) ShortfallSlopes(Harvest harvest, Escapement escapement)
    {
        double relative = escapement.Slope / harvest.Rate;
        return (
            relative - 1 / harvest.Biomass,
            1 / (harvest.Biomass * harvest.Biomass)
                + escapement.Curvature / harvest.Rate
                + relative * relative
        );
    }

    private static void AddOuter(
        ReadOnlySpan<double> sparse,
        double scale,
        ReadOnlySpan<double> dense,
        Matrix sum
    )
    {
        for (int i = 0; i < sparse.Length; i++)
            if (sparse[i] != 0)
                Vectors.AddScaled(dense, scale * sparse[i], sum.Row(i));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddHarvest(
        DelayDifferenceYear year,
        int b,
        ReadOnlySpan<double> worth,
        double curvature,
        Matrix hessian
    )
    {
        int n = layout.Areas;
        (Harvest harvest, Escapement escapement, int[] areas) = (
            year.Harvests[b],
            escapements[b],
            layout.Blocks[b].Areas
        );
        Array.Clear(right);
        double spared = 0;
        foreach (int i in areas)
        {
            // What one more fish, and one more tonne, that escape the harvest are worth.
            DelayDifferenceStock stock = layout.Biology(i);
            double ofBiomass = stock.Survival * Vectors.Dot(layout.Movement[i], worth[n..]);
            double perFish =
                stock.Survival * Vectors.Dot(layout.Movement[i], worth) + stock.Alpha * ofBiomass;
            double perTonne = stock.Rho * ofBiomass;
            spared += perFish * year.State[i] + perTonne * year.State[n + i];
            (right[i], right[n + i]) = (
                2 * curvature * escapement.Slope * perFish,
                2 * curvature * escapement.Slope * perTonne
            );
        }
        AddToBlock(b, curvature * escapement.Curvature * spared, right);
        if (harvest.FallsShort)
        {
            (double first, double second) = ShortfallSlopes(harvest, escapement);
            AddToBlock(b, CatchPrecision * (first * first + curvature * harvest.Shortfall * second), right);
        }
        foreach (int i in areas)
            Vectors.AddScaled(right, 1, hessian.Row(n + i));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSurvey(DelayDifferenceYear year, int s, double curvature, Matrix hessian)
    {
        (double precision, (double biomass, double residual)) = (
            year.Observed[s].Precision,
            year.Predicted[s]
        );
        double pull = curvature * precision * residual;
        ResidualGradient(year, s, left);
        AddOuter(left, precision, left, hessian);

        // The logarithm bends the biomass, but not ln q.
        Array.Clear(left, at.LogQ, layout.Catchabilities);
        AddOuter(left, -pull, left, hessian);
        foreach (int i in layout.Surveys[s].Areas)
        {
            (double share, double slope, double bend) = escapements[layout.BlockOf[i]];
            double first = slope / (2 * share),
                second = bend / (2 * share) - first * first,
                weight = pull * year.HalfSurvival[i] / biomass;
            foreach (int j in layout.Blocks[layout.BlockOf[i]].Areas)
            {
                Span<double> row = hessian.Row(at.Biomass + j);
                row[at.Biomass + i] += 2 * weight * first;
                AddToBlock(layout.BlockOf[i], weight * year.State[at.Biomass + i] * second, row);
            }
        }
    }

    // The term is the strength of the year class, a function of depletion and deviation, times the worth of the unfished recruits.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRecruitment(
        DelayDifferenceYear year,
        int k,
        ReadOnlySpan<double> worth,
        double curvature,
        Matrix hessian
    )
    {
        Array.Clear(right);
        double total = 0,
            scale = 2 * curvature * year.Spawning[k].Strength;
        foreach (int j in layout.AreasOf[k])
            total +=
                model.Recruits[j]
                * (
                    right[at.Recruits + j] = worth[j] + layout.Stocks[k].RecruitWeight * worth[at.Biomass + j]
                );
        right[at.Deviations + k] = total / 2;
        Vectors.AddScaled(right, scale, hessian.Row(at.Deviations + k));

        (double first, double second) = CurveSlopes(year, k);
        DepletionGradient(year, k, left);
        right[at.Deviations + k] = total;
        Vectors.AddScaled(left, total * second / 2, right);
        Vectors.AddScaled(
            layout.UnfishedPerRecruit[k],
            -total / model.UnfishedBiomass[k],
            right.AsSpan(at.Recruits)
        );
        AddOuter(left, scale * first, right, hessian);
    }

    // For the recruitment curve g of depletion: g'/g and g''/g'.
    private (double First, double Second) CurveSlopes(DelayDifferenceYear year, int k)
    {
        double h = layout.Stocks[k].Steepness,
            depletion = year.Spawning[k].Depletion,
            denominator = 1 - h + (5 * h - 1) * depletion;
        return ((1 - h) / (depletion * denominator), -2 * (5 * h - 1) / denominator);
    }

    private void DepletionGradient(DelayDifferenceYear year, int k, double[] gradient)
    {
        Array.Clear(gradient);
        foreach (int i in layout.AreasOf[k])
            gradient[at.Biomass + i] = 1 / model.UnfishedBiomass[k];
        Vectors.AddScaled(
            layout.UnfishedPerRecruit[k],
            -year.Spawning[k].Depletion / model.UnfishedBiomass[k],
            gradient.AsSpan(at.Recruits)
        );
    }

    private void ResidualGradient(DelayDifferenceYear year, int s, double[] gradient)
    {
        Array.Clear(gradient);
        if (layout.Catchabilities > 0)
            gradient[at.LogQ + s] = 1;
        foreach (int i in layout.Surveys[s].Areas)
        {
            Escapement escapement = escapements[layout.BlockOf[i]];
            double direct = year.HalfSurvival[i] / year.Predicted[s].Biomass;
            gradient[at.Biomass + i] += direct;
            AddToBlock(
                layout.BlockOf[i],
                direct * year.State[at.Biomass + i] * escapement.Slope / (2 * escapement.Share),
                gradient
            );
        }
    }

    private void AddToBlock(int b, double value, Span<double> vector)
    {
        foreach (int i in layout.Blocks[b].Areas)
            vector[at.Biomass + i] += value;
    }

    private void ReadHarvests(DelayDifferenceYear year)
    {
        for (int b = 0; b < escapements.Length; b++)
        {
            Harvest harvest = year.Harvests[b];
            double response = harvest.FallsShort
                ? Math.Exp((Harvest.Knee - harvest.Demand) / Harvest.Bend)
                : 1;
            double slope = response * harvest.Demand / harvest.Biomass;
            escapements[b] = new(
                1 - harvest.Rate,
                slope,
                slope / harvest.Biomass * ((harvest.FallsShort ? harvest.Demand / Harvest.Bend : 0) - 2)
            );
        }
    }

    /// <summary>The share of a block's fish that is not caught, and its two derivatives by the block's biomass.</summary>
    private readonly record struct Escapement(double Share, double Slope, double Curvature);
}
