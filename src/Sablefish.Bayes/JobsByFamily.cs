using Sablefish.Bayes.Bc;
using Sablefish.Bayes.General;
using Sablefish.Bayes.Nsei;
using Sablefish.Bayes.Spatial;
using Sablefish.Bayes.Storage.Bc;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.General;
using Sablefish.Bayes.Storage.Nsei;
using Sablefish.Bayes.Storage.Spatial;

namespace Sablefish.Bayes;

/// <summary>The families that add to the jobs.</summary>
internal static class JobsByFamily
{
    private static readonly Dictionary<Type, FamilyJobs> All = new()
    {
        [typeof(BcFamily)] = new BcJobs(),
        [typeof(NseiFamily)] = new NseiJobs(),
        [typeof(SpatialFamily)] = new SpatialJobs(),
        [typeof(GeneralFamily)] = new GeneralJobs(),
    };

    /// <summary>Every kind of advice that a run's folder may hold.</summary>
    public static IEnumerable<IRunAdvice> Advice =>
        All.Values.Select(jobs => jobs.Advice).OfType<IRunAdvice>();

    public static IEnumerable<Importer> Importers => All.Values.SelectMany(jobs => jobs.Importers);

    public static FamilyJobs Of(IModelFamily family) => All.GetValueOrDefault(family.GetType()) ?? new();
}
