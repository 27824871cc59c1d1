using Sablefish.Bayes.Simulation;

namespace Sablefish.Bayes.Tests;

// docs/reference/api.md shows the lines between the two marks, and a test keeps it so.
// example
/// <summary>Moves the limit with the survey's trend, by at most 10% a year.</summary>
public sealed class FollowTheSurvey(string survey) : IProcedure
{
    public void SetLimits(ProcedureData data, Span<double> limits)
    {
        double[] index = [.. data.Index(survey).ToArray().Where(double.IsFinite)];
        double trend = index[^3..].Average() / index[^4..^1].Average();
        double previous = double.IsNaN(data.PreviousLimits[0])
            ? data.Landings(0)[^1]
            : data.PreviousLimits[0];
        limits[0] = previous * Math.Clamp(trend, 0.9, 1.1);
    }

    public static async Task<Score> MeanCatchAsync(string run, string survey, string folder)
    {
        SimulationRun simulation = await SimulationRun.RunAsync(
            new SimulationRequest(run)
            {
                Procedures = [],
                OwnProcedures = new Dictionary<string, Func<IProcedure>>
                {
                    ["follow"] = () => new FollowTheSurvey(survey),
                },
                Folder = folder,
            }
        );
        return simulation.Statistics.Single(score =>
            score is { Model: "Composite", Statistic: "mean_catch_t" }
        );
    }
}
// example
