using System.Text.RegularExpressions;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Reports.Views;

/// <summary>What the symbols in the names of quantities stand for, such as the two in <c>B2022/Bmsy</c>.</summary>
internal static partial class Symbols
{
    /// <summary>The state of the stock in one year, which a reference point judges.</summary>
    private static readonly (string Pattern, string Meaning)[] States =
    [
        (@"[BS](\d{4})", "spawning biomass in $1"),
        ("SB_next(?:_lb)?", "next year's spawning biomass"),
        (@"U(\d{4})", "the harvest rate in $1"),
        (@"F(\d{4})", "fishing mortality in $1"),
        (@"SPR(\d{4})", "the spawning potential ratio in $1"),
    ];

    private static readonly (string Pattern, string Meaning)[] Others =
    [
        ("[BS]0|SB100(?:_lb)?", "unfished spawning biomass"),
        ("dynamic_B0", "the spawning biomass that there would be had there been no fishing"),
        ("[BS]msy", "the spawning biomass at maximum sustainable yield"),
        ("Umsy", "the harvest rate at maximum sustainable yield"),
        ("Fmsy", "the fishing mortality at maximum sustainable yield"),
        ("MSY", "maximum sustainable yield"),
        (@"SB(\d\d)(?:_lb)?", "$1% of unfished spawning biomass"),
        (@"F(\d\d)", "the fishing mortality that leaves $1% of unfished spawning biomass per recruit"),
        ("B_unfished", "unfished spawning biomass under the biology of the reference years"),
        ("SPRmsy", "the spawning potential ratio at maximum sustainable yield"),
        (@"F_SPR([\d.]+)", "the fishing mortality that leaves $1% of unfished spawning biomass per recruit"),
        (@"F_B([\d.]+)", "the fishing mortality that leaves $1% of unfished spawning biomass"),
        (@"B_((?:SPR|B)[\d.]+)", "the spawning biomass in the long run at F_$1"),
        (@"Y_((?:SPR|B)[\d.]+)", "the yield in the long run at F_$1"),
        (@"SPR_(B[\d.]+)", "the spawning potential ratio at F_$1"),
        ("R0", "unfished recruitment"),
        ("h", "steepness: the share of R0 that a fifth of unfished spawning biomass produces"),
        ("M", "natural mortality"),
        ("M_m", "the natural mortality of males"),
        ("M_f", "the natural mortality of females"),
        ("sigma_R", "the sd of ln recruitment about its expectation"),
    ];

    /// <summary>Null for a symbol that is not known.</summary>
    public static string? Meaning(string symbol) => Among(States, symbol) ?? Among(Others, symbol);

    /// <summary>Null for a symbol that is not a state of the stock.</summary>
    public static string? State(string symbol) => Among(States, symbol);

    /// <summary>Of more quantities than a page has panels for, those with plain names: not those of one area or one proxy.</summary>
    public static IEnumerable<Estimate> ForPanels(IEnumerable<Estimate> quantities, StatusNames? kept = null)
    {
        const int MostPanels = 15;
        Estimate[] all = [.. quantities];
        return all.Where(each =>
            all.Length <= MostPanels
            || !each.Quantity.Contains('_', StringComparison.Ordinal)
            || each.Quantity == kept?.BiomassRatio
            || each.Quantity == kept?.HarvestRatio
        );
    }

    /// <summary>Each known symbol in some names, once.</summary>
    public static IEnumerable<(string Term, string Meaning)> In(IEnumerable<string> quantities) =>
        quantities
            .SelectMany(name => Symbol().Matches(name.Replace("_over_", "/", StringComparison.Ordinal)))
            .Select(match => (Term: match.Value, Meaning: Meaning(match.Value)))
            .Where(each => each.Meaning is not null)
            .DistinctBy(each => each.Meaning)!;

    private static string? Among((string Pattern, string Meaning)[] symbols, string symbol) =>
        symbols
            .Select(each => (Match: Regex.Match(symbol, $"^(?:{each.Pattern})$"), each.Meaning))
            .Where(each => each.Match.Success)
            .Select(each => each.Match.Result(each.Meaning))
            .FirstOrDefault();

    [GeneratedRegex(@"[A-Za-z][\w.]*")]
    private static partial Regex Symbol();
}
