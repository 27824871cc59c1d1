using Sablefish.Bayes.Models.Kernels;

namespace Sablefish.Bayes.Models.Bc;

/// <summary>The whole operating model, recorded at a point: from parameters, through the history, to the negative log posterior.</summary>
internal sealed class BcObjective : IRecordedObjective
{
    private readonly BcLayout layout;

    /// <param name="layout">The settings, the data and the parameters' places.</param>
    /// <param name="point">The unconstrained parameters.</param>
    /// <param name="ofChains">Whether the point is in the coordinates of <see cref="BcSampling"/> instead.</param>
    public BcObjective(BcLayout layout, Var point, bool ofChains = false)
    {
        (BcSettings settings, BcObservations observed) = (layout.Settings, layout.Observed);
        (this.layout, Point) = (layout, point);
        Parameters = new(layout, point);
        Cohorts cohorts = layout.Biology.Cohorts;
        Var m = Stack(Parameters.M).Arrange(1, cohorts.Cells, (_, cell) => cell / cohorts.Ages),
            unfishedPerRecruit = cohorts.PerRecruit(m);
        Var r0 = Parameters.B0 / Dot(unfishedPerRecruit, layout.Biology.Fecundity);
        Rates = new(Parameters.B0, r0, Parameters.Steepness, m, Parameters.SelectivityIn(observed.LastYear));
        BcDynamics[] byYear = DynamicsByYear(settings);
        BcDynamics dynamics = byYear[0];

        string DeviationAfter(int year) => BcLayout.RecruitmentDeviation(year + 1);
        bool IsAbsolute(int t) =>
            ofChains && layout.Parameters.Names.Contains(DeviationAfter(observed.FirstYear + t));
        Var deviations = Parameters.ByYear(
            observed.FirstYear,
            1,
            (year, _) => DeviationAfter(year),
            absent: 0
        );
        Var strength = YearClassStrength = Exp(settings.SigmaR * deviations);
        string FishingOf(int year, int fishery) => layout.Fishing(observed.Fisheries[fishery].Fleet, year);
        Var fishing = Exp(
            Parameters.ByYear(
                observed.FirstYear,
                observed.Fisheries.Count,
                FishingOf,
                absent: double.NegativeInfinity
            )
        );
        (Var start, Var lost) = FishedStart(dynamics) ?? (r0 * unfishedPerRecruit, 0);
        Var initialPenalty = 0;
        if (layout.InitialYearClasses is { } initial)
        {
            Var initialDeviations = Parameters.Read(initial.Names);
            start *= initial.Strengths(initialDeviations, cohorts);
            initialPenalty = initial.Penalty(initialDeviations);
        }

        Var FishingMortality(int t, Var numbers) =>
            layout.Coordinates != BcCoordinates.Scaled
                ? fishing.Row(t)
                : fishing.Row(t)
                    / (
                        ofChains
                            ? BcSampling.HarvestScale(layout, byYear[t], t, numbers)
                            : byYear[t].Landable(numbers)
                    );
        History = new(byYear, start, FishingMortality, recruits: (t, expected) =>
            IsAbsolute(t) ? strength.Row(t) : expected * strength.Row(t)
        );
        RecruitmentCurve =
            Log(dynamics.Recruitment.Recruits(History.SpawningBiomass[..^1])) / settings.SigmaR;
        deviations = ofChains
            ? deviations[..]
                - RecruitmentCurve * Matrices.Of(1, observed.Years, (_, t) => IsAbsolute(t) ? 1 : 0)
            : deviations[..];

        Fleets =
        [
            .. Enumerable
                .Range(0, settings.Fleets.Count)
                .Select(fleet => new BcFleetFit(layout, fleet, Parameters, dynamics, History)),
        ];
        BcFleetFit[] fisheries = [.. Fleets.Where(fit => fit.Fleet.Kind == FleetKind.Fishery)];
        Likelihood =
        [
            .. Fleets.Select(fit => new RecordedTerm(
                "index",
                fit.Fleet.Name,
                fit.Index?.Fit.Value ?? 0,
                fit.Fleet.IndexWeight
            )),
            .. fisheries.Select(fit => new RecordedTerm(
                "catch",
                fit.Fleet.Name,
                fit.Landings?.Fit.Value ?? 0
            )),
            .. fisheries.Select(fit => new RecordedTerm(
                "release",
                fit.Fleet.Name,
                fit.Releases?.Fit.Value ?? 0
            )),
            .. Fleets.Select(fit => new RecordedTerm(
                "age",
                fit.Fleet.Name,
                TotalOf(fit.Ages),
                fit.Fleet.AgeWeight
            )),
            .. Fleets.Select(fit => new RecordedTerm(
                "length",
                fit.Fleet.Name,
                TotalOf(fit.Lengths),
                fit.Fleet.LengthWeight
            )),
        ];
        Prior =
        [
            new("h", null, settings.Steepness.Penalty(Parameters.Steepness)),
            new("M", null, Parameters.MortalityPenalty),
            new("selectivity", null, Parameters.SelectivityPenalty),
            new("recruitment", null, RecruitmentPenalty(deviations) + initialPenalty),
            new(
                "F",
                null,
                Total(
                    fisheries.Select(fit =>
                        Walk(
                            fit.LogF,
                            fit.Observed.Landings,
                            layout.SigmaF(fit.Observed),
                            settings.Generative?.FirstLogF
                        )
                    )
                )
            ),
            new(
                "q",
                null,
                Total(
                    Fleets
                        .Where(fit => fit.Fleet.Catchability == Catchability.RandomWalk)
                        .Select(fit =>
                            Walk(fit.LogQ, fit.Observed.Index, settings.SigmaQ, settings.Generative?.LogQ)
                        )
                )
            ),
            new("B0", null, settings.B0.Penalty(Parameters.B0)),
            .. Parameters.OptionPenalties.Select(term =>
                term.Component == OptionParameter.InitialF ? term with { Value = term.Value + lost } : term
            ),
        ];

        // Without a floor, the objective falls for ever as B0 and male mortality go to 0 together.
        Var floor = Select(settings.B0Min - Parameters.B0, double.PositiveInfinity, 0);
        LogJacobian = Parameters.LogJacobian;
        Value =
            Total(Likelihood.Concat(Prior).Select(term => term.Weight * term.Value)) - LogJacobian + floor;
    }

