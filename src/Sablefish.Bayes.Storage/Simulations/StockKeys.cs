using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>
/// Keeps the defaults that describe sablefish from any other stock. Such a key is left out of the resolved config until it is
/// written or derived, so that only a command that needs it asks for it.
/// </summary>
internal sealed class StockKeys(bool isSablefish)
{
    private readonly List<string> missing = [];

    public bool IsSablefish => isSablefish;

    /// <summary>The paths of the keys that were required, and not written.</summary>
    public IReadOnlyList<string> Missing => missing;

    /// <summary>Marks keys, just read with sablefish's defaults, that another stock must state.</summary>
    public void Require(ConfigReader table, params string[] keys) =>
        missing.AddRange(
            keys.Where(key => Withhold(table, key))
                .Select(key => $"{table.Note(key, null, null, "").Table}.{key}")
        );

    /// <summary>Marks a key, just read with sablefish's default, that another stock derives. Returns whether it has yet to be.</summary>
    public bool Withhold(ConfigReader table, string key)
    {
        bool unstated = !isSablefish && !table.Keys.Contains(key);
        table.OmitIf(unstated, key);
        return unstated;
    }
}
