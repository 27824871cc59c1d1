using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Models.Kernels;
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

/// <summary>A model's parameters, their names, and where the search for the mode starts. What the data cannot inform is left out.</summary>
internal sealed class BcLayout
{
    public const string LogB0 = "log_B0",
        LogitSteepness = "logit_h";

    public BcLayout(BcSettings settings, BcObservations observed, BcCoordinates coordinates)
    {
        (Settings, Observed, Coordinates) = (settings, observed, coordinates);
        Biology = new(settings);
        RecruitmentYears = YearsWithDeviations();
        // A later first_rec_year says that the earlier year classes were average, as the paper's are.
        if (!settings.IsSablefish && RecruitmentYears.Contains(observed.FirstYear + 1))
            InitialYearClasses = new(settings, TypicalMortality(settings.Sexes[^1]));
        Periods =
        [
            .. settings.Fleets.SelectMany(fleet =>
                SelectivityPeriod.Of(fleet, observed.FirstYear, observed.LastYear)
            ),
        ];
        Options = [.. observed.Fleets.SelectMany(OptionParameter.Of)];
        Parameters = new(
            [.. StockParameters(), .. SelectivityParameters(), .. OptionParameters(), .. YearlyParameters()],
            settings.Fixed
        );
    }

    public BcSettings Settings { get; }

    public BcObservations Observed { get; }

    public BcBiology Biology { get; }

    public BcCoordinates Coordinates { get; }

    /// <summary>The years whose fish of age 1 have an estimated deviation.</summary>
    public int[] RecruitmentYears { get; }

    /// <summary>Null where the stock starts in equilibrium.</summary>
    public InitialYearClasses? InitialYearClasses { get; }

    /// <summary>Every curve of selectivity, by fleet and then by year.</summary>
    public SelectivityPeriod[] Periods { get; }

    public OptionParameter[] Options { get; }

    public ParameterList Parameters { get; }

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

    public static string LogMortality(Sex sex) => "log_" + Mortality(sex);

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
        Array.FindIndex(Periods, period => period.Fleet.Name == fleet.Name && year <= period.LastYear);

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

    /// <summary>An index alone says little of a curve, but the doubt in its prior must still reach the stock. The paper leaves it out.</summary>
    private bool IsEstimated(SelectivityPeriod period)
    {
        FleetObservations fleet = Observed.Fleets.First(each => each.Fleet.Name == period.Fleet.Name);
        return !Settings.IsSablefish || fleet.InformsSelectivity(period.FirstYear, period.LastYear);
    }

    private IEnumerable<(string, double)> StockParameters()
    {
        if (Settings.B0 is not FixedValue)
            yield return (LogB0, Math.Log(Math.Max(Settings.B0.Centre ?? TypicalB0, 2 * Settings.B0Min)));
        if (Settings.Steepness is not FixedValue)
            yield return (LogitSteepness, 0.3);
        foreach (SexSettings sex in Settings.Sexes.Where(sex => sex.M is not FixedValue && !IsTied(sex)))
            yield return (LogMortality(sex.Sex), Math.Log(TypicalMortality(sex)));
    }

    private IEnumerable<(string, double)> SelectivityParameters()
    {
        SelectivityPeriod[] informed = [.. Periods.Where(IsEstimated)];
        foreach (SelectivityPeriod period in informed.Where(period => period.Alpha is not FixedValue))
            yield return (period.LogAlpha, Math.Log(Math.Max(Typical(period.Alpha, period.Fleet), 1)));
        foreach (SelectivityPeriod period in informed.Where(period => period.Beta is not FixedValue))
        {
            // A wider gamma dome reaches legal sizes, so that there is something to land.
            double beta =
                Typical(period.Beta, period.Fleet) * (period.Fleet.Shape == SelectivityShape.Gamma ? 1.4 : 1);
            yield return (period.LogBeta, Math.Log(Math.Max(beta - period.Fleet.BetaMin, 0.1)));
        }
    }

    private IEnumerable<(string, double)> OptionParameters() =>
        Options
            .Where(option => option.Prior is not FixedValue)
            .Select(option => (option.LogName, Math.Log(option.Prior.Centre!.Value)));

    private IEnumerable<(string, double)> YearlyParameters()
    {
        foreach (string name in InitialYearClasses?.Names ?? [])
            yield return (name, 0);
        foreach (int year in RecruitmentYears)
            yield return (RecruitmentDeviation(year), 0);
        foreach ((FleetSettings fleet, Series landings, _, _, _, _) in Observed.Fisheries)
        {
            foreach ((int year, double landed) in landings.Years.Zip(landings.Values))
                yield return (Fishing(fleet, year), Math.Log(landed));
        }

        foreach (
            FleetObservations walking in Observed.Fleets.Where(fleet =>
                fleet.Fleet.Catchability == Bc.Catchability.RandomWalk
            )
        )
        {
            foreach ((int year, double value) in walking.Index.Years.Zip(walking.Index.Values))
                yield return (Catchability(walking.Fleet, year), Math.Log(value));
        }
    }
}
