using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Units;

namespace Sablefish.Bayes.Service.Temporal;

/// <summary>Has the service's jobs done by Temporal's workers. While the server is down they wait, and do not fail.</summary>
internal sealed class TemporalJobs(TemporalServer server) : IJobRunner
{
    /// <summary>Enough that many workers have work. Each job is still combined here, which takes memory.</summary>
    public int Places => 8;

    public IUnitRunner Units(Action<string?> waiting) =>
        new TemporalUnits(server) { AlwaysWaits = true, OnWait = waiting };
}
