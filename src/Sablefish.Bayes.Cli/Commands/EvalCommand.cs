using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using Sablefish.Bayes.Points;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Cli.Commands;

internal static class EvalCommand
{
    public static Command Create(Terminal terminal)
    {
        var name = new Option<string?>("--model")
        {
            Description = "A member or case. The first model, by default.",
            HelpName = "NAME",
        };
        Option<string?> at = Options.Path(
            "--at",
            "POINT.json",
            "JSON whose \"parameters\" are names and values, such as a run's mode.json."
        );
        at.Required = true;
        Option<OutputFormat> format = Options.Format();
        format.Description = "What goes to standard output. JSON, by default.";
        var command = new Command(
            "eval",
            "The objective, its components and gradient, and derived values, at one point."
        )
        {
            name,
            at,
            format,
        };
        var config = new ConfigOptions(command);
        command.SetAction(parsed =>
        {
            LoadRequest request = config.Request(parsed);
            Assessment assessment = AssessmentLoader.Load(request);
            terminal.Warn(assessment.Warnings);
            ConfiguredModel model = parsed.GetValue(name) is { } chosen
                ? assessment.Model(chosen)
                : assessment.Models[0];
            double[] point = PointFile.Read(parsed.GetRequiredValue(at)!, model.Model.ParameterNames);

            JsonObject json = Evaluation.Of(model, assessment, point, request.DataFolder ?? request.Config);
            if (json["gradient"] is null)
                terminal.Warn("the model is undefined at this point, so the posterior is zero there.");
            terminal.Say($"Evaluated with {Provenance.InstructionSet} instructions.");
            if (parsed.GetResult(format) is null || parsed.GetValue(format) == OutputFormat.Json)
                terminal.Print(json);
            else
                terminal.Print(
                    Flatten(json, "", new Table(model.Name, "name", "value")),
                    parsed.GetValue(format)
                );
            return ExitCode.Done;
        });
        return command;
    }

    private static Table Flatten(JsonNode? node, string name, Table table)
    {
        if (node is JsonObject entries)
            foreach ((string key, JsonNode? value) in entries)
                Flatten(value, name.Length == 0 ? key : $"{name}.{key}", table);
        else if (node is JsonArray items)
            foreach ((int i, JsonNode? value) in items.Index())
                Flatten(value, $"{name}[{i + 1}]", table);
        else
            table.Add(
                name,
                node is null ? double.NaN
                    : node.GetValueKind() == JsonValueKind.Number ? (double)node
                    : (string?)node
            );
        return table;
    }
}
