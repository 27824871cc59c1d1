using Sablefish.Bayes.Sampling.Algebra;
using Sablefish.Bayes.Simulation.Procedures;

namespace Sablefish.Bayes.Simulation.CatchAge;

/// <summary>Fits the catch-at-age model by the Gauss-Newton method.</summary>
internal sealed class CatchAgeAssessment : IterativeAssessment
{
    // Gains in the objective at which to stop. The looser leaves a simulated year's forecast within 3% of a standard error.
    private const double RealGain = 1e-10,
        SimulatedGain = 1e-3;

    // Each fresh start is an unfished stock of this many times the largest landings.
    private static readonly double[] ColdStocks = [15, 5, 50];

    private readonly NormalEquations equations;
    private readonly double[] step;
    private double[] point,
        trial;
    private double convergedGain;

    public CatchAgeAssessment(CatchAgeSettings settings, ProcedureData data)
        : base(settings)
    {
        Model = new(settings, data.Fleets!);
        int capacity = Model.Ages + data.Capacity - (settings.FirstYear - data.FirstYear);
        equations = new(Model, capacity);
        point = new double[capacity];
        trial = new double[capacity];
        step = new double[capacity];
    }

    /// <summary>After a fit that did not fail, it stands at the optimum.</summary>
    public CatchAgeModel Model { get; }

    public ReadOnlySpan<double> Point => point.AsSpan(0, Model.Dimension);

    protected override int Starts => ColdStocks.Length;

    // Last year's mean becomes the new year class, and stays the mean.
    protected override bool StartWarm()
    {
        point[Model.Dimension] = point[Model.Dimension - 1];
        return true;
    }

    protected override void ReadNewYears(ProcedureData data)
    {
        Model.ReadNewYears(data);
        convergedGain = data.SimulatedYears > 0 ? SimulatedGain : RealGain;
    }

    protected override void StartCold(int start, ProcedureData data)
    {
        double m = Model.Stock.M;
        double landings = Math.Max(1, Model.Years.Max(year => year.Landings.Sum()));
        double[] perRecruit =
        [
            .. Enumerable
                .Range(0, Model.Ages)
                .Select(age => Math.Exp(-m * age) / (age == Model.Ages - 1 ? 1 - Math.Exp(-m) : 1)),
        ];
        double recruits = ColdStocks[start] * landings / Vectors.Dot(perRecruit, Model.Stock.Exploitable);
        for (int i = 0; i < Model.Dimension; i++)
            point[i] = Math.Log(recruits * (i < Model.Ages ? perRecruit[i] : 1));
    }

    protected override double Evaluate() => Model.Evaluate(point);

    protected override double FindStep()
    {
        if (!equations.Build(point))
            return double.NaN;
        if (equations.Solve(step) < convergedGain)
            return 0;
        double longest = 0;
        foreach (double element in step.AsSpan(0, Model.Dimension))
            longest = Math.Max(longest, Math.Abs(element));
        return longest;
    }

    protected override double Try(double length)
    {
        for (int i = 0; i < Model.Dimension; i++)
            trial[i] = point[i] + length * step[i];
        return Model.Evaluate(trial);
    }

    protected override void Accept() => (point, trial) = (trial, point);

    protected override bool Estimate(ProcedureData data, Span<StockEstimate> estimates)
    {
        // A fit that ends on the limit to harvest has not taken the real landings.
        if (data.SimulatedYears == 0 && Model.Years.Any(year => year.Demand.Max() > Model.Stock.MaxHarvest))
            return false;
        estimates[0] = new(Model.Forecast, Bmsy: double.NaN)
        {
            Status = Model.Status,
            Error = equations.ForecastError(),
        };
        return double.IsFinite(estimates[0].Error);
    }
}
