using System.Collections;
using System.Text;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Importers;

/// <summary>A config, or a table of one, that an importer writes for people to read and edit.</summary>
/// <param name="heading">A comment above it, of any number of lines.</param>
internal sealed class ConfigDraft(string? heading = null)
{
    private const int CommentColumn = 34;
    private const int LongestLine = 120;

    private readonly OrderedDictionary<string, (object Value, string? Comment)> entries = [];
    private readonly OrderedDictionary<string, ConfigDraft> sections = [];

    /// <summary>A table on one line, such as a prior. Keys whose value is null are left out.</summary>
    public static ConfigDraft Inline(params ReadOnlySpan<(string Key, object? Value)> values)
    {
        ConfigDraft table = new();
        foreach ((string key, object? value) in values)
            table.Set(key, value);
        return table;
    }

    /// <summary>Writes a key, unless its value is null.</summary>
    /// <param name="key">Its name in this table.</param>
    /// <param name="value">Text, a number, a flag, an <see cref="Inline"/> table, or a list of any of these.</param>
    /// <param name="comment">Shown beside it.</param>
    public ConfigDraft Set(string key, object? value, string? comment = null)
    {
        if (value is not null)
            entries[key] = (value, comment);
        return this;
    }

    /// <summary>A table with a header of its own, made when it is first asked for.</summary>
    public ConfigDraft Section(string key, string? comment = null)
    {
        sections.TryAdd(key, new(comment));
        return sections[key];
    }

    public string Text()
    {
        StringBuilder text = new();
        Write(text, "");
        return text.ToString();
    }

    private static string Comment(string words) =>
        $"# {string.Concat(words.Select(c => char.IsControl(c) ? ' ' : c))}".TrimEnd();

    /// <summary>TOML lets only a list run over several lines, so a long value breaks at its lists of tables.</summary>
    private static string Value(object value, bool breaks) =>
        value switch
        {
            ConfigDraft { entries.Count: 0 } => "{}",
            ConfigDraft table =>
                $"{{ {string.Join(", ", table.entries.Select(entry => Pair(entry.Key, entry.Value.Value, breaks)))} }}",
            IEnumerable<ConfigDraft> tables when breaks =>
                $"[\n{string.Concat(tables.Select(table => $"  {Value(table, breaks: false)},\n"))}]",
            IEnumerable list and not string =>
                $"[{string.Join(", ", list.Cast<object>().Select(item => Value(item, breaks: false)))}]",
            _ => TomlWriting.Inline(new ConfigValue(default, value)),
        };

    private static string Pair(string key, object value, bool breaks) =>
        $"{TomlWriting.Key(key)} = {Value(value, breaks)}";

    private void Write(StringBuilder text, string path)
    {
        bool hasHeader = path.Length > 0 && (entries.Count > 0 || heading is not null);
        if (hasHeader)
            text.Append('\n');
        foreach (string line in heading?.Split('\n') ?? [])
            text.Append(Comment(line)).Append('\n');
        if (hasHeader)
            text.Append('[').Append(path).Append("]\n");

        foreach ((string key, (object value, string? comment)) in entries)
        {
            string line = Pair(key, value, breaks: false);
            if (line.Length > LongestLine)
                line = Pair(key, value, breaks: true);
            if (comment is not null)
            {
                string beside = $"{line, -CommentColumn}  {Comment(comment)}";
                line = beside.Length <= LongestLine ? beside : $"{Comment(comment)}\n{line}";
            }
            text.Append(line).Append('\n');
        }
        foreach ((string key, ConfigDraft section) in sections)
            section.Write(text, $"{path}{(path.Length > 0 ? "." : "")}{TomlWriting.Key(key)}");
    }
}
