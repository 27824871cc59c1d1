using System.Collections;
using System.Globalization;
using System.Text;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Tests.Reference;

/// <summary>Writes docs/config-reference.md.</summary>
internal static class ReferencePage
{
    public const string Command =
        "dotnet test tests/Sablefish.Bayes.Storage.Tests --filter ConfigReference -e SABLEFISH_REWRITE=1";

    private const string Opening = $$"""
        # Config reference

        Every key, as the program reads it. [The config](config.md) explains the file. `NAME` is a name of yours, and `[]` marks a list of
        tables. A key whose default is `-` may be left out. Where a range or a default depends on other keys, it is given for the ready config.
        A default of `normal(0.1, 0.2)` is written `{ kind = "normal", mean = 0.1, sd = 0.2 }`.

        This page is generated from the code that reads configs, and a test fails when it is stale. Edit the descriptions there, then run:

            {{Command}}

        """;

    /// <summary>For each key and meaning, the sightings of it. A table that only holds other keys is left out.</summary>
    public static IEnumerable<Sighting[]> Keys =>
        Schema
            .Read.SelectMany(key => key.GroupBy(each => each.Note.Description))
            .Select(key => key.ToArray())
            .Where(key => key[0].Note.Description.Length > 0 || !IsContainer(key[0]));

    public static string Write()
    {
        var sections = Keys.GroupBy(key => (key[0].Family, Table: TopTable(key[0])))
            .ToLookup(section => section.Key.Family);
        var families = Families.All.Select(family => family.Name).Prepend("").ToArray();
        var page = new StringBuilder(Opening);
        page.Append('\n')
            .AppendJoin(" · ", families.Select(family => $"[{Heading(family)}](#{Anchor(Heading(family))})"))
            .Append('\n');
        foreach (var family in families)
        {
            page.Append("\n## ").Append(Heading(family)).Append('\n');
            foreach (var section in sections[family])
            {
                var table = section.Key.Table;
                var title = table switch
                {
                    "" => "Top level",
                    Schema.Prior => "Priors",
                    _ => $"{family} `[{table}]`".Trim(),
                };
                page.Append("\n### ")
                    .Append(title)
                    .Append("\n\n| Key | Takes | Default | Meaning |\n|---|---|---|---|\n");
                foreach (var key in Nested([.. section], 0))
                    page.Append(Row(key, table)).Append('\n');
            }
        }
        return page.ToString();
    }

    private static bool IsContainer(Sighting key) =>
        key.Note.Takes is KeyNote.OfTable or KeyNote.OfTables
        && Schema.Read.Any(inner => inner.First().Parent == key.Path);

    private static string Heading(string family) =>
        family.Length == 0 ? "All families" : $"The {family} family";

    private static string Anchor(string heading) => heading.ToLowerInvariant().Replace(' ', '-');

    private static string TopTable(Sighting key) =>
        key.Path.Split('.') switch
        {
            [_] when !IsContainer(key) => "",
            [var top, "NAME", _, ..] => $"{top}.NAME",
            var parts => parts[0],
        };

    // A table's plain keys come first, by kind and then in the order read. Each table within it follows, with its own keys.
    private static IEnumerable<Sighting[]> Nested(Sighting[][] keys, int depth)
    {
        string Part(Sighting[] key, int at) => key[0].Path.Split('.').ElementAtOrDefault(at);
        var inner = keys.Where(key => Part(key, depth + 1) is not null)
            .Select(key => Part(key, depth))
            .ToHashSet();
        return keys.Where(key => !inner.Contains(Part(key, depth)))
            .OrderBy(key =>
                Part(key, depth) is null ? -2 : Array.IndexOf(AllKinds(key), OwnKinds(key).FirstOrDefault())
            )
            .Concat(
                keys.Where(key => inner.Contains(Part(key, depth)))
                    .GroupBy(key => Part(key, depth))
                    .SelectMany(table => Nested([.. table], depth + 1))
            );
    }

    private static string Row(Sighting[] key, string table)
    {
        var (first, parts) = (key[0], key[0].Path.Split('.'));
        bool IsList(int depth) =>
            Schema.Read[(first.Family, string.Join('.', parts[..(depth + 1)]))].FirstOrDefault()
                is { Note.Takes: KeyNote.OfTables };
        var name = string.Join(
            '.',
            parts.Select((part, depth) => depth < parts.Length - 1 && IsList(depth) ? part + "[]" : part)
        );
        var meaning =
            (OwnKinds(key) is [_, ..] kinds ? $"`{string.Join("`, `", kinds)}`: " : "")
            + first.Note.Description;
        var cells = new[]
        {
            $"`{(name == table ? name : name[table.Length..].TrimStart('.'))}`",
            first.Note.Takes,
            Default(key),
            meaning,
        };
        return $"| {string.Join(" | ", cells.Select(cell => cell.Replace("|", "\\|")))} |";
    }

    private static string[] AllKinds(Sighting[] key) =>
        [.. Schema.Read[(key[0].Family, key[0].Parent + ".kind")].FirstOrDefault()?.Note.Words ?? []];

    /// <summary>The kinds of its table that have the key; none if they all do.</summary>
    private static string[] OwnKinds(Sighting[] key) =>
        AllKinds(key).Where(kind => key.Any(each => each.Note.Kind == kind)).ToArray() is var own
        && own.Length < AllKinds(key).Length
            ? own
            : [];

    /// <summary>Fleets and sexes may each have their own.</summary>
    private static string Default(Sighting[] key)
    {
        static string Of(Sighting each) =>
            each.Note switch
            {
                { IsOptional: true } or { Takes: KeyNote.OfTable or KeyNote.OfTables } => "-",
                { Default: null } => "required",
                var note => $"`{Toml(note.Default)}`",
            };

        if (key[0].Parent == Schema.Prior)
            return "the default prior's";
        var byName = key.DistinctBy(each => each.Name).GroupBy(Of, each => each.Name).ToArray();
        return byName.Length == 1 || !key[0].Path.StartsWith("model.", StringComparison.Ordinal)
            ? Of(key[0])
            : string.Join("<br>", byName.Select(names => $"{string.Join(", ", names)}: {names.Key}"));
    }

    private static string Toml(object value) =>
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
