namespace Sablefish.Bayes.Models.Bc2009;

/// <summary>An index, I = q V^power with log-normal error.</summary>
/// <param name="Power">Of vulnerable biomass.</param>
/// <param name="LogExpected">In the years observed.</param>
/// <param name="Fit">With q and the sd at their conditional estimates.</param>
/// <param name="MeanCatchability">The q that keeps the index's mean, where that of the fit keeps its median.</param>
internal sealed record Bc2009IndexFit(Var Power, Var LogExpected, SeriesFit Fit, Var MeanCatchability);

/// <summary>The whole operating model, recorded at a point: from parameters, through the history, to the negative log posterior.</summary>
internal sealed class Bc2009Objective : IRecordedObjective
{
    private readonly Bc2009Layout layout;

    public Bc2009Objective(Bc2009Layout layout, Var point)
    {
        (this.layout, Point) = (layout, point);
        (Bc2009Settings settings, Bc2009Dynamics dynamics) = (layout.Settings, layout.Dynamics);
        Bounded b0 = settings.B0 is FixedValue known
            ? new(known.Value, 0)
            : Bounded.Above(0, Read(Bc2009Layout.LogB0));
        Bounded h = settings.Steepness is FixedValue held
            ? new(held.Value, 0)
            : Bounded.Between(0.2, 1, Read(Bc2009Layout.LogitSteepness));
        (B0, Steepness) = (b0.Value, h.Value);
        Deviations = layout.Parameters.Read(point, layout.Years, 1, (t, _) =>
            Bc2009Layout.RecruitmentDeviation(layout.FirstYear + 1 + t)
        );

        (Var unfished, Curve) = dynamics.Unfished(B0, Steepness);
        Var strength = Exp(Deviations - settings.RecruitmentBias);
        Var catches = Matrices.Of(layout.Years, settings.Fleets.Count, (t, g) => layout.Catches[t][g]);
        List<Var> numbers = [unfished],
            demand = [];
        for (int t = 0; t < layout.Years; t++)
        {
            demand.Add(dynamics.Demand(dynamics.Intensity(numbers[t], catches.Row(t))));
            Var survivors = numbers[t] * dynamics.Survival(demand[t]);
            numbers.Add(
                dynamics.Cohorts.Age(
                    survivors,
                    Curve.Recruits(dynamics.SpawningBiomass(numbers[t])) * strength.Row(t)
                )
            );
        }
        Numbers = Stack(numbers);
        (SpawningBiomass, VulnerableBiomass) = (
            dynamics.SpawningBiomass(Numbers),
            dynamics.VulnerableBiomass(Numbers)
        );
        Shortfall = Sum(Max(Stack(demand) - settings.MaxHarvest, 0));

        Indices = [.. layout.Observed.Select(FitIndex)];
        Ages = [.. layout.Observed.Select(FitAges)];
        Likelihood =
        [
            .. settings.Fleets.Zip(Indices, (fleet, fit) =>
                new RecordedTerm("index", fleet.Name, fit?.Fit.Value ?? 0)
            ),
            .. settings.Fleets.Zip(Ages, (fleet, fit) =>
                new RecordedTerm("age", fleet.Name, fit?.Fit.Value ?? 0, settings.AgeWeight)
            ),
        ];
        Var before = Deviations.Arrange(1, layout.Years - 1, (_, t) => t > 0 ? t - 1 : null);
        Var innovations = Deviations[..^1] - settings.Autocorrelation * before;
        Prior =
        [
            new("recruitment", null, Likelihoods.Normal(SumOfSquares(innovations), 0, settings.SigmaR).Value),
            new(
                "depletion",
                null,
                settings.Depletion is { } target
                    ? Likelihoods
                        .Normal(
                            Square(Log(SpawningBiomass[target.Year - layout.FirstYear] / B0 / target.Value)),
                            0,
                            target.Sd
                        )
                        .Value
                    : 0
            ),
            new("B0", null, settings.B0.Penalty(B0)),
            new("h", null, settings.Steepness.Penalty(Steepness)),
        ];
        LogJacobian = Total(settings.B0 is JeffreysPrior ? 0 : b0.LogJacobian, h.LogJacobian);
        WithoutBounds =
            Total(Likelihood.Concat(Prior).Select(term => term.Weight * term.Value)) - LogJacobian;

        // An estimated power has a uniform prior, and the stock must have been able to give its catches.
        Var outside = Total(
            layout
                .EstimatedPowers.Select(Read)
                .Select(power => Max(-power, 0) + Max(power - Bc2009Layout.HighestPower, 0))
        );
        Value = WithoutBounds + Select(outside + Shortfall, double.PositiveInfinity, 0);
    }

    public Var Point { get; }

    public Var B0 { get; }

    public Var Steepness { get; }

    public BevertonHolt Curve { get; }

    /// <summary>For each year, the deviation of next year's ln recruitment. The last is 0.</summary>
    public Var Deviations { get; }

    /// <summary>A row for each year and for the one after the last; so too the two biomasses.</summary>
    public Var Numbers { get; }

    public Var SpawningBiomass { get; }

    public Var VulnerableBiomass { get; }

    /// <summary>Positive if the stock could not have given some year's catch.</summary>
    public Var Shortfall { get; }

    /// <summary>By fleet, with null for one that has no such data; so too the ages.</summary>
    public IReadOnlyList<Bc2009IndexFit?> Indices { get; }

    public IReadOnlyList<LogisticNormalFit?> Ages { get; }

    public IReadOnlyList<RecordedTerm> Likelihood { get; }

    public IReadOnlyList<RecordedTerm> Prior { get; }

    public Var LogJacobian { get; }

    /// <summary>The same as <see cref="Value"/> wherever that is finite. A search can follow it back from beyond the bounds.</summary>
    public Var WithoutBounds { get; }

    public Var Value { get; }

    private Var Read(string name) => layout.Parameters.Read(Point, name);

    private Bc2009IndexFit? FitIndex(Bc2009Observations observed, int g)
    {
        int n = observed.Index.Count;
        if (n == 0)
            return null;
        Var power = observed.Fleet.Power is double known ? known : Read(Bc2009Layout.Power(observed.Fleet));
        IEnumerable<int> places = observed.Index.Select(record =>
            (record.Year - layout.FirstYear) * VulnerableBiomass.Columns + g
        );
        Var seen = power * Log(VulnerableBiomass.Take(places));
        Var ratios = Log(observed.Index.Select(record => record.Value).ToArray()) - seen;
        Var logQ = observed.Fleet.AbsoluteIndex ? 0 : Sum(ratios) / n;
        Var sumOfSquares = SumOfSquares(ratios - logQ),
            logExpected = logQ + seen;
        SeriesFit fit = new(0.5 * n * Log(sumOfSquares), Sqrt(sumOfSquares / n));
        Var meanCatchability = observed.Fleet.AbsoluteIndex ? 1 : Exp(logQ + sumOfSquares / (2 * n));
        return new(power, logExpected, fit, meanCatchability);
    }

    private LogisticNormalFit? FitAges(Bc2009Observations observed, int g)
    {
        if (observed.Ages.Count == 0)
            return null;
        int[] years = [.. observed.Ages.Select(sample => sample.Year)];
        Var selected =
            Numbers.TakeRows(years.Select(year => year - layout.FirstYear)) * layout.Dynamics.Selectivity[g];
        int StartOf(BinnedSample sample) => Array.IndexOf(years, sample.Year) * selected.Columns;
        return new(observed.Ages, selected, StartOf, knownSd: null, countsEveryBin: false);
    }
}
