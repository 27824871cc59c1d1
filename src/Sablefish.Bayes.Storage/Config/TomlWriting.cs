using System.Globalization;
using System.Text;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>Writes a config tree as TOML that reads back to the same tree.</summary>
internal static class TomlWriting
{
    private const int CommentColumn = 44;

    public static string Document(ConfigTable root)
    {
        var text = new StringBuilder();
        Section(text, root, "");
        return text.ToString();
    }

    /// <summary>One line without comments, which is also the form that is hashed.</summary>
    public static string Inline(ConfigNode node) =>
        node switch
        {
            ConfigTable { Entries.Count: 0 } => "{}",
            ConfigTable table =>
                $"{{ {string.Join(", ", table.Entries.Select(entry => $"{Key(entry.Key)} = {Inline(entry.Value)}"))} }}",
            ConfigList list => $"[{string.Join(", ", list.Items.Select(Inline))}]",
            ConfigValue { Value: string text } => Quote(text),
            ConfigValue { Value: bool flag } => flag ? "true" : "false",
            ConfigValue { Value: double number } => Number(number),
            _ => Convert.ToString(((ConfigValue)node).Value, CultureInfo.InvariantCulture)!,
        };

    public static string Key(string key) =>
        key.Length > 0 && key.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-') ? key : Quote(key);

    public static string Number(double number) =>
        number switch
        {
            double.NaN => "nan",
            double.PositiveInfinity => "inf",
            double.NegativeInfinity => "-inf",
            0 => "0",
            _ => number.ToString("R", CultureInfo.InvariantCulture),
        };

    private static string Quote(string text) =>
        $"\"{string.Concat(text.Select(c => c switch
    {
        '"' or '\\' => $"\\{c}",
        '\n' => "\\n",
        _ when char.IsControl(c) || c == '\uFEFF' => $"\\u{(int)c:X4}",
        _ => c.ToString(),
    }))}\"";

    // A table on one line has no room for comments, so its remarks follow the lines of the table that holds it.
    private static IEnumerable<string> Remarks(ConfigTable table, string prefix) =>
        table
            .Remarks.Select(remark => $"{prefix}{Key(remark.Key)}: {remark.Value}")
            .Concat(
                table.Entries.SelectMany(entry =>
                    entry.Value is ConfigTable { Inline: true } inner
                        ? Remarks(inner, $"{prefix}{Key(entry.Key)}.")
                        : []
                )
            );

    private static void Section(StringBuilder text, ConfigTable table, string path)
    {
        var lines = table.Entries.Where(entry => entry.Value is not ConfigTable { Inline: false }).ToList();
        if (path.Length > 0 && (lines.Count + table.Remarks.Count > 0 || table.Entries.Count == 0))
            text.Append("\n[").Append(path).Append("]\n");
        foreach (var (key, node) in lines)
        {
            var line = $"{Key(key)} = {Inline(node)}";
            text.Append(
                    string.IsNullOrEmpty(node.Description)
                        ? line
                        : $"{line, -CommentColumn}  # {node.Description}"
                )
                .Append('\n');
        }
        foreach (string remark in Remarks(table, ""))
            text.Append("# ").Append(remark).Append('\n');
        foreach (var (key, node) in table.Entries)
        {
            if (node is ConfigTable { Inline: false } inner)
                Section(text, inner, path.Length == 0 ? Key(key) : $"{path}.{Key(key)}");
        }
    }
}
