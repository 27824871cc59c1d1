using System.Text.Json.Nodes;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Points;

/// <summary>The parts that <c>mode.json</c> and the output of <c>eval</c> share.</summary>
internal static class PointJson
{
    public static JsonObject Object(IEnumerable<(string Name, JsonNode? Value)> entries) =>
        new(entries.Select(entry => KeyValuePair.Create(entry.Name, entry.Value)));

    public static JsonObject Named(IEnumerable<string> names, IEnumerable<double> values) =>
        Object(names.Zip(values, (name, value) => (name, Table.Node(value))));

    public static JsonArray List(IEnumerable<double> values) =>
        [.. values.Select(value => Table.Node(value))];

    /// <summary>Terms are shown with their weights applied, so that they add up to the objective.</summary>
    public static void AddObjective(JsonObject json, ObjectiveParts parts)
    {
        static JsonObject Sums(IEnumerable<ObjectiveTerm> terms, Func<ObjectiveTerm, string> name) =>
            Object(
                terms
                    .GroupBy(name)
                    .Select(group => (group.Key, Table.Node(group.Sum(term => term.Weight * term.Value))))
            );

        json["objective"] = Table.Node(parts.Objective);
        json["likelihood"] = Object(
            parts
                .Likelihood.GroupBy(term => term.Component)
                .Select(terms => (terms.Key, (JsonNode?)Sums(terms, term => term.Fleet ?? "all")))
        );
        json["prior"] = Sums(parts.Prior, term => term.Component);
        json["log_jacobian"] = Table.Node(parts.LogJacobian);
    }
}
