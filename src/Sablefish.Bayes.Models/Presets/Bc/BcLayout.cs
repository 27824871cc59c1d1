using Sablefish.Bayes.Models.Data;
using static System.FormattableString;

namespace Sablefish.Bayes.Models.Bc;

/// <summary>Two ways to write the yearly parameters. The map between them has a unit Jacobian, so the objective is the same.</summary>
internal enum BcCoordinates
{
    /// <summary>ln(F × landable biomass) and ln(q × vulnerable biomass), which the data fix almost directly.</summary>
    Scaled,

    /// <summary>ln F and ln q, which must bend to follow the biomass, and so sample poorly.</summary>
    Levels,
}

/// <summary>What the settings and the data decide together: the years with deviations, the curves of selectivity, and what can be estimated.</summary>
internal sealed class BcLayout
{
    /// <summary>The keys of a fleet's options that bring a parameter, and its term of the prior.</summary>
    public const string InitialF = "initial_F",
        ExtraSd = "extra_sd";

    public BcLayout(BcSettings settings, BcObservations observed, BcCoordinates coordinates)
    {
        Settings = settings;
        Observed = observed;
        Coordinates = coordinates;
        Biology = new(
            settings.Sexes,
            settings.Ages,
            settings.MaturityAt,
            settings.LengthBins,
            settings.LengthSums,
            settings.SizeLimit
        );
        RecruitmentYears = YearsWithDeviations();
        // A later first_rec_year says that the earlier year classes were average, as the paper's are.
        if (!settings.IsSablefish && RecruitmentYears.Contains(observed.FirstYear + 1))
            InitialYearClasses = new(settings, TypicalMortality(settings.Sexes[^1]));
        Periods = [.. observed.Fleets.SelectMany(PeriodsOf)];
        Options = [.. observed.Fleets.SelectMany(OptionsOf)];
    }

    public BcSettings Settings { get; }

    public BcObservations Observed { get; }

    public VonBertalanffyBiology Biology { get; }

    public BcCoordinates Coordinates { get; }

    /// <summary>The years whose fish of age 1 have an estimated deviation.</summary>
    public int[] RecruitmentYears { get; }

    /// <summary>Null where the stock starts in equilibrium.</summary>
    public InitialYearClasses? InitialYearClasses { get; }

    /// <summary>Every curve of selectivity, by fleet and then by year.</summary>
    public SelectivityPeriod[] Periods { get; }

    /// <summary>The parameters that the fleets' options bring, named like <c>initial_F_trap</c>.</summary>
    public Parameter[] Options { get; }

    /// <summary>A stock that can bear its catches. A start that is too small is fished to nothing.</summary>
    public double TypicalB0 =>
        16 * Observed.Fisheries.Sum(fishery => fishery.Landings.Values.Sum()) / Observed.Years;

    public static string Mortality(Sex sex) =>
        sex switch
        {
            Sex.Male => "M_m",
            Sex.Female => "M_f",
            _ => "M",
        };

    public static string RecruitmentDeviation(int year) => Invariant($"rec_dev_{year}");

    public string Fishing(FleetSettings fleet, int year) =>
        Invariant($"log_{(Coordinates == BcCoordinates.Scaled ? "harvest" : "F")}_{fleet.Name}_{year}");

    public string Catchability(FleetSettings fleet, int year) =>
        Invariant($"log_{(Coordinates == BcCoordinates.Scaled ? "index" : "q")}_{fleet.Name}_{year}");

    /// <summary>The value of a selectivity parameter that is not estimated, and the start of one that is.</summary>
    public static double Typical(Prior prior, FleetSettings fleet) =>
        prior.Centre
        ?? throw new InvalidModelException(
            $"The selectivity of fleet '{fleet.Name}' needs priors that have a centre."
        );

    /// <summary>The place in <see cref="Periods"/> of a fleet's curve in a year.</summary>
    public int PeriodOf(FleetSettings fleet, int year) =>
        Array.FindIndex(Periods, period => period.Owner == fleet.Name && year <= period.LastYear);

