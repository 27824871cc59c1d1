using Sablefish.Bayes.Models;
using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Benchmarks.Bridge;

internal static class Modes
{
    /// <summary>Every quantity of a model at its mode, by name.</summary>
    public static Dictionary<string, double> Of(IStockModel model)
    {
        SamplingTarget target = model.Target("bridge");
        Mode mode = ModeFinder.Find(target, seed: 1, CancellationToken.None);
        return target.QuantitiesAt(mode.Point);
    }
}