    public Var Point { get; }

    public BcParameters Parameters { get; }

    public BcRates Rates { get; }

    /// <summary>For each year, next year's recruitment as a multiple of the curve.</summary>
    public Var YearClassStrength { get; }

    /// <summary>For each year, ln R / σ of next year's recruits if they lay on the curve.</summary>
    public Var RecruitmentCurve { get; }

    public BcHistory History { get; }

    public IReadOnlyList<BcFleetFit> Fleets { get; }

    public IReadOnlyList<RecordedTerm> Likelihood { get; }

    public IReadOnlyList<RecordedTerm> Prior { get; }

    public Var LogJacobian { get; }

    public Var Value { get; }

    /// <summary>The equations of each year. Years that have the same selectivity share them.</summary>
    public BcDynamics[] DynamicsByYear(BcSettings settings)
    {
        List<BcDynamics> byYear = [];
        foreach (int year in Enumerable.Range(layout.Observed.FirstYear, layout.Observed.Years))
        {
            bool changes = layout.Periods.Any(period => period.FirstYear == year);
            byYear.Add(
                changes
                    ? new(
                        settings,
                        layout.Biology,
                        Rates with
                        {
                            Selectivity = Parameters.SelectivityIn(year),
                        }
                    )
                    : byYear[^1]
            );
        }

        return [.. byYear];
    }

    /// <summary>A year without a deviation lies on the curve, and has no prior.</summary>
    private Var RecruitmentPenalty(Var deviations)
    {
        if (layout.Settings.MeanDeviation == 0)
            return 0.5 * SumOfSquares(deviations);

        bool Varies(int t) => layout.RecruitmentYears.Contains(layout.Observed.FirstYear + t + 1);
        Var means = Matrices.Of(1, deviations.Length, (_, t) =>
            Varies(t) ? layout.Settings.MeanDeviation : 0
        );
        return 0.5 * SumOfSquares(deviations - means);
    }

    /// <summary>The equilibrium under the initial F, and a penalty that is infinite if it loses the stock. Null for an unfished start.</summary>
    private (Var Numbers, Var Lost)? FishedStart(BcDynamics dynamics)
    {
        Var?[] f =
        [
            .. layout.Observed.Fisheries.Select(fishery =>
                Parameters.Option(OptionParameter.InitialF, fishery.Fleet)
            ),
        ];
        if (f.All(rate => rate is null))
            return null;
        Var perRecruit = dynamics.Cohorts.PerRecruit(
            dynamics.TotalMortality(Stack(f.Select(rate => rate ?? 0))[..])
        );
        Var recruits = dynamics.Recruitment.EquilibriumRecruits(dynamics.SpawningBiomass(perRecruit));
        return (recruits * perRecruit, Select(recruits, 0, double.PositiveInfinity));
    }

    private static Var TotalOf(IEnumerable<ICompositionFit> series) =>
        Total(series.Select(each => each.Value));

    private static Var Walk(Var? values, Series series, double sd, Prior? first) =>
        values is Var walk
            ? Likelihoods.RandomWalk(walk, series.Years, sd) + (first?.Penalty(walk[0]) ?? 0)
            : 0;
}
