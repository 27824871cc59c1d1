using System.Text.Json.Nodes;
using Sablefish.Bayes.Points;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Status;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Fitting;

/// <summary>A model's <c>mode.json</c>. It is also a point file, which <c>eval</c> can read.</summary>
internal static class ModeFile
{
    private const int Format = 1;

    /// <summary>Writes the file, and returns the estimates in it.</summary>
    public static IReadOnlyList<Estimate> Save(string path, ConfiguredModel model, Mode mode)
    {
        IReadOnlyList<Estimate> estimates = ModeEstimates.Of(
            model.Model.Target(model.Name),
            model.Model.Quantities,
            mode
        );
        IReadOnlyList<string> names = model.Model.ParameterNames;
        var json = new JsonObject
        {
            ["format"] = Format,
            ["model"] = model.Name,
            ["mode_found"] = mode.Converged,
            ["notes"] = new JsonArray([.. mode.Notes.Select(note => (JsonNode)note)]),
            ["parameters"] = PointJson.Named(names, mode.Point),
            ["standard_errors"] = mode is { Converged: true, StandardErrors: { } errors }
                ? PointJson.Named(names, errors)
                : null,
        };
        PointJson.AddObjective(json, model.Model.CreateObjectiveParts()(mode.Point));
        json["quantities"] = PointJson.Object(
            estimates.Select(e =>
                (
                    e.Quantity,
                    (JsonNode?)new JsonObject { ["value"] = Table.Node(e.Value), ["sd"] = Table.Node(e.Sd) }
                )
            )
        );
        JsonFile.Save(json, path);
        return estimates;
    }
}
