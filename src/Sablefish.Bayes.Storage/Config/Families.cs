using Sablefish.Bayes.Storage.Bc;
using Sablefish.Bayes.Storage.Bc2009;
using Sablefish.Bayes.Storage.General;
using Sablefish.Bayes.Storage.Nsei;
using Sablefish.Bayes.Storage.Spatial;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>The families that a config can name.</summary>
internal static class Families
{
    /// <summary>That of a config which names none.</summary>
    public static IModelFamily Usual { get; } = new GeneralFamily();

    public static IReadOnlyList<IModelFamily> All { get; } =
    [new BcFamily(), new NseiFamily(), new Bc2009Family(), new SpatialFamily(), Usual];
}
