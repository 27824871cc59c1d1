using System.Text.Json.Nodes;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Points;

/// <summary>The <c>eval</c> job: all that a model computes at one point, by the code that the sampler runs.</summary>
internal static class Evaluation
{
    public static JsonObject Of(ConfiguredModel chosen, Assessment assessment, double[] point, string data)
    {
        IStockModel model = chosen.Model;
        var json = new JsonObject
        {
            ["data"] = data,
            ["model"] = chosen.Name,
            ["parameters"] = PointJson.Named(model.ParameterNames, point),
        };
        PointJson.AddObjective(json, model.CreateObjectiveParts()(point));
        (double objective, JsonObject? gradient) = Differentiate(model, point);
        json["objective"] = Table.Node(objective);
        json["gradient"] = gradient;
        json["objective_by_model"] = PointJson.Object(
            from other in assessment.Models
            where other.Model.ParameterNames.SequenceEqual(model.ParameterNames)
            select (other.Name, Table.Node(other.Model.CreateObjectiveParts()(point).Objective))
        );

        double[] values = new double[model.Quantities.Count];
        model.Target(chosen.Name).CreateDerivation()(point, values);
        ILookup<QuantityKind, (string Name, JsonNode? Value)> derived = model
            .Quantities.Zip(values)
            .ToLookup(q => q.First.Kind, q => (q.First.Name, Table.Node(q.Second)));
        // A series is named like "biomass_2021", and becomes { "biomass": { "2021": ... } }.
        foreach (var series in derived[QuantityKind.Series].GroupBy(q => q.Name[..q.Name.LastIndexOf('_')]))
            json[series.Key] = PointJson.Object(
                series.Select(q => (q.Name[(series.Key.Length + 1)..], q.Value))
            );
        json["status"] = PointJson.Object(derived[QuantityKind.Status]);
        JobsByFamily.Of(assessment.Family).Evaluate(json, assessment, chosen, point);
        return json;
    }

    /// <summary>The objective and its gradient, which is null where the model is undefined.</summary>
    public static (double Objective, JsonObject? Gradient) Differentiate(IStockModel model, double[] point)
    {
        ILogDensity density = model.Target("").CreateDensity();
        double[] gradient = new double[point.Length];
        double objective = -density.Evaluate(point, gradient);
        return (
            objective,
            double.IsFinite(objective)
                ? PointJson.Named(model.ParameterNames, gradient.Select(slope => -slope))
                : null
        );
    }
}