    public double TypicalMortality(SexSettings sex) =>
        0.9 * Math.Max(sex.M.Centre ?? 0.1, 0.01) / (sex.Sex == Sex.Male ? Settings.MRatio ?? 1 : 1);

    public double SigmaF(FleetObservations fishery) => Settings.SigmaF ?? fishery.WideSigmaF();

    /// <summary>Whether this is male M, and no parameter but female M over the ratio.</summary>
    public bool IsTied(SexSettings sex) =>
        sex is { Sex: Sex.Male, M: not FixedValue }
        && Settings.MRatio is not null
        && !(Observed.HasSamplesOf(Sex.Male) && Observed.HasSamplesOf(Sex.Female));

    /// <summary>Years that lie beyond a peel's end are cut off with its data.</summary>
    private int[] YearsWithDeviations()
    {
        // The recruits of the year after the last are in its spawning biomass. The paper takes them from the curve.
        int earliest = Observed.FirstYear + 1;
        int latest = Settings.IsSablefish ? Observed.LastYear : Observed.LastYear + 1;
        int first = Settings.FirstRecruitmentYear
            ?? (Settings.IsSablefish ? Observed.FirstYear + 9 : earliest);
        int last = Settings.LastRecruitmentYear ?? (Settings.IsSablefish ? Observed.LastYear - 3 : latest);
        return
        [
            .. Enumerable.Range(earliest, latest - earliest + 1).Where(year => year >= first && year <= last),
        ];
    }

    private IEnumerable<SelectivityPeriod> PeriodsOf(FleetObservations observed)
    {
        FleetSettings fleet = observed.Fleet;
        foreach (
            SelectivityPeriod period in fleet.Selectivity.Periods(
                fleet.Name,
                Observed.FirstYear,
                Observed.LastYear,
                Settings.SelectivityBy
            )
        )
        {
            // An index alone says little of a curve, but the doubt in its prior must still reach the stock. The paper leaves it out.
            bool isEstimated =
                !Settings.IsSablefish || observed.InformsSelectivity(period.FirstYear, period.LastYear);
            yield return period with
            {
                Parameters =
                [
                    .. period.Parameters.Select((each, slot) => OfCurve(each, slot, fleet, isEstimated)),
                ],
            };
        }
    }

    private static Parameter OfCurve(Parameter parameter, int slot, FleetSettings fleet, bool isEstimated)
    {
        double typical = Typical(parameter.Prior!, fleet);
        if (parameter.IsFixed)
            return parameter;
        if (!isEstimated)
            return parameter with { Prior = new FixedValue(typical), Note = "no data inform it" };

        // A wider gamma dome reaches legal sizes, so that there is something to land at the start.
        bool isGammaScale = fleet.Selectivity.Shape.Name == GammaDome.Shape.Name && slot == 1;
        double wider = parameter.Range.ToUnconstrained(1.4 * typical);
        return parameter with
        {
            Start = isGammaScale && double.IsFinite(wider) ? [wider] : null,
            Note = parameter.Range.Lower > 0 ? Invariant($"above {parameter.Range.Lower}") : null,
        };
    }

    /// <summary>None concerns data that the fleet does not have.</summary>
    private static List<Parameter> OptionsOf(FleetObservations observed)
    {
        FleetSettings fleet = observed.Fleet;
        Parameter Positive(string key, string meaning, Prior prior) =>
            new($"{key}_{fleet.Name}", meaning)
            {
                Range = ParameterRange.Positive,
                Prior = prior,
                Term = key,
            };

        List<Parameter> options = [];
        if (fleet is { Kind: FleetKind.Fishery, InitialF: { } f })
            options.Add(
                Positive(InitialF, "fishing mortality before the first year, per year", f) with
                {
                    Safer = -1,
                }
            );
        if (fleet is { IndexCv: true, ExtraSd: { } sd } && observed.Index.Count > 0)
            options.Add(Positive(ExtraSd, "sd of ln index beyond that of its CVs", sd));
        if (observed.Ages.Count > 0)
            options.AddRange(observed.AgeLikelihood.Parameters);
        if (observed.Lengths.Count > 0)
            options.AddRange(observed.LengthLikelihood.Parameters);
        return options;
    }
}
