using Sablefish.Bayes.Sampling.Algebra;

namespace Sablefish.Bayes.Simulation.Regional.DelayDifference;

/// <summary>One block's harvest in one year. Above <see cref="Knee"/> the rate bends away from the catch, so some fish always escape.</summary>
/// <param name="Biomass">Of the block.</param>
/// <param name="Demand">The catch over that biomass.</param>
internal readonly record struct Harvest(double Biomass, double Demand)
{
    public const double Knee = 0.6,
        Bend = 0.35,
        CatchSd = 0.05;

    public bool FallsShort => Demand > Knee;

    public double Rate { get; } =
        Demand > Knee ? Knee + Bend * (1 - Math.Exp((Knee - Demand) / Bend)) : Demand;

    /// <summary>ln of the catch over the predicted catch.</summary>
    public double Shortfall => FallsShort ? Math.Log(Demand / Rate) : 0;
}

/// <summary>One year's data, and the model's state in it at the point last evaluated.</summary>
internal sealed class DelayDifferenceYear(DelayDifferenceLayout layout)
{
    /// <summary>By block.</summary>
    public double[] Catches { get; } = new double[layout.Blocks.Length];

    /// <summary>By survey. The precision is 0 where there is no value.</summary>
    public (double LogValue, double Precision)[] Observed { get; } =
        new (double, double)[layout.Surveys.Length];

    /// <summary>Thousands of fish by area, then tonnes by area, at the start of the year.</summary>
    public double[] State { get; } = new double[2 * layout.Areas];

    public Harvest[] Harvests { get; } = new Harvest[layout.Blocks.Length];

    /// <summary>By area: the share that survives to mid-year.</summary>
    public double[] HalfSurvival { get; } = new double[layout.Areas];

    /// <summary>By survey: the biomass that it sees, and ln of the predicted over the observed.</summary>
    public (double Biomass, double Residual)[] Predicted { get; } =
        new (double, double)[layout.Surveys.Length];

    /// <summary>By stock: biomass over the unfished, and next year's recruits over the unfished.</summary>
    public (double Depletion, double Strength)[] Spawning { get; } =
        new (double, double)[layout.Stocks.Length];
}

/// <summary>
/// The Deriso-Schnute model in several areas. A point holds the layout's constants, then for each year the deviations of the
/// next year's recruits by stock. Those of the last year meet no data, so they stay at 0 and give the forecast.
/// </summary>
internal sealed class DelayDifferenceModel(DelayDifferenceLayout layout)
{
    private static readonly double LogRootTwoPi = 0.5 * Math.Log(2 * Math.PI);

    private readonly List<DelayDifferenceYear> years = [];
    private double dataConstant;

    public DelayDifferenceLayout Layout => layout;

    public IReadOnlyList<DelayDifferenceYear> Years => years;

    public int Dimension => DeviationsAt(years.Count);

    /// <summary>Unfished recruits by area, in thousands.</summary>
    public double[] Recruits { get; } = new double[layout.Areas];

    /// <summary>By stock, immigrants included.</summary>
    public double[] UnfishedBiomass { get; } = new double[layout.Stocks.Length];

    /// <summary>The state at the start of the year after the data.</summary>
    public double[] Forecast { get; } = new double[2 * layout.Areas];

    /// <summary>Of all areas in each year, ending with the forecast.</summary>
    public IEnumerable<double> TotalBiomass =>
        years.Select(year => year.State).Append(Forecast).Select(state => state[layout.Areas..].Sum());

    public int DeviationsAt(int year) => layout.Constants + year * layout.Stocks.Length;

    public double UnfishedRecruits(int stock) => SumOver(layout.AreasOf[stock], Recruits);

    /// <summary>ln of a stock's R0 over the centre of its prior.</summary>
    public double ScaleDeviation(int stock) =>
        Math.Log(UnfishedRecruits(stock) / SumOver(layout.AreasOf[stock], layout.GuessedRecruits));

    /// <summary>
    /// ln of an area's recruits over their guess, less the mean of that in its stock. In a stock of two areas it is half the
    /// deviation of the log odds; written so, the prior treats any number of areas alike.
    /// </summary>
    public double ShareDeviation(int area)
    {
        int[] siblings = layout.AreasOf[layout.StockOf[area]];
        double sum = 0;
        foreach (int j in siblings)
            sum += Math.Log(
                Recruits[area] / layout.GuessedRecruits[area] * layout.GuessedRecruits[j] / Recruits[j]
            );
        return sum / siblings.Length;
    }

    public void ReadNewYears(ProcedureData data)
    {
        for (int t = years.Count; t < data.Years; t++)
        {
            var year = new DelayDifferenceYear(layout);
            for (int b = 0; b < layout.Blocks.Length; b++)
            {
                foreach (int f in layout.Blocks[b].Fisheries)
                    year.Catches[b] += data.Areas!.Catches[f][t];
                if (year.Catches[b] > 0)
                    dataConstant += Normaliser(Harvest.CatchSd);
            }
            for (int s = 0; s < layout.Surveys.Length; s++)
            {
                double sum = 0,
                    variance = 0;
                foreach (int g in layout.Surveys[s].Indices)
                {
                    double value = data.Index(data.IndexNames[g])[t];
                    (sum, variance) = (
                        sum + value,
                        variance + Math.Pow(value * data.Areas!.IndexSds[g][t], 2)
                    );
                }
                if (!(sum > 0))
                    continue;
                year.Observed[s] = (Math.Log(sum), sum * sum / variance);
                dataConstant += Normaliser(Math.Sqrt(variance) / sum);
            }
            years.Add(year);
        }
    }

