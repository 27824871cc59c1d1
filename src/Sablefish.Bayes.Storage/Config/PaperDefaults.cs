using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>Keeps the defaults of a family that follows one paper from reaching any stock but that paper's.</summary>
/// <param name="Stock">The value of <c>stock</c> that asks for them.</param>
/// <param name="Fisheries">A catch that has all of these is the paper's.</param>
internal sealed record PaperDefaults(string Stock, string[] Fisheries)
{
    /// <summary>Asks for the missing keys in one message, unless the stock is the paper's.</summary>
    public void Demand(ConfigReader model, DataFolder folder, IReadOnlyList<string> missing)
    {
        WordKey key = ModelKeys.Stock(Stock);
        bool looksLikeIt = !model.States(key) && Fisheries.All(CatchGlance.At(folder).Fleets.Contains);
        string stock = model.Read(key with { Default = looksLikeIt ? Stock : ModelKeys.OwnStock });

        // It only chooses the defaults, which the hash has already.
        model.NotUsed(key);
        if (stock == ModelKeys.OwnStock && missing.Count > 0)
            throw OwnStockKeys.Ask(model, missing, "the paper's sablefish", Stock);
    }
}
