using Sablefish.Bayes.Simulation.Spatial;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Storage.Spatial;

/// <summary>The spatial family's keys of <c>[simulation]</c>.</summary>
internal static class SpatialFutureKeys
{
    private static readonly SpatialFuture Usual = new();

    private static readonly ChoiceKey<GrowthScheme> Growth = new(
        "growth",
        Usual.Growth,
        "whether a migrant takes on the local length or carries its own"
    );
    private static readonly ChoiceKey<FutureRecruitment> Recruitment = new(
        "recruitment",
        Usual.Recruitment,
        "how the stocks' future deviations vary together: as the data say, not at all, or as each draw's own did"
    );
    private static readonly NumberOrKey SigmaR = SimulationKeys.SigmaR;
    private static readonly NumberOrKey SurveyAddedSd = new(
        "survey_added_sd",
        "model",
        null,
        new(0, 5),
        "added to each survey's last sd_log, for its future values"
    );
    private static readonly IntegerKey SharingYears = new(
        "sharing_years",
        Usual.SharingYears,
        1,
        Limits.Years,
        "fisheries share their region's limit as they did its catch in this many last fitted years"
    );
    private static readonly IntegerKey HybridSteps = new(
        "hybrid_steps",
        Usual.HybridSteps,
        1,
        100,
        "steps that tune fishing mortality to a projected catch"
    );
    public static readonly IntegersKey DrawYears = new(
        "draw_years",
        [Usual.DrawYears!.Value.First, Usual.DrawYears.Value.Last],
        Limits.EarliestYear,
        Limits.LatestYear,
        "the first and last year of the deviations that \"from_draw\" takes, with their own sd; for your own stock, all that are fitted"
    );

    public static SpatialFuture Read(ConfigReader table)
    {
        return new()
        {
            Growth = table.Read(Growth),
            Recruitment = table.Read(Recruitment),
            DrawYears =
                table.Read(DrawYears) is [int first, int last] && first < last
                    ? (first, last)
                    : throw table.ErrorAt(
                        DrawYears,
                        "write the first year and a later one, such as [1980, 2015]."
                    ),
            SigmaR = table.Read(SigmaR),
            SurveyAddedSd = table.Read(SurveyAddedSd),
            SharingYears = table.Read(SharingYears),
            HybridSteps = table.Read(HybridSteps),
        };
    }
}
