using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Sablefish.Bayes.Advising;

namespace Sablefish.Bayes.Cli;

/// <summary>Tonnes by region, as one argument. The parser would gather a bare collection from many.</summary>
internal sealed record RegionTonnes(IReadOnlyDictionary<string, double> ByRegion);

/// <summary>The <c>--previous-tac</c> of <c>advise</c> and <c>simulate</c>.</summary>
internal static class PreviousTacOption
{
    public static Option<RegionTonnes?> Create() =>
        new(PreviousTac.Option)
        {
            Description =
                "The limit now in force, from which the limits on change are measured. With several regions, write NAME=TONNES,NAME=TONNES.",
            HelpName = "TONNES",
            CustomParser = Parse,
        };

    private static RegionTonnes? Parse(ArgumentResult result)
    {
        string text = result.Tokens[0].Value;
        if (Tonnes(text) is { } whole)
            return new(PreviousTac.Whole(whole));

        Dictionary<string, double> byRegion = [];
        foreach (string part in text.Split(','))
        {
            if (
                part.Split('=', StringSplitOptions.TrimEntries) is [var region, var value]
                && Tonnes(value) is { } tonnes
                && byRegion.TryAdd(region, tonnes)
            )
                continue;
            result.AddError(
                $"{PreviousTac.Option} must be tonnes, such as 2887 or AK=20000,BC=2887, not '{text}'."
            );
            return null;
        }
        return new(byRegion);
    }

    private static double? Tonnes(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double tonnes)
        && double.IsFinite(tonnes)
        && tonnes >= 0
            ? tonnes
            : null;
}
