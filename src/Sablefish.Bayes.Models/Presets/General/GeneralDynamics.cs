using static System.FormattableString;

namespace Sablefish.Bayes.Models.General;

/// <summary>The parts that add fish and remove them: recruitment, the first year's stock, and how F is found.</summary>
internal sealed class GeneralDynamics(GeneralSettings settings, Frame frame, Fleet[] fleets, GeneralData data)
{
    public const string CovariateTable = "covariate";

    // Without any Jacobian, an estimate on a bound would lie at infinity. So little costs the objective as much for each such estimate.
    private const double LeastJacobian = 1e-4;

    // A deviation with a weight of 0 has an sd this many times σ.
    private const double Flat = 1e6;

    private readonly Fleet[] fisheries = [.. fleets.Where(fleet => fleet.IsFishery)];
    private readonly CatchSettings[] catches =
    [
        .. settings.Fleets.Select(fleet => fleet.Catch).OfType<CatchSettings>(),
    ];
    private readonly CatchUnits units = new GeneralCatches(settings.Fleets, data, frame).Units;

    public double JacobianWeight => settings.Fishing.HasJacobian ? 1 : LeastJacobian;

    public Removal Removal => settings.Fishing.IsPope ? Pope : new Baranov();

    private Pulse Pope => new(settings.Fishing.MaxF, time: 0.5);

    public InitialState InitialState(Recruitment recruitment)
    {
        if (settings.Recruitment.InitialNumbers is { } numbers)
        {
            return
                settings.Recruitment.FirstYear < frame.FirstYear
                || catches.Any(each => each.InitialF is not null)
                ? throw new InvalidModelException(
                    "initial_numbers give the first year's stock, so it can have neither an initial_F nor an earlier first_rec_year."
                )
                : numbers with
                {
                    Fishing = Fishing() as YearlyRates,
                };
        }

        return new EarlyYearClasses(recruitment.Deviations)
        {
            F = [.. catches.Select(each => each.InitialF)],
            KeepsR0 = settings.Recruitment.StartsWithR0,
            Catches =
            [
                .. from fishery in catches.Index()
                where fishery.Item.Equilibrium is not null
                let caught = fishery.Item.Equilibrium!.Value
                select new EquilibriumCatch(fishery.Index, caught.Amount, caught.Sd, caught.Weight, units),
            ],
        };
    }

    public FishingRates Fishing()
    {
        FishingSettings chosen = settings.Fishing;
        int[] estimated = [.. Enumerable.Range(0, catches.Length).Where(g => catches[g].F is not null)];
        if (chosen.IsPope)
        {
            return estimated.Length == 0
                ? new CatchOverBiomass(fisheries) { Pulse = Pope, CatchUnits = units }
                : throw new InvalidModelException(
                    $"under removal = \"pope\" F follows from the landings, so that of '{fisheries[estimated[0]].Name}' cannot be estimated."
                );
        }

        HybridRates hybrid = new(fisheries, Units.Kilotonnes, chosen.MaxF, chosen.Iterations)
        {
            CatchUnits = units,
            Estimated = estimated,
        };
        return estimated.Length == 0
            ? hybrid
            : new YearlyRates([.. catches.Zip(fisheries, InYearsFished)], hybrid, chosen.MaxF);
    }

    public Recruitment Recruitment()
    {
        RecruitmentSettings chosen = settings.Recruitment;
        return new(chosen.Curve, chosen.Size, chosen.Steepness, YearClasses(chosen))
        {
            SizeIsR0 = chosen.Size.Name == "R0",
            Lag = chosen.Lag,
            AddedToSpawners = chosen.AddedToSpawners,
            CurveIsMedian = !chosen.CorrectsBias,
            IsScaledInLastYear = chosen.IsScaledInLastYear,
        };
    }

    private YearlyF? InYearsFished(CatchSettings chosen, Fleet fishery)
    {
        if (chosen.F is not { } f)
            return null;
        if (f.ByYear.StartOf(0) >= Math.Log(settings.Fishing.MaxF))
            throw new InvalidModelException($"the F of '{fishery.Name}' must start below F_max.");
        int[] years = [.. frame.YearsThroughNext[..^1].Where((_, t) => fishery.Landings![t] > 0)];
        return f with { ByYear = f.ByYear with { Indices = years } };
    }

    private YearlyProcess YearClasses(RecruitmentSettings chosen)
    {
        // Without deviations for its year classes, the first year's stock would be taken as known, and B0 with it.
        int oldest = frame.FirstYear - (chosen.InitialNumbers is null ? frame.Cohorts.Ages - 1 : 0);
        int first = chosen.FirstYear ?? oldest;
        int last = Math.Min(chosen.LastYear ?? int.MaxValue, frame.LastYear + 1);
        int[] years = chosen.Deviates ? [.. Enumerable.Range(first, Math.Max(0, last - first + 1))] : [];
        if (chosen.SumToZero is (int from, int to) && (to < first || from > data.LastYear))
            throw new InvalidModelException("rec_dev_sum_to_zero must name years that have deviations.");

        Parameter deviations = new("rec_dev", "recruitment deviation")
        {
            Indices = years,
            Term = "recruitment",
            Note =
                (
                    chosen.Autocorrelation is null
                        ? "normal with mean 0"
                        : "normal about rho_R times the one before,"
                )
                + " and sd sigma_R"
                + (chosen.Bounds is { } bounds ? Invariant($"; from {bounds.Lower} to {bounds.Upper}") : ""),
        };

        // No data inform the year after the last, so at a mode its deviation is 0 and needs no correction.
        double Corrected(int year) =>
            !years.Contains(year) ? 0
            : chosen.Ramp is not { } ramp ? 1
            : year <= frame.LastYear ? ramp.In(year)
            : 0;
        double SdMultiple(int year) =>
            chosen.YearWeights.Where(span => span.From <= year && year <= span.To).ToArray() is [var span]
                ? Math.Min(Flat, 1 / Math.Sqrt(span.Weight))
                : 1;
        return new(deviations, chosen.SigmaR)
        {
            BiasAdjustment = chosen.CorrectsBias ? Corrected : null,
            ConstantCount = years.Sum(Corrected),
            AlwaysCountsSo = chosen.Ramp is not null,
            Autocorrelation = chosen.Autocorrelation,
            IsStationary = true,
            Covariate = chosen.CovariateSlope is { } slope ? new(slope, data.ByYear(CovariateTable)) : null,
            Bounds = chosen.Bounds,
            SumToZero =
            [
                .. years.Where(year => year >= chosen.SumToZero?.From && year <= chosen.SumToZero?.To),
            ],
            SdMultiples = chosen.YearWeights.Count > 0 ? [.. years.Select(SdMultiple)] : null,
            Weight = chosen.Weight,
        };
    }
}
