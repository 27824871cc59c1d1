using System.CommandLine;
using System.Globalization;

namespace Sablefish.Bayes.Cli;

/// <summary>Options that mean the same in every command that has them.</summary>
internal static class Options
{
    public const string AllowProgramsName = "--allow-programs";

    public static Option<OutputFormat> Format() =>
        new("--format")
        {
            Description = "What goes to standard output. A table, by default.",
            HelpName = "table|csv|json",
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                if (text.All(char.IsLetter) && Enum.TryParse(text, ignoreCase: true, out OutputFormat format))
                    return format;
                result.AddError($"--format must be table, csv or json, not '{text}'.");
                return OutputFormat.Table;
            },
        };

    public static Option<string?> Out(string description) => Path("--out", "DIR", description);

    public static Option<long?> Seed() =>
        new("--seed") { Description = "The same seed gives the same results.", HelpName = "N" };

    public static Option<int?> Threads() =>
        Integer("--threads", 1, 1024, "How many cores to use. All, by default. Results do not depend on it.");

    public static Option<bool> AllowPrograms() =>
        new(AllowProgramsName)
        {
            Description =
                "Start the programs that the config's procedures name. They can do whatever you can.",
        };

    public static Option<int?> Integer(string name, int least, int greatest, string description) =>
        new(name)
        {
            Description = description,
            HelpName = "N",
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                if (
                    int.TryParse(text, CultureInfo.InvariantCulture, out int value)
                    && value >= least
                    && value <= greatest
                )
                    return value;
                result.AddError($"{name} must be a whole number from {least} to {greatest}, not '{text}'.");
                return null;
            },
        };

    public static Option<double?> Number(
        string name,
        string helpName,
        double least,
        double greatest,
        string description
    ) =>
        new(name)
        {
            Description = description,
            HelpName = helpName,
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                if (
                    double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                    && value >= least
                    && value <= greatest
                )
                    return value;
                result.AddError(
                    FormattableString.Invariant(
                        $"{name} must be a number from {least} to {greatest}, not '{text}'."
                    )
                );
                return null;
            },
        };

    public static Option<string?> Path(string name, string helpName, string description) =>
        new(name)
        {
            Description = description,
            HelpName = helpName,
            CustomParser = result =>
            {
                if (string.IsNullOrWhiteSpace(result.Tokens[0].Value))
                    result.AddError($"{name} needs a path.");
                return result.Tokens[0].Value;
            },
        };

    /// <summary>Names separated by commas. The value is null when the option is absent.</summary>
    public static Option<NameList?> Names(string name, string description) =>
        new(name)
        {
            Description = description,
            HelpName = "a,b",
            CustomParser = result =>
            {
                string[] names = result
                    .Tokens[0]
                    .Value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
                if (names.Length == 0)
                    result.AddError($"{name} needs at least one name.");
                return new NameList(names);
            },
        };
}

/// <summary>A list that is one argument. The parser would gather a bare array from many, and make it empty when absent.</summary>
internal sealed record NameList(IReadOnlyList<string> Names);
