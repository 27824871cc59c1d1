using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>Keeps the defaults of a family that follows one paper from reaching any stock but that paper's.</summary>
/// <param name="Stock">The value of <c>stock</c> that asks for them.</param>
/// <param name="Fisheries">A catch that has all of these is the paper's.</param>
internal sealed record PaperDefaults(string Stock, string[] Fisheries)
{
    private const string Own = "own";

    /// <summary>Asks for the missing keys in one message, unless the stock is the paper's.</summary>
    public void Demand(ConfigReader model, DataFolder folder, IReadOnlyList<string> missing)
    {
        bool stated = model.Keys.Contains(OwnStockKeys.StockKey);
        bool looksLikeIt =
            !stated && missing.Count > 0 && Fisheries.All(CatchGlance.At(folder).Fleets.Contains);
        string stock = model.Word(
            OwnStockKeys.StockKey,
            looksLikeIt ? Stock : Own,
            [Stock, Own],
            "whether a key that is left out takes the paper's value for sablefish; if this one is left out, the catch's fleets decide"
        );
        model.OmitIf(!stated, OwnStockKeys.StockKey);
        if (stock == Own && missing.Count > 0)
            throw OwnStockKeys.Ask(model, missing, "the paper's sablefish", Stock);
    }
}
