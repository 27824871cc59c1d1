using System.Globalization;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Tables;

/// <summary>A file, a sheet, or some of a table, as a config names it. What is not given does not narrow it.</summary>
internal sealed record DataPart
{
    public string? File { get; init; }

    public string? Sheet { get; init; }

    public string? Table { get; init; }

    public string? Column { get; init; }

    public string? Fleet { get; init; }

    public IReadOnlyList<int> Years { get; init; } = [];

    /// <summary>Null for one that no user wrote.</summary>
    public Origin? Origin { get; init; }

    public bool HasEveryRow => Fleet is null && Years.Count == 0;

    public bool HasRow(string? fleet, int? year) =>
        (Fleet is null || Spelling.Same(Fleet, fleet ?? ""))
        && (Years.Count == 0 || Years.Contains(year ?? 0));

    /// <summary>As a config writes it.</summary>
    public override string ToString()
    {
        (string Key, string? Value)[] names =
        [
            ("file", File),
            ("sheet", Sheet),
            ("table", Table),
            ("column", Column),
            ("fleet", Fleet),
        ];
        List<string> keys =
        [
            .. names
                .Where(name => name.Value is not null)
                .Select(name => $"{name.Key} = {TomlWriting.Inline(new ConfigValue(default, name.Value!))}"),
        ];
        if (Years.Count > 0)
            keys.Add(
                $"years = [{string.Join(", ", Years.Select(year => year.ToString(CultureInfo.InvariantCulture)))}]"
            );
        return $"{{ {string.Join(", ", keys)} }}";
    }
}
