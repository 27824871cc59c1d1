using System.Text.Json.Nodes;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Inputs;

/// <summary>What was understood of a config and its data. Nothing is fitted.</summary>
internal sealed class CheckJob(Assessment assessment)
{
    public Table Data()
    {
        var table = new Table("Data", "source", "fleet", "first_year", "last_year", "count", "detail");
        foreach (var row in assessment.Data.Coverage)
            table.Add(row.Source, row.Fleet, row.FirstYear, row.LastYear, row.Count, row.Detail);
        table.Notes.Add($"data_hash: {assessment.DataHash}");
        return table;
    }

    public Table Models()
    {
        var table = new Table("Models", "model", "weight", "first_year", "last_year", "parameters", "label");
        foreach (var model in assessment.Models)
            table.Add(
                model.Name,
                model.Weight,
                model.Model.FirstYear,
                model.Model.LastYear,
                model.Model.ParameterNames.Count,
                model.Label
            );
        table.Notes.Add(
            $"Parameters of {assessment.Models[0].Name}: {string.Join(", ", Abridge(assessment.Models[0].Model.ParameterNames))}."
        );
        if (assessment.CaseNames.Count > 0)
            table.Notes.Add($"Cases: {string.Join("; ", assessment.CaseNames)}.");
        return table;
    }

    public JsonObject ToJson()
    {
        var models = Models().ToJson();
        foreach (var (json, model) in models.Zip(assessment.Models))
        {
            json!["hash"] = model.Hash;
            json["data_hash"] = model.DataHash;
            json["parameter_names"] = Json(model.Model.ParameterNames);
            json["settings"] = model.Definition.Table.ToJson();
        }
        return new()
        {
            ["config"] = assessment.Source,
            ["family"] = assessment.Family.Name,
            ["notice"] = assessment.Notice,
            ["data_hash"] = assessment.DataHash,
            ["data"] = Data().ToJson(),
            ["models"] = models,
            ["cases"] = Json(assessment.CaseNames),
            ["warnings"] = Json(assessment.Warnings),
        };
    }

    // A series of years is shown by its ends.
    private static IEnumerable<string> Abridge(IReadOnlyList<string> names) =>
        names
            .GroupBy(name =>
                name is [.., '_', _, _, _, _] && name[^4..].All(char.IsAsciiDigit) ? name[..^4] : name
            )
            .Select(series =>
                series.Count() > 1 ? $"{series.First()} to {series.Last()[^4..]}" : series.First()
            );

    private static JsonArray Json(IEnumerable<string> texts) => [.. texts.Select(text => (JsonNode)text)];
}
