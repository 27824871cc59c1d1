using System.Text.RegularExpressions;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Storage.Runs;
using static System.FormattableString;

namespace Sablefish.Bayes.Reports.Views;

/// <summary>The status table in sentences: each state of the stock, its ratios to reference points, and its chances of passing them.</summary>
internal static partial class StatusInWords
{
    /// <summary>A paragraph for each state, such as spawning biomass and the harvest rate.</summary>
    public static IEnumerable<string> Of(RunView view)
    {
        Estimate[] all = [.. view.Overall];
        foreach (Estimate state in all.Where(each => Symbols.State(each.Quantity) is not null))
        {
            string subject = Symbols.State(state.Quantity)!;
            IEnumerable<(Estimate Estimate, Match Name)> Judging(Regex form) =>
                all.Select(each => (Estimate: each, Name: form.Match(each.Quantity)))
                    .Where(each =>
                        each.Name.Success && Symbols.State(each.Name.Groups["state"].Value) == subject
                    );

            string[] chances =
            [
                .. Judging(Chance()).Select(each => Clause(each.Estimate, each.Name, view.Main.Status)),
            ];
            string[] ratios =
            [
                .. Judging(Ratio())
                    .Select(each => Multiple(each.Estimate, each.Name.Groups["reference"].Value))
                    .OfType<string>(),
            ];
            string?[] sentences =
            [
                $"{char.ToUpperInvariant(subject[0])}{subject[1..]} ({state.Quantity}) is {Words.Amount(state)}{Interval(state, "95% interval ")}.",
                ratios.Length == 0 ? null : $"It is {string.Join("; and ", ratios)}.",
                chances.Length == 0
                    ? null
                    : $"The probability that it is {string.Join("; that it is ", chances)}.",
            ];
            yield return string.Join(' ', sentences.OfType<string>());
        }
    }

    /// <summary>The numbers that managers act on: the last spawning biomass, and the first ratio of each state to a reference point.</summary>
    public static IEnumerable<Estimate> Headlines(RunView view)
    {
        Estimate[] all = [.. view.Overall];
        IEnumerable<Estimate> ratios = all.Select(each =>
                (Estimate: each, Name: Ratio().Match(each.Quantity))
            )
            .Where(each => Symbols.State(each.Name.Groups["state"].Value) is not null)
            .Where(each => Symbols.Meaning(each.Name.Groups["reference"].Value) is not null)
            .OrderByDescending(each =>
                each.Estimate.Quantity == view.Main.Status?.BiomassRatio
                || each.Estimate.Quantity == view.Main.Status?.HarvestRatio
            )
            .DistinctBy(each => each.Name.Groups["state"].Value)
            .Select(each => each.Estimate);
        return [.. all.Where(each => Symbols.State(each.Quantity) is not null).Take(1), .. ratios.Take(2)];
    }

    private static string? Multiple(Estimate ratio, string reference) =>
        Symbols.Meaning(reference) is { } meaning && double.IsFinite(ratio.Value)
            ? $"{Words.Number(ratio.Value)}{Interval(ratio)} times {reference}, {meaning}"
            : null;

    private static string Clause(Estimate chance, Match name, StatusNames? names)
    {
        string reference = name.Groups["reference"].Value;
        string share = name.Groups["share"].Value;
        string level = share.Length == 0 ? reference : $"{share} {reference}";
        string? role = names
            ?.ReferencePoints.Where(point => names.Level(point.Share) == level && point.Name != level)
            .Select(point => $", the {point.Name},")
            .FirstOrDefault();
        string percent = chance.Value switch
        {
            > 0.99 => "over 99%",
            < 0.01 => "under 1%",
            _ => Invariant($"{chance.Value:0%}"),
        };
        return $"{(name.Groups["side"].Value == ">" ? "above" : "below")} {level}{role} is {percent}";
    }

    private static string Interval(Estimate estimate, string label = "") =>
        YearlySeries.Interval(estimate) is (double lower, double upper) && double.IsFinite(lower + upper)
            ? $" ({label}{Words.Rough(lower)} to {Words.Rough(upper)})"
            : "";

    [GeneratedRegex(@"^(?<state>\w+?)(?:/|_over_)(?<reference>[A-Za-z][\w.]*)$")]
    private static partial Regex Ratio();

    [GeneratedRegex(@"^P\((?<state>\w+)(?<side>[<>])(?<share>[\d.]*)(?<reference>[A-Za-z][\w.]*)\)$")]
    private static partial Regex Chance();
}
