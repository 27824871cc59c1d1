using System.Text;
using Sablefish.Bayes.Storage.Bc;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Tests.Inputs;

namespace Sablefish.Bayes.Storage.Tests.Reference;

/// <summary>Writes docs/reference/config-keys.md from the declared keys.</summary>
internal sealed class ReferencePage
{
    public static readonly string Command = GeneratedFile.RewriteCommand(
        "Sablefish.Bayes.Storage.Tests",
        "ConfigReference"
    );

    private static readonly string Opening = $$"""
        # Config keys

        Every key. [The config](config.md) explains the file. `NAME` is a name of yours, and `[]` marks a list of tables. A key whose
        default is `-` may be left out. A default of `normal(0.1, 0.2)` is written `{ kind = "normal", mean = 0.1, sd = 0.2 }`.
        The general model is the `age_structured` family. The others' defaults are those of their papers, and
        `sablefish check CONFIG --resolved` shows your stock's.

        This page and [the JSON Schema](config.schema.json) are made from the keys' declarations, and a test fails when either is stale.
        Edit the declarations, then run:

            {{Command}}

        """;

    private readonly StringBuilder page = new(Opening);
    private readonly List<KeyGroup> groups = [];
    private readonly List<(string Title, string Name, ReferenceRow[] Rows)> shown = [];

    public static string Write() => new ReferencePage().Whole();

    private string Whole()
    {
        page.Append('\n')
            .AppendJoin(
                " · ",
                Families
                    .All.Select(family => $"[The {family.Name} family](#the-{family.Name}-family)")
                    .Prepend("[All families](#all-families) · [Every closed loop](#every-closed-loop)")
            )
            .Append(" · [Shared tables](#shared-tables)\n");

        page.Append("\n## All families\n");
        AddTable("Top level", ReferenceRow.Of(RootKeys.Shared.Where(key => key is not TableKey), groups));
        foreach (TableKey section in RootKeys.Shared.OfType<TableKey>())
            AddTable(TitleOf(section), RowsOf(section));

        page.Append("\n## Every closed loop\n");
        foreach (
            IGrouping<string, TableKey> versions in Families
                .All.SelectMany(SectionsOf)
                .GroupBy(key => key.Name)
        )
        {
            // The version whose keys every family has. A family's further keys are shown under its own heading.
            TableKey common = versions.FirstOrDefault(one =>
                versions.All(other => Covers(RowsOf(other), RowsOf(one)))
            );
            if (common is not null && versions.Count() == Families.All.Count)
                AddSection(TitleOf(common), common);
        }

        foreach (IModelFamily family in Families.All)
        {
            page.Append("\n## The ").Append(family.Name).Append(" family\n");
            foreach (TableKey section in SectionsOf(family))
            {
                AddSection($"{family.Name} {TitleOf(section)}", section);
                if (family is BcFamily && section.Name == "model")
                    AddSablefishFleets();
            }
        }

        // A group may refer to further ones.
        page.Append("\n## Shared tables\n");
        for (int i = 0; i < groups.Count; i++)
            AddTable(groups[i].Name, ReferenceRow.Of(groups[i].Keys, groups), $"{groups[i].Meaning}\n\n");
        return page.ToString();
    }

    private static IEnumerable<TableKey> SectionsOf(IModelFamily family) =>
        RootKeys.Of(family).OfType<TableKey>();

    /// <summary>Where it has all the keys of a section already shown, only the rows that differ are shown again.</summary>
    private void AddSection(string title, TableKey section)
    {
        ReferenceRow[] rows = RowsOf(section);
        (string Title, string Name, ReferenceRow[] Rows) like = shown.Find(earlier =>
            earlier.Name == section.Name && Covers(rows, earlier.Rows)
        );
        if (like.Title is null)
        {
            shown.Add((title, section.Name, rows));
            AddTable(title, rows);
        }
        else if (rows.Except(like.Rows).ToArray() is [_, ..] others)
        {
            AddTable(
                title,
                others,
                $"As [{like.Title}](#{ReferenceRow.Anchor(like.Title)}), but for these.\n\n"
            );
        }
    }

    private static bool Covers(ReferenceRow[] rows, ReferenceRow[] others) =>
        !others.Select(row => row.Path).Except(rows.Select(row => row.Path)).Any();

    /// <summary>The values in which they differ from one another, as a config that states none resolves them.</summary>
    private void AddSablefishFleets()
    {
        using Stock plain = new();
        var fleets = (ConfigTable)plain.Load().Models[0].Definition.Table.Entries["fleets"];
        ConfigTable[] tables = [.. fleets.Entries.Values.Cast<ConfigTable>()];
        page.Append(
                "\n### BC Sablefish's fleets\n\nThese stand in place of the defaults of `fleets.NAME`.\n\n| Key | "
            )
            .AppendJoin(" | ", fleets.Entries.Keys)
            .Append(" |\n|")
            .AppendJoin("", Enumerable.Repeat("---|", 1 + tables.Length))
            .Append('\n');
        foreach (string key in tables.SelectMany(table => table.Entries.Keys).Distinct())
        {
            string[] cells = [.. tables.Select(table => Cell(table.Entries.GetValueOrDefault(key)))];
            if (cells.Where(cell => cell != "-").Distinct().Count() > 1)
                page.Append("| `").Append(key).Append("` | ").AppendJoin(" | ", cells).Append(" |\n");
        }

        static string Cell(ConfigNode node) =>
            node switch
            {
                null => "-",
                ConfigTable prior =>
                    $"`{((ConfigValue)prior.Entries["kind"]).Value}({string.Join(", ", prior.Entries.Values.Skip(1).Select(Value))})`",
                _ => $"`{Value(node)}`",
            };
        static string Value(ConfigNode node) =>
            node is ConfigValue one ? ReferenceRow.Toml(one.Value) : TomlWriting.Inline(node);
    }

    private static TableKey EachOf(TableKey section) =>
        section.Keys.ToArray() is [TableKey { Name: Key.AnyName } each] ? each : null;

    private static string TitleOf(TableKey section) =>
        $"`[{section.Name}{(EachOf(section) is null ? "" : ".NAME")}]`";

    private ReferenceRow[] RowsOf(TableKey section) =>
        [.. ReferenceRow.Of((EachOf(section) ?? section).Keys, groups)];

    private void AddTable(string title, IEnumerable<ReferenceRow> rows, string opening = "") =>
        page.Append("\n### ")
            .Append(title)
            .Append("\n\n")
            .Append(opening)
            .Append(ReferenceRow.Header)
            .AppendJoin("", rows);
}
