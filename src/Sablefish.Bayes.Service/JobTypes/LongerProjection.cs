using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Simulations;
using static System.FormattableString;

namespace Sablefish.Bayes.Service.JobTypes;

/// <summary>A target is a date and a projection is a length, so a run that ends in an earlier year needs a longer one to reach it.</summary>
/// <param name="Key">As TOML.</param>
/// <param name="Note">What to tell the reader.</param>
internal sealed record LongerProjection(string Key, string Note)
{
    /// <summary>Null if none is needed, or none would do.</summary>
    public static LongerProjection? For(Assessment assessment, SimulationConfig config)
    {
        int? target = SimulationSettings.TargetYearOf(config);
        int? needed = target - assessment.Models[0].Model.LastYear;
        return !config.YearsAwaitFit && needed > config.Years && needed <= Limits.Years
            ? new(
                Invariant($"simulation.years = {needed}"),
                Invariant(
                    $"The projection is {needed} years long, not the config's {config.Years}, so that it reaches the target year, {target}."
                )
            )
            : null;
    }
}
