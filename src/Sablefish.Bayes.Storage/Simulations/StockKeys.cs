using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>
/// Keeps the defaults that describe sablefish from any other stock. Such a key has no value in the resolved config until it is
/// written or derived, so that only a command that needs it asks for it.
/// </summary>
internal sealed class StockKeys(bool isSablefish)
{
    private readonly List<string> missing = [];

    public bool IsSablefish => isSablefish;

    /// <summary>The paths of the keys that were required, and not written.</summary>
    public IReadOnlyList<string> Missing => missing;

    /// <summary>Marks keys, just read with sablefish's defaults, that another stock must state.</summary>
    public void Require(ConfigReader table, params Key[] keys)
    {
        foreach (Key key in keys.Where(key => IsUnstated(table, key)))
        {
            table.Withhold(key, "has no default for this stock");
            missing.Add($"{table.Path}.{key.Name}");
        }
    }

    /// <summary>Marks a key, just read with sablefish's default, that another stock derives. Returns whether it has yet to be.</summary>
    public bool Withhold(ConfigReader table, Key key)
    {
        bool unstated = IsUnstated(table, key);
        if (unstated)
            table.Withhold(key, "follows from the fit");
        return unstated;
    }

    private bool IsUnstated(ConfigReader table, Key key) => !isSablefish && !table.States(key);
}
