using System.CommandLine;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Timing;

namespace Sablefish.Bayes.Cli.Commands;

internal static class BenchCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "bench",
            "Time the first model's gradient and fit, on one thread. Nothing is written."
        );
        (ConfigOptions config, Option<long?> seed, Option<OutputFormat> format) = (
            new(command),
            Options.Seed(),
            Options.Format()
        );
        command.Add(seed);
        command.Add(format);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                LoadRequest request = config.Request(parsed) with
                {
                    AdjustSampler = own => own with { Seed = parsed.GetValue(seed) ?? own.Seed },
                };
                Assessment assessment = AssessmentLoader.Load(request);
                terminal.Warn(assessment.Warnings);
                ConfiguredModel model = assessment.Models[0];
                (double gradient, double seconds, var least, var fit) = await BenchJob.RunAsync(
                    model.Model.Target(model.Name),
                    assessment.Sampler,
                    cancellation
                );

                (string Name, object Value)[] figures =
                [
                    ("model", model.Name),
                    ("parameters", model.Model.ParameterNames.Count),
                    ("gradient_us", gradient),
                    ("min_ess_per_s", least.Value / seconds),
                    ("min_bulk_ess", least.Value),
                    ("slowest_parameter", least.Name),
                    ("seconds", seconds),
                    ("draws", fit.Draws.Count),
                    ("gradients", fit.Statistics.Gradients),
                    ("divergences", fit.Verdict.Divergences),
                    ("converged", fit.Verdict.Converged),
                ];
                Table row = new("Speed on one thread", [.. figures.Select(figure => figure.Name)]),
                    column = new(row.Title, "figure", "value");
                row.Add([.. figures.Select(figure => figure.Value)]);
                foreach ((string name, object value) in figures)
                    column.Add(name, value);

                if (parsed.GetValue(format) == OutputFormat.Json)
                    terminal.Print(row.ToJson()[0]!);
                else
                    terminal.Print(
                        parsed.GetValue(format) == OutputFormat.Csv ? row : column,
                        parsed.GetValue(format)
                    );
                return fit.Verdict.Converged ? ExitCode.Done : ExitCode.NotConverged;
            }
        );
        return command;
    }
}
