namespace Sablefish.Bayes.Simulation.Procedures;

/// <summary>
/// An assessment fitted by damped Newton steps: from last year's solution, and afresh if that leads nowhere. A fresh fit keeps the
/// best of several starts, since a large stock with large errors is often a false optimum.
/// </summary>
internal abstract class IterativeAssessment(AssessmentSettings settings) : IAssessment
{
    private const int MaxIterations = 100,
        MaxHalvings = 30;
    private const double LongestStep = 0.5,
        AllowedRise = 1e-10;

    // Objectives that are closer than this are of one optimum.
    private const double SameOptimum = 0.01;
    private const double ClearlyBetter = 2;

    private int solvedYears,
        iterations;

    public double Objective { get; private set; }

    /// <summary>How many fresh starts it has.</summary>
    protected virtual int Starts => 1;

    public FitOutcome Assess(ProcedureData data, Span<StockEstimate> estimates)
    {
        bool warm = !settings.StartsAfresh && solvedYears > 0 && solvedYears == data.Years - 1 && StartWarm();
        ReadNewYears(data);

        (iterations, solvedYears) = (0, 0);
        FitStatus status = FitStatus.Converged;
        if (!warm || !Converges())
        {
            StartCold(BestStart(data), data);
            if (!Converges())
                return new(FitStatus.Failed, iterations);
            if (data.SimulatedYears > 0 && !settings.StartsAfresh)
                status = FitStatus.Restarted;
        }
        if (!Estimate(data, estimates))
            return new(FitStatus.Failed, iterations);
        solvedYears = data.Years;
        return new(status, iterations);
    }

    /// <summary>Extends last year's solution by a year, before that year is read. Returns false if it cannot be.</summary>
    protected abstract bool StartWarm();

    protected abstract void ReadNewYears(ProcedureData data);

    /// <summary>Moves to one of the fresh starts, which count from 0.</summary>
    protected abstract void StartCold(int start, ProcedureData data);

    /// <summary>The objective at the current point, or infinity.</summary>
    protected abstract double Evaluate();

    /// <summary>Finds the step from the current point, and returns its largest element: 0 at the optimum, and NaN if there is no step.</summary>
    protected abstract double FindStep();

    /// <summary>The objective at this multiple of the step.</summary>
    protected abstract double Try(double length);

    /// <summary>Moves to the point last tried.</summary>
    protected abstract void Accept();

    /// <summary>Whether the current point will do, although the steps did not reach the optimum.</summary>
    protected virtual bool IsNearEnough() => false;

    /// <summary>Fills in each region's estimate at the optimum. Returns false if it gives none.</summary>
    protected abstract bool Estimate(ProcedureData data, Span<StockEstimate> estimates);

    private bool Converges() => Minimise() || IsNearEnough();

    // Every replicate begins with the real data, so their best start is found once. The steps of that search are not counted.
    private int BestStart(ProcedureData data)
    {
        bool real = data.Years == data.RealYears;
        if (Starts == 1)
            return 0;
        if (real && data.BestStarts.TryGetValue(settings, out int known))
            return known;

        int counted = iterations;
        int best = 0;
        double least = double.PositiveInfinity;
        for (int start = 0; start < Starts; start++)
        {
            StartCold(start, data);

            // A search that stalls well below every optimum shows that none of them is the fit, and so it wins and fails.
            double objective = Converges() ? Objective : Objective + ClearlyBetter;
            if (objective > least - SameOptimum)
                continue;
            best = start;
            least = objective;
        }
        iterations = counted;
        if (real)
            data.BestStarts[settings] = best;
        return best;
    }

    private bool Minimise()
    {
        Objective = Evaluate();
        if (double.IsInfinity(Objective))
            return false;
        for (int i = 0; i < MaxIterations; i++)
        {
            double longest = FindStep();
            if (!(longest > 0))
                return longest == 0;

            iterations++;
            if (!Descend(Math.Min(1, LongestStep / longest)))
                return false;
        }
        return false;
    }

    private bool Descend(double length)
    {
        for (int halvings = 0; halvings <= MaxHalvings; halvings++, length /= 2)
        {
            double objective = Try(length);
            if (objective > Objective + AllowedRise)
                continue;

            Objective = objective;
            Accept();
            return true;
        }
        return false;
    }
}
