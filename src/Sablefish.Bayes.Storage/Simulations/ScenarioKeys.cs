using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>An age-structured model's keys of <c>[simulation]</c> that make the future differ from the fitted past. Each is off by default.</summary>
internal static class ScenarioKeys
{
    private static readonly Interval Multiples = new(0, 100);

    private static readonly NumberKey CatchabilityDrift = new(
        "catchability_drift",
        0,
        new(-0.5, 0.5),
        "the surveys' yearly change, such as 0.02 for 2%"
    );
    private static readonly IntegerKey SurveyEvery = new(
        "survey_every",
        1,
        1,
        Limits.Years,
        "years from one survey to the next"
    );
    private static readonly NumberOrKey SizeLimit = new(
        "size_limit",
        "model",
        null,
        Interval.NonNegative,
        "the size limit in the projection, in cm; 0 lands every fish"
    );
    private static readonly IntegersKey SkippedSurveys = new(
        "skipped_surveys",
        [],
        Limits.EarliestYear,
        Limits.LatestYear,
        "years with no survey"
    );
    private static readonly TableKey Recruitment = new(
        "recruitment",
        Key.In(typeof(ShiftKeys)),
        "shifts recruitment in the projection"
    )
    {
        IsInline = true,
    };
    private static readonly TableKey Landings = new(
        "landings",
        Key.In(typeof(LandingsKeys)),
        "makes the landings differ from the limit"
    )
    {
        IsInline = true,
    };
    private static readonly TableListKey Cohorts = new(
        "cohorts",
        Key.In(typeof(CohortKeys)),
        "year classes that are not as they were estimated"
    );
    private static readonly TableListKey Mortality = new(
        "extra_mortality",
        Key.In(typeof(MortalityKeys)),
        "by age, as a stand-in for migration"
    );
    private static readonly TableKey MortalityError = new(
        "mortality_error",
        Key.In(typeof(MortalityErrorKeys)),
        "process error in natural mortality"
    )
    {
        IsInline = true,
    };
    private static readonly TableKey Fleets = TableKey.OfNamed("fleets", Key.In(typeof(FisheryKeys)));

    public static Departures ReadDepartures(ConfigReader table)
    {
        ConfigReader recruitment = table.Table(Recruitment);
        ConfigReader landings = table.Table(Landings);
        ConfigReader error = table.Table(MortalityError);
        return new()
        {
            Recruitment = new(
                recruitment.Read(ShiftKeys.Times),
                recruitment.Read(ShiftKeys.FirstYear),
                recruitment.Read(ShiftKeys.Years)
            ),
            LandingsOverLimit = landings.Read(LandingsKeys.Times),
            OverageReported = landings.Read(LandingsKeys.Reported),
            Cohorts =
            [
                .. table
                    .Read(Cohorts)
                    .Select(cohort => new CohortChange(
                        cohort.Read(CohortKeys.Born),
                        cohort.Read(CohortKeys.Times)
                    )),
            ],
            ExtraMortality = [.. table.Read(Mortality).Select(ReadExtraMortality)],
            MortalityError = new(
                error.Read(MortalityErrorKeys.Sd),
                error.Read(MortalityErrorKeys.Autocorrelation)
            ),
            CatchabilityDrift = table.Read(CatchabilityDrift),
            SurveyEvery = table.Read(SurveyEvery),
            SkippedSurveys = [.. table.Read(SkippedSurveys)],
        };
    }

    public static Regulations ReadRegulations(ConfigReader table) =>
        new()
        {
            SizeLimit = table.Read(SizeLimit),
            Fisheries =
            [
                .. table
                    .NamedTables(Fleets)
                    .Select(fleet => new FisheryChange(
                        fleet.Name,
                        fleet.Read(FisheryKeys.D),
                        fleet.Read(FisheryKeys.Allocation)
                    )),
            ],
        };

    private static ExtraMortality ReadExtraMortality(ConfigReader table)
    {
        int first = table.Read(MortalityKeys.FirstAge);
        return new(
            first,
            table.Read(MortalityKeys.LastAge with { Min = first }),
            table.Read(MortalityKeys.Rate)
        );
    }

    private static class ShiftKeys
    {
        public static readonly NumberKey Times = new(
            "times",
            1,
            Multiples,
            "the multiple of the recruitment curve"
        );
        public static readonly IntegerOrKey FirstYear = IntegerOrKey.YearOrAuto(
            "first_year",
            "when the shift starts; auto is the first projected"
        );
        public static readonly IntegerOrKey Years = new(
            "years",
            "all",
            null,
            1,
            Limits.Years,
            "how many years the shift lasts"
        );
    }

    private static class LandingsKeys
    {
        public static readonly NumberKey Times = new(
            "times",
            1,
            Multiples with
            {
                OpenMin = true,
            },
            "the multiple of the limit that the fleets aim to land"
        );
        public static readonly FlagKey Reported = new(
            "reported",
            true,
            "whether the procedure sees the true landings, or those divided by times"
        );
    }

    private static class CohortKeys
    {
        public static readonly IntegerKey Born = IntegerKey.Year("born", "the year in which it was of age 0");
        public static readonly NumberKey Times = new(
            "times",
            null,
            Multiples,
            "the multiple of its survivors, such as 0.5"
        );
    }

    private static class FisheryKeys
    {
        public static readonly NumberOrKey D = new(
            "d",
            "model",
            null,
            Interval.NonNegative,
            "multiplies fishing mortality on released fish"
        );
        public static readonly NumberOrKey Allocation = new(
            "allocation",
            "model",
            null,
            Interval.NonNegative,
            "its share of the limit, before all are scaled to sum to 1"
        );
    }

    private static class MortalityErrorKeys
    {
        public static readonly NumberKey Sd = new(
            "sd",
            0,
            new(0, 2),
            "of the logarithm of each year's multiple of M"
        );
        public static readonly NumberKey Autocorrelation = new(
            "autocorrelation",
            0,
            Interval.Unit,
            "of that logarithm in successive years"
        );
    }

    private static class MortalityKeys
    {
        public static readonly IntegerKey FirstAge = new(
            "first_age",
            1,
            0,
            Limits.Ages,
            "the youngest age with the extra mortality"
        );
        public static readonly IntegerOrKey LastAge = new(
            "last_age",
            "oldest",
            null,
            0,
            Limits.Ages,
            "the oldest age with the extra mortality"
        );
        public static readonly NumberKey Rate = new(
            "rate",
            null,
            new(0, 5),
            "added to natural mortality, per year"
        );
    }
}
