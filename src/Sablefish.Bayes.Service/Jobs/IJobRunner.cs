using Sablefish.Bayes.Units;

namespace Sablefish.Bayes.Service.Jobs;

/// <summary>Where the service has the units of its jobs done.</summary>
internal interface IJobRunner
{
    /// <summary>How many jobs to have under way at once.</summary>
    int Places { get; }

    /// <param name="waiting">Hears why the job does not move, and null once it moves again.</param>
    IUnitRunner Units(Action<string?> waiting);
}

/// <summary>Does one job at a time, on this machine's cores.</summary>
internal sealed class LocalRunner : IJobRunner
{
    public int Places => 1;

    public IUnitRunner Units(Action<string?> waiting) => LocalUnits.Runner;
}
