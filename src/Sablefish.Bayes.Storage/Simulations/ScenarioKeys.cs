using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>An age-structured model's keys of <c>[simulation]</c> that make the future differ from the fitted past. Each is off by default.</summary>
internal static class ScenarioKeys
{
    private static readonly Interval Multiples = new(0, 100);

    public static Departures ReadDepartures(ConfigReader table)
    {
        ConfigReader recruitment = table.KindTable("recruitment", "shifts recruitment in the projection");
        ConfigReader landings = table.KindTable("landings", "makes the landings differ from the limit");
        return new()
        {
            Recruitment = new(
                recruitment.Number("times", 1, Multiples, "the multiple of the recruitment curve"),
                recruitment.IntegerOr(
                    "first_year",
                    "auto",
                    null,
                    Limits.EarliestYear,
                    Limits.LatestYear,
                    "when the shift starts; auto is the first projected"
                ),
                recruitment.IntegerOr("years", "all", null, 1, Limits.Years, "how many years the shift lasts")
            ),
            LandingsOverLimit = landings.Number(
                "times",
                1,
                Multiples with
                {
                    OpenMin = true,
                },
                "the multiple of the limit that the fleets aim to land"
            ),
            OverageReported = landings.Flag(
                "reported",
                true,
                "whether the procedure sees the true landings, or those divided by times"
            ),
            Cohorts =
            [
                .. table
                    .TableList("cohorts", "year classes that are not as they were estimated")
                    .Select(cohort => new CohortChange(
                        cohort.Integer(
                            "born",
                            null,
                            Limits.EarliestYear,
                            Limits.LatestYear,
                            "the year in which it was of age 0"
                        ),
                        cohort.Number("times", null, Multiples, "the multiple of its survivors, such as 0.5")
                    )),
            ],
            ExtraMortality =
            [
                .. table
                    .TableList("extra_mortality", "by age, as a stand-in for migration")
                    .Select(ReadExtraMortality),
            ],
            CatchabilityDrift = table.Number(
                "catchability_drift",
                0,
                new(-0.5, 0.5),
                "the surveys' yearly change, such as 0.02 for 2%"
            ),
            SurveyEvery = table.Integer(
                "survey_every",
                1,
                1,
                Limits.Years,
                "years from one survey to the next"
            ),
            SkippedSurveys = ReadSkippedSurveys(table),
        };
    }

    public static Regulations ReadRegulations(ConfigReader table) =>
        new()
        {
            SizeLimit = table.NumberOr(
                "size_limit",
                "model",
                null,
                Interval.NonNegative,
                "the size limit in the projection, in cm; 0 lands every fish"
            ),
            Fisheries =
            [
                .. table
                    .NamedTables("fleets")
                    .Select(fleet => new FisheryChange(
                        fleet.Name,
                        fleet.NumberOr(
                            "d",
                            "model",
                            null,
                            Interval.NonNegative,
                            "multiplies fishing mortality on released fish"
                        ),
                        fleet.NumberOr(
                            "allocation",
                            "model",
                            null,
                            Interval.NonNegative,
                            "its share of the limit, before all are scaled to sum to 1"
                        )
                    )),
            ],
        };

    private static int[] ReadSkippedSurveys(ConfigReader table)
    {
        IReadOnlyList<double> years = table.Numbers(
            "skipped_surveys",
            [],
            new(Limits.EarliestYear, Limits.LatestYear),
            "years with no survey"
        );
        return years.All(double.IsInteger)
            ? [.. years.Select(year => (int)year)]
            : throw table.Error("skipped_surveys", "write whole years, such as [2023, 2024].");
    }

    private static ExtraMortality ReadExtraMortality(ConfigReader table)
    {
        int first = table.Integer(
            "first_age",
            1,
            0,
            Limits.Ages,
            "the youngest age with the extra mortality"
        );
        return new(
            first,
            table.IntegerOr(
                "last_age",
                "oldest",
                null,
                first,
                Limits.Ages,
                "the oldest age with the extra mortality"
            ),
            table.Number("rate", null, new(0, 5), "added to natural mortality, per year")
        );
    }
}
