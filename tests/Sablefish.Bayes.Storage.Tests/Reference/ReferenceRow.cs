using System.Collections;
using System.Globalization;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Tests.Reference;

/// <summary>One key, as the reference shows it. Each cell is Markdown.</summary>
internal sealed record ReferenceRow(string Path, string Takes, string Default, string Meaning)
{
    public const string Header = "| Key | Takes | Default | Meaning |\n|---|---|---|---|\n";

    public override string ToString() =>
        $"| {string.Join(" | ", new[] { $"`{Path}`", Takes, Default, Meaning }.Select(cell => cell.Replace("|", "\\|")))} |\n";

    /// <summary>The rows of a table's keys, and of the tables within it. The groups that they refer to are added to a list.</summary>
    public static List<ReferenceRow> Of(IEnumerable<Key> keys, List<KeyGroup> groups)
    {
        List<ReferenceRow> rows = [];
        List<(string Name, List<ReferenceRow> Rows)> tables = [];
        foreach (IGrouping<Key, Key> ofKinds in keys.GroupBy(key => key with { Kinds = [] }))
        {
            Key key = ofKinds.Key;
            if (
                (key as KeyGroup ?? (key as PriorKey)?.Form) is { } group
                && groups.All(known => known.Name != group.Name)
            )
                groups.Add(group);

            string name = key is KeyGroup ? "*" : key.Name;
            string[] kinds = [.. ofKinds.SelectMany(each => each.Kinds)];
            string meaning = (kinds.Length > 0 ? $"`{string.Join("`, `", kinds)}`: " : "") + key.Meaning;
            if (key is not TableKey { Meaning: "" })
                rows.Add(new(name, TakesOf(key), DefaultOf(key), meaning));

            List<ReferenceRow> inner = key switch
            {
                TableKey table => Of(table.Keys, groups),
                // Where a table may also be a list of such tables, its keys are shown once.
                TableListKey list when !keys.OfType<TableKey>().Any(table => table.Keys == list.Keys) => Of(
                    list.Keys,
                    groups
                ),
                _ => [],
            };
            string prefix = key is TableListKey ? $"{name}[]." : $"{name}.";
            rows.AddRange([
                .. Unrepeated(inner, rows, tables).Select(row => row with { Path = prefix + row.Path }),
            ]);
            tables.Add((name, inner));
        }

        return rows;
    }

    /// <summary>A table's rows. One row stands for many that a table beside it, or the table around it, has shown.</summary>
    private static List<ReferenceRow> Unrepeated(
        List<ReferenceRow> rows,
        List<ReferenceRow> around,
        List<(string Name, List<ReferenceRow> Rows)> beside
    )
    {
        const int many = 10;
        if (rows.Count < many)
            return rows;
        if (beside.Find(table => table.Rows.SequenceEqual(rows)).Name is { } twin)
            return [new("*", $"the keys of `{twin}`", "-", "as above")];

        int shown = around
            .SkipWhile(row => row != rows[0])
            .Zip(rows)
            .TakeWhile(pair => pair.First == pair.Second)
            .Count();
        if (shown < many)
            return rows;
        string span = $"the keys from `{rows[0].Path}` to `{rows[shown - 1].Path}`";
        return [new("*", span, "-", "as above"), .. rows.Skip(shown)];
    }

    private static string TakesOf(Key key) =>
        key switch
        {
            NumberKey number => $"number{number.Range.Bounds}",
            IntegerKey whole => Whole(whole.Min, whole.Max),
            NumberOrKey number => $"number{number.Range.Bounds}, or `\"{number.Word}\"`",
            IntegerOrKey whole => $"{Whole(whole.Min, whole.Max)}, or `\"{whole.Word}\"`",
            FlagKey => "`true`, `false`",
            TextKey => "text",
            WordKey word => string.Join(", ", word.Words.Select(each => $"`\"{each}\"`")),
            NumbersKey numbers => $"list of numbers{numbers.Range.Bounds}",
            IntegersKey wholes => $"list of {Whole(wholes.Min, wholes.Max, "s")}",
            TextsKey => "list of text",
            PriorKey prior => $"[prior](#{Anchor(prior.Form.Name)})",
            KeyGroup group => $"the keys of [{group.Name}](#{Anchor(group.Name)})",
            TableListKey => "list of tables",
            _ => "table",
        };

    public static string Anchor(string heading) =>
        string.Concat(
            heading
                .ToLowerInvariant()
                .Replace(' ', '-')
                .Where(c => char.IsLetterOrDigit(c) || c is '-' or '_')
        );

    private static string Whole(long min, long max, string plural = "") =>
        (min, max) is (Limits.EarliestYear, Limits.LatestYear)
            ? $"year{plural}"
            : $"whole number{plural}{new Interval(min, max >= int.MaxValue ? Limits.Value : max).Bounds}";

    private static string DefaultOf(Key key) =>
        key.DefaultNote
        ?? key switch
        {
            { DefaultValue: { } usual } => $"`{Toml(usual)}`",
            { IsOptional: true } or TableKey or TableListKey or OverridesKey or KeyGroup => "-",
            _ => "required",
        };

    public static string Toml(object value) =>
        value switch
        {
            string text => $"\"{text}\"",
            bool flag => flag ? "true" : "false",
            double number => number.ToString("0.######", CultureInfo.InvariantCulture) is var plain
            && Math.Abs(number) is 0 or >= 1e-3
                ? plain
                : number.ToString("0.#####e0", CultureInfo.InvariantCulture),
            Prior prior => $"{PriorKeys.KindOf(prior)}({string.Join(", ", ValuesOf(prior).Select(Toml))})",
            IEnumerable items => $"[{string.Join(", ", items.Cast<object>().Select(Toml))}]",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };

    private static IEnumerable<object> ValuesOf(Prior prior) =>
        prior
            .GetType()
            .GetConstructors()[0]
            .GetParameters()
            .Select(each => prior.GetType().GetProperty(each.Name).GetValue(prior));
}
