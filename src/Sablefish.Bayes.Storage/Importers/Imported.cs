using System.Text;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Storage.Importers;

/// <summary>A config and data folder made from another program's files.</summary>
/// <param name="Files">Named relative to the new folder.</param>
/// <param name="Notes">What was set aside, and why.</param>
internal sealed record Imported(IReadOnlyList<InputFile> Files, IReadOnlyList<string> Notes)
{
    /// <summary>Null if the files hold no estimates.</summary>
    public TheirFit? Fit { get; init; }

    /// <summary>Each table's title is its path under <c>data</c>.</summary>
    public static Imported Of(string config, IEnumerable<Table> tables, IEnumerable<string> notes)
    {
        static InputFile File(string name, string text) => new(name, Encoding.UTF8.GetBytes(text));
        IEnumerable<InputFile> data = tables.Select(table =>
            File($"data/{table.Title}", CsvFile.Text(table))
        );
        return new([File(ConfigSource.FileName, config), .. data], [.. notes]);
    }
}
