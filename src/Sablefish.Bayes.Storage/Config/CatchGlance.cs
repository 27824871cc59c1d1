using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>What the catch table shows before the config has said how to read it.</summary>
internal sealed record CatchGlance(
    IReadOnlySet<string> Fleets,
    string? FirstYear,
    int? LastYear,
    bool HasReleases
)
{
    private static readonly TableSchema Schema = new("year", "fleet")
    {
        Optional = ["landed_t", "released_t"],
        Text = ["fleet"],
        IgnoreOthers = true,
    };

    public static CatchGlance At(DataFolder folder) =>
        folder.Once(nameof(CatchGlance), () => Of([.. folder.Require("catch", Schema).Rows]));

    private static CatchGlance Of(InputTable.Row[] rows) =>
        new(
            rows.Select(row => row.Text("fleet")).ToHashSet(StringComparer.OrdinalIgnoreCase),
            rows.Select(row => row.Text("year")).Where(year => year.Length > 0).Min(StringComparer.Ordinal),
            rows.Max(row => int.TryParse(row.Text("year"), out int year) ? year : (int?)null),
            rows.Any(row => row.Text("released_t").AsSpan().ContainsAnyInRange('1', '9'))
        );
}
