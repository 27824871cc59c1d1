using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>Asks, in one message, for all the keys that describe a stock and that a config leaves out.</summary>
internal static class OwnStockKeys
{
    /// <summary>The key that says whose stock it is.</summary>
    public const string StockKey = "stock";

    /// <summary>Its value for the stock of both BC papers.</summary>
    public const string BcSablefish = "bc-sablefish";

    public static InputException Ask(
        ConfigReader model,
        IEnumerable<string> missing,
        string whose,
        string stock
    ) =>
        model.Error(
            null,
            $"this stock needs its own values of:\n{string.Concat(missing.Select(line => $"  {line}\n"))}"
                + $"If it is {whose}, write {StockKey} = \"{stock}\" under [model], and they take its values."
        );

    /// <summary>A line for each of these keys that is not written.</summary>
    public static IEnumerable<string> Missing(ConfigReader table, params IEnumerable<Key> keys)
    {
        string path = $"{table.Path}."["model.".Length..];
        foreach (Key key in keys.Where(key => !table.States(key)))
        {
            string meaning = key is PriorKey ? $"a prior on {key.Meaning}" : key.Meaning;
            string? slip = table.Keys.FirstOrDefault(written =>
                TableSchema.Plain(written) == TableSchema.Plain(key.Name)
            );
            yield return $"{path}{key.Name}: {meaning}{(slip is null ? "" : $" (is {Spelling.Quote(slip)} meant for it?)")}";
        }
    }
}
