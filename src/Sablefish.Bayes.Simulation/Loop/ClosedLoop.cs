using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Simulation.Procedures;

namespace Sablefish.Bayes.Simulation.Loop;

/// <summary>A procedure under test: a name, and a way to make its instance for one replicate. A caller's own has no settings.</summary>
internal sealed record Candidate(
    string Name,
    Func<ProcedureData, IProcedure> Start,
    ProcedureSettings? Settings = null
)
{
    public static Candidate Of(ProcedureSettings settings) =>
        new(settings.Name, data => new ComposedProcedure(settings, data), settings);
}

/// <summary>The yearly cycle, for any family and any procedure: set the limits, fish, observe, age. One instance serves one thread.</summary>
internal sealed class ClosedLoop(IOperatingModel model, int years, long seed)
{
    /// <summary>Every population records these two series.</summary>
    public const string SpawningBiomass = "spawning_biomass_t",
        Landings = "landings_t";

    public const string Limit = "limit_t",
        EstimatedBiomass = "estimated_biomass_t",
        EstimatedBmsy = "estimated_bmsy_t";
    public const string EstimatedB0 = "estimated_b0_t",
        EstimatedUmsy = "estimated_umsy",
        EstimatedU40 = "estimated_u40";
    public const string EstimatedSpawningBiomass = "estimated_spawning_biomass_t";
    public const string FitIterations = "fit_iterations",
        FitStatus = "fit_status";

    private static readonly string[] RegionSeries =
    [
        Limit,
        "rule_limit_t",
        "target_rate",
        EstimatedBiomass,
        EstimatedBmsy,
    ];
    private static readonly string[] WithSpawningBiomass = [.. RegionSeries, EstimatedSpawningBiomass];
    private static readonly string[] WithReferencePoints =
    [
        .. RegionSeries,
        EstimatedB0,
        "estimated_b40_t",
        EstimatedUmsy,
        EstimatedU40,
    ];

    private readonly ProcedureData data = model.History.WithRoomFor(years);
    private readonly Func<double[], ReplicateNoise, IPopulation> condition = model.CreateConditioner();
    private readonly double[] limits = new double[model.History.Regions.Count];
    private readonly double[] row = new double[LayoutOf(model, years).Series.Count];

    /// <summary>By region, the limits in force when a procedure sets its first. Null if they are not known.</summary>
    public double[]? PreviousLimits { get; init; }

    /// <summary>The population's series, then the procedure's. With several regions, the region's name leads each of its series.</summary>
    public static TrajectoryLayout LayoutOf(IOperatingModel model, int years)
    {
        ProcedureData history = model.History;
        IEnumerable<string> decisions = history.Regions.SelectMany(
            _ => DecisionSeries(history),
            (region, name) => SeriesOf(history, region, name)
        );
        return new(
            history.LastYear + 1,
            years,
            [.. model.SeriesNames, .. decisions, FitIterations, FitStatus],
            model.ConstantNames
        )
        {
            SettledYears = model.SettledLimits.Count,
        };
    }

    public static string SeriesOf(ProcedureData history, string region, string name) =>
        history.Regions.Count == 1 ? name : $"{region}_{name}";

    /// <summary>The start of a seeded permutation of the draws, so that a larger simulation extends a smaller one.</summary>
    public static int[] PickDraws(long seed, string model, int draws, int replicates)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(replicates, draws);
        var random = new RandomStream(seed, model, "replicate draws");
        int[] order = [.. Enumerable.Range(0, draws)];
        for (int i = 0; i < replicates; i++)
        {
            int other = i + random.Below(draws - i);
            (order[i], order[other]) = (order[other], order[i]);
        }
        return order[..replicates];
    }

    /// <summary>Projects one parameter point under each procedure in turn. Replicates count from 0.</summary>
    public Trajectory[] Run(double[] point, int replicate, IReadOnlyList<Candidate> candidates)
    {
        IPopulation population = condition(point, new(seed, replicate));
        return [.. candidates.Select(candidate => Project(population, candidate))];
    }

    // Only a family with areas has an assessment that estimates further reference points, and only one of parts has a refit.
    private static string[] DecisionSeries(ProcedureData history) =>
        history.Areas is not null ? WithReferencePoints
        : history.Stock is not null ? WithSpawningBiomass
        : RegionSeries;

    private Trajectory Project(IPopulation population, Candidate candidate)
    {
        data.Rewind();
        if (PreviousLimits is not null)
            data.SetPreviousLimits(PreviousLimits);
        population.Rewind();
        data.Population = population;
        IProcedure procedure = candidate.Start(data);
        double[] values = new double[row.Length * years];
        int trueSeries = model.SeriesNames.Count;
        for (int year = 0; year < years; year++)
        {
            if (year < model.SettledLimits.Count)
            {
                model.SettledLimits[year].CopyTo(limits, 0);
                RecordDecisions(null, row.AsSpan(trueSeries));
                data.AddSettledYear();
            }
            else
            {
                Array.Fill(limits, double.NaN);
                data.Truth = population.Truth;
                procedure.SetLimits(data, limits);
                CheckLimits(candidate.Name);
                RecordDecisions(procedure as ComposedProcedure, row.AsSpan(trueSeries));
                data.AddYear(limits);
            }
            population.Advance(limits, data, row.AsSpan(0, trueSeries));
            for (int series = 0; series < row.Length; series++)
                values[series * years + year] = row[series];
        }
        return new(years, values, population.Constants);
    }

    private void CheckLimits(string procedure)
    {
        for (int region = 0; region < limits.Length; region++)
        {
            if (double.IsFinite(limits[region]) && limits[region] >= 0)
                continue;
            throw new InvalidOperationException(
                FormattableString.Invariant(
                    $"Procedure '{procedure}' set a limit of {limits[region]} for region '{data.Regions[region]}' in {data.LastYear + 1}."
                ) + " Every region needs a finite limit of 0 tonnes or more."
            );
        }
    }

    // A caller's own procedure shows only its limits, and neither a survey's mean nor a catch is a biomass.
    private void RecordDecisions(ComposedProcedure? procedure, Span<double> series)
    {
        int each = DecisionSeries(data).Length;
        for (int region = 0; region < limits.Length; region++)
        {
            (StockEstimate estimate, double rate, double ruleLimit) = procedure?.Decisions[region]
                ?? Decision.None;
            if (procedure?.Basis is AssessmentBasis.Survey or AssessmentBasis.Catch)
                (estimate, rate) = (StockEstimate.None, double.NaN);
            (double b0, double b40, double umsy, double u40) = estimate.Points;
            ReadOnlySpan<double> decided =
            [
                limits[region],
                ruleLimit,
                rate,
                estimate.Biomass,
                estimate.Bmsy,
                data.Stock is null ? b0 : estimate.SpawningBiomass,
                b40,
                umsy,
                u40,
            ];
            decided[..each].CopyTo(series[(region * each)..]);
        }
        (series[^2], series[^1]) = procedure
            is { Basis: AssessmentBasis.Fit, Fit: { Status: <= Procedures.FitStatus.Failed } fit }
            ? (fit.Iterations, (int)fit.Status)
            : (double.NaN, double.NaN);
    }
}
