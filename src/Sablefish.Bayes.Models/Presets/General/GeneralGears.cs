namespace Sablefish.Bayes.Models.General;

internal static class GeneralGears
{
    /// <summary>By fleet. One that mirrors another shares its curves, which are then recorded once.</summary>
    public static Dictionary<string, Gear> Of(
        IEnumerable<GeneralFleet> fleets,
        GeneralBiology biology,
        GeneralData data,
        Frame frame
    )
    {
        Dictionary<string, Gear> gears = [];
        foreach (GeneralFleet fleet in fleets)
        {
            gears[fleet.Name] = new(
                fleet.Name,
                fleet.AtAge.In(frame, frame.Cohorts.Axis, other => gears[other].AtAge)
            )
            {
                Key = biology.Key,
                AtLength = fleet.AtLength?.In(frame, biology.Key!.Axis, other => gears[other].AtLength!),
                Retention = fleet.RetainsLike is { } model
                    ? gears[model].Retention
                    : fleet.Retention?.In(frame, biology.Key!.Axis),
                WeightAtLength = biology.WeightAtLength,
                WeightAtAge = data.Find(ValuesAtAge.Weights, fleet.Name)
                    ?? (biology.WeighsByLength ? null : biology.Biology.Weight),
            };
        }
        return gears;
    }
}
