using Sablefish.Bayes.Simulation.Procedures;

namespace Sablefish.Bayes.Simulation.Regional.DelayDifference;

/// <summary>Finds the joint mode of the delay-difference model by Newton's method, and gives each region its part of the estimates.</summary>
internal sealed class DelayDifferenceAssessment : IterativeAssessment
{
    // The largest element of the gradient: that aimed at, and that accepted when no step gains any more.
    private const double AimedGradient = 1e-5,
        AcceptedGradient = 0.01;

    public const double TargetShare = 0.4;

    private static readonly double[] Curvatures = [1, 0.5, 0];

    private readonly DelayDifferenceLayout layout;
    private readonly RiccatiStep newton;
    private readonly (double Umsy, double U40)[] rates;
    private readonly double[] step;
    private double[] point,
        trial;

    public DelayDifferenceAssessment(DelayDifferenceSettings settings, ProcedureData data)
        : base(settings)
    {
        Model = new(layout = new(settings, data));
        int capacity = Model.DeviationsAt(data.Capacity);
        (newton, point, trial, step) = (
            new(Model, capacity),
            new double[capacity],
            new double[capacity],
            new double[capacity]
        );
        rates = [.. layout.Stocks.Select(stock => (stock.RateAtMsy(), stock.RateLeaving(TargetShare)))];
    }

    /// <summary>After a fit that did not fail, it stands at the optimum.</summary>
    public DelayDifferenceModel Model { get; }

    public ReadOnlySpan<double> Point => point.AsSpan(0, Model.Dimension);

    /// <summary>Where a fresh fit starts: no deviations, and stocks e times as large as the priors' centres.</summary>
    public static void FillStart(DelayDifferenceLayout layout, Span<double> point)
    {
        point.Clear();
        for (int i = 0; i < layout.Areas; i++)
            point[i] = 1 + Math.Log(layout.GuessedRecruits[i]);
    }

    // The new year's deviations are at 0 already.
    protected override bool StartWarm() => true;

    protected override void ReadNewYears(ProcedureData data) => Model.ReadNewYears(data);

    protected override void StartCold(int start, ProcedureData data)
    {
        FillStart(layout, point);
        Array.Clear(trial);
    }

    protected override double Evaluate() => Model.Evaluate(point);

    protected override double FindStep()
    {
        if (SteepestSlope() <= AimedGradient)
            return 0;
        foreach (double curvature in Curvatures)
            if (newton.Solve(curvature, step))
                return Largest(step);
        return double.NaN;
    }

    protected override double Try(double length)
    {
        for (int i = 0; i < Model.Dimension; i++)
            trial[i] = point[i] + length * step[i];
        return Model.Evaluate(trial);
    }

    protected override void Accept() => (point, trial) = (trial, point);

    protected override bool IsNearEnough() =>
        double.IsFinite(Evaluate()) && SteepestSlope() <= AcceptedGradient;

    // A region takes each stock's biomass reference points by its share of the stock, and its rates by the stock's share of the region.
    protected override bool Estimate(ProcedureData data, Span<StockEstimate> estimates)
    {
        double[][] common = BiomassByRegionAndStock(data);
        for (int m = 0; m < estimates.Length; m++)
        {
            double biomass = common[m].Sum(),
                b0 = 0,
                bmsy = 0,
                b40 = 0,
                umsy = 0,
                u40 = 0;
            foreach ((int k, DelayDifferenceStock stock) in layout.Stocks.Index())
            {
                if (common[m][k] == 0)
                    continue;
                double recruits = Model.UnfishedRecruits(k) * common[m][k] / common.Sum(region => region[k]);
                b0 += recruits * stock.BiomassPerRecruit(0);
                bmsy += recruits * stock.EquilibriumBiomass(rates[k].Umsy);
                b40 += recruits * MeanStrength(data, k) * TargetShare * stock.BiomassPerRecruit(0);
                (umsy, u40) = (
                    umsy + rates[k].Umsy * common[m][k] / biomass,
                    u40 + rates[k].U40 * common[m][k] / biomass
                );
            }
            estimates[m] = new(biomass, bmsy) { Points = new(b0, b40, umsy, u40) };
            if (!double.IsFinite(biomass / b0 + biomass / b40))
                return false;
        }
        return true;
    }

    private double[][] BiomassByRegionAndStock(ProcedureData data)
    {
        double[][] common = [.. data.Regions.Select(_ => new double[layout.Stocks.Length])];
        if (layout.RegionOf is { } regionOf)
        {
            for (int i = 0; i < layout.Areas; i++)
                common[regionOf[i]][layout.StockOf[i]] += Model.Forecast[layout.Areas + i];
            return common;
        }

        foreach (int g in layout.Surveys.SelectMany(survey => survey.Indices))
        {
            common[data.Areas!.Geography.Indices[g].Region][0] += AreaRecords
                .Latest(data, g, DelayDifferenceSettings.SplitValues)
                .Average(each => each.Value);
        }
        double total = common.Sum(region => region[0]);
        foreach (double[] region in common)
            region[0] *= Model.Forecast[layout.Areas] / total;
        return common;
    }

    // A year's recruits were spawned the year before, so the first year has none of its own.
    private double MeanStrength(ProcedureData data, int stock)
    {
        IReadOnlyList<DelayDifferenceYear> years = Model.Years;
        int first =
            layout.Settings.MeanRecruitsFrom - data.FirstYear
            ?? years.TakeWhile(year => Array.TrueForAll(year.Observed, each => each.Precision == 0)).Count();
        first = Math.Max(1, Math.Min(first, years.Count - 1));
        double sum = 0;
        for (int t = first; t < years.Count; t++)
            sum += years[t - 1].Spawning[stock].Strength;
        return sum / (years.Count - first);
    }

    // The slope by a stock's ln R0 is the sum of those by its areas' recruits.
    private double SteepestSlope()
    {
        newton.Differentiate(point);
        return Math.Max(
            Largest(newton.Gradient),
            layout.AreasOf.Max(areas => Math.Abs(areas.Sum(i => newton.Gradient[i])))
        );
    }

    private double Largest(double[] values)
    {
        double largest = 0;
        foreach (double value in values.AsSpan(0, Model.Dimension))
            largest = Math.Max(largest, Math.Abs(value));
        return largest;
    }
}