    /// <summary>The log density, with its constants, that goes with a value of <see cref="Evaluate"/>.</summary>
    public double LogDensity(double objective)
    {
        DelayDifferenceSettings settings = layout.Settings;
        int stocks = layout.Stocks.Length;
        return -objective
            - dataConstant
            - stocks * ((years.Count - 1) * Normaliser(settings.SigmaR) + Normaliser(settings.ScaleSd))
            - (layout.Areas - stocks) * Normaliser(settings.ShareSd)
            - layout.Catchabilities * Normaliser(settings.CatchabilitySd ?? 1);
    }

    /// <summary>Half the sum of squared standardised residuals, priors included; or infinity.</summary>
    public double Evaluate(ReadOnlySpan<double> point)
    {
        DelayDifferenceSettings settings = layout.Settings;
        int n = layout.Areas,
            stocks = layout.Stocks.Length;
        for (int i = 0; i < n; i++)
            Recruits[i] = Math.Exp(point[i]);
        for (int k = 0; k < stocks; k++)
            UnfishedBiomass[k] = Vectors.Dot(layout.UnfishedPerRecruit[k], Recruits);
        for (int i = 0; i < 2 * n; i++)
            years[0].State[i] = Vectors.Dot(layout.Initial[i], Recruits);

        ReadOnlySpan<double> logQ = point[n..layout.Constants],
            deviations = point[layout.Constants..Dimension];
        double squares =
            Vectors.Dot(deviations, deviations) / Square(settings.SigmaR)
            + Vectors.Dot(logQ, logQ) / Square(settings.CatchabilitySd ?? 1);
        for (int k = 0; k < stocks; k++)
            squares += Square(ScaleDeviation(k) / settings.ScaleSd);
        for (int i = 0; i < n; i++)
            squares += 2 * Square(ShareDeviation(i) / settings.ShareSd);

        for (int t = 0; t < years.Count; t++)
        {
            squares += Fish(years[t]) + Observe(years[t], logQ);
            Advance(
                years[t],
                deviations.Slice(t * stocks, stocks),
                t + 1 < years.Count ? years[t + 1].State : Forecast
            );
        }
        return double.IsFinite(squares) ? squares / 2 : double.PositiveInfinity;
    }

    private static double Square(double x) => x * x;

    private static double Normaliser(double sd) => LogRootTwoPi + Math.Log(sd);

    private static double SumOver(int[] areas, ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (int i in areas)
            sum += values[i];
        return sum;
    }

    private double Fish(DelayDifferenceYear year)
    {
        double squares = 0;
        for (int b = 0; b < layout.Blocks.Length; b++)
        {
            double biomass = SumOver(layout.Blocks[b].Areas, year.State.AsSpan(layout.Areas));
            Harvest harvest = year.Harvests[b] = new(biomass, year.Catches[b] / biomass);
            squares += Square(harvest.Shortfall / Harvest.CatchSd);
            foreach (int i in layout.Blocks[b].Areas)
                year.HalfSurvival[i] = Math.Sqrt(layout.Biology(i).Survival * (1 - harvest.Rate));
        }
        return squares;
    }

    private double Observe(DelayDifferenceYear year, ReadOnlySpan<double> logQ)
    {
        double squares = 0;
        for (int s = 0; s < layout.Surveys.Length; s++)
        {
            (double logValue, double precision) = year.Observed[s];
            if (precision == 0)
                continue;
            double biomass = 0;
            foreach (int i in layout.Surveys[s].Areas)
                biomass += year.State[layout.Areas + i] * year.HalfSurvival[i];
            year.Predicted[s] = (biomass, Math.Log(biomass) + (logQ.IsEmpty ? 0 : logQ[s]) - logValue);
            squares += precision * Square(year.Predicted[s].Residual);
        }
        return squares;
    }

    private void Advance(DelayDifferenceYear year, ReadOnlySpan<double> deviations, double[] next)
    {
        int n = layout.Areas;
        for (int k = 0; k < layout.Stocks.Length; k++)
        {
            double h = layout.Stocks[k].Steepness,
                depletion = SumOver(layout.AreasOf[k], year.State.AsSpan(n)) / UnfishedBiomass[k];
            double strength = 4 * h * depletion / (1 - h + (5 * h - 1) * depletion) * Math.Exp(deviations[k]);
            year.Spawning[k] = (depletion, strength);
            foreach (int j in layout.AreasOf[k])
                (next[j], next[n + j]) = (
                    Recruits[j] * strength,
                    Recruits[j] * strength * layout.Stocks[k].RecruitWeight
                );
        }
        for (int i = 0; i < n; i++)
        {
            DelayDifferenceStock stock = layout.Biology(i);
            double survival = Square(year.HalfSurvival[i]),
                numbers = survival * year.State[i];
            double biomass = stock.Alpha * numbers + stock.Rho * survival * year.State[n + i];
            double[] to = layout.Movement[i];
            for (int j = 0; j < n; j++)
                (next[j], next[n + j]) = (next[j] + to[j] * numbers, next[n + j] + to[j] * biomass);
        }
    }
}
