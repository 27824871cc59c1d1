using Sablefish.Bayes.Storage.Bc;
using Sablefish.Bayes.Storage.Bc2009;
using Sablefish.Bayes.Storage.Nsei;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Simulations;
using Sablefish.Bayes.Storage.Spatial;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>Where model families and further sections of the config are registered.</summary>
internal static class ConfigSections
{
    public static IReadOnlyList<IModelFamily> Families { get; } =
    [new BcFamily(), new NseiFamily(), new Bc2009Family(), new SpatialFamily()];

    /// <summary>Each reads its top-level keys whenever a config is loaded. <see cref="Assessment.Section{T}"/> returns its result.</summary>
    public static IReadOnlyList<Func<ConfigReader, Assessment, object>> All { get; } =
    [
        SimulationConfig.Read,
        AdviceSettings.Read,
        (root, _) => EnvelopeSettings.Read(root),
        (root, _) => RetroSettings.Read(root),
        AbcSettings.Read,
    ];
}
