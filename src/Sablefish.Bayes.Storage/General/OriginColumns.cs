using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Storage.Fisheries;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.General;

/// <summary>Reads the columns that say where a row's fish came from, and holds them against the model.</summary>
/// <param name="settings">The model's.</param>
/// <param name="ageingKeys">Those of the table <c>ageing_sd</c>.</param>
internal sealed class OriginColumns(GeneralSettings settings, IReadOnlyList<string> ageingKeys)
    : IOriginColumns
{
    private const string AllYear = "all_year";

    private static readonly string[] Parts = ["all", "landed", "released"];

    public TableSchema AddTo(TableSchema schema, string table)
    {
        string[] names = table switch
        {
            "indices" => ["timing"],
            "ages" => ["timing", "part", "sample", "ageing_error"],
            "lengths" => ["timing", "part", "sample"],
            MeasuredRecord.SizesAtAge => ["timing", "part", "sample", "ageing_error"],
            _ => ["timing", "part", "sample"],
        };
        string[] numbers = table == "ages" ? ["from_cm", "to_cm"] : [];
        return schema with
        {
            Optional = [.. schema.Optional, .. names, .. numbers],
            Text = [.. schema.Text, .. names],
        };
    }

    public Moment? Timing(InputTable.Row row) =>
        InputTable.IsMissing(row.Text("timing")) ? null
        : TableSchema.Plain(row.Text("timing")) == TableSchema.Plain(AllYear) ? new(Fraction: null)
        : row.Number("timing") is >= 0 and <= 1 and double fraction ? new(fraction)
        : throw row.Error(
            $"timing {Spelling.Quote(row.Text("timing"))} must be the fraction of the year gone, from 0 to 1, or {AllYear}. It is not a month."
        );

    public SampleOrigin Read(InputTable.Row row, string fleet, bool isOfAges)
    {
        SampleOrigin origin = new()
        {
            Name = InputTable.IsMissing(row.Text("sample")) ? null : row.Text("sample"),
            Part = InputTable.IsMissing(row.Text("part"))
                ? CatchPart.All
                : (CatchPart)Array.IndexOf(Parts, row.Name("part", Parts)),
            Timing = Timing(row),
            FromCm = Edge(row, "from_cm"),
            ToCm = Edge(row, "to_cm"),
            AgeingKey = isOfAges ? AgeingKey(row) : null,
        };
        if (
            origin.FromCm >= origin.ToCm
            || origin.ToCm <= settings.Biology.Lengths?.Steps.Lower[0]
            || origin.FromCm > settings.Biology.Lengths?.Steps.Lower[^1]
        )
            throw row.Error(
                "no step of length lies between from_cm and to_cm. They are the lower and the upper edge of the fish's lengths."
            );

        bool releases = settings.Fleets.First(each => each.Name == fleet).Releases;
        if (origin.Part == CatchPart.Released && !releases)
            throw row.Error($"{fleet} releases no fish, since it has no retention.");
        if (releases && InputTable.IsMissing(row.Text("part")))
            throw row.Error(
                $"{fleet} releases some fish, so the column part must say whether these were landed, released or all that it caught."
            );
        return origin;
    }

    private double? Edge(InputTable.Row row, string column)
    {
        if (row.Number(column) is not double length)
            return null;
        if (settings.Biology.Lengths is not { Steps: var steps })
            throw row.Error($"it has {column}, but {BiologyKeys.NeedsLengths}");
        return steps.ClassesBelow(length) is not null
            ? length
            : throw row.Error(
                $"{column} {Spelling.Quote(row.Text(column))} is not an edge of the steps of model.lengths."
            );
    }

    private string? AgeingKey(InputTable.Row row)
    {
        bool isGiven = !InputTable.IsMissing(row.Text("ageing_error"));
        if (ageingKeys.Count == 0)
            return isGiven
                ? throw row.Error(
                    $"ageing_error names a key, but there is no table {AgeingSdTable.Name} with keys."
                )
                : null;
        return !isGiven && ageingKeys is [string only] ? only : row.Name("ageing_error", ageingKeys);
    }
}
