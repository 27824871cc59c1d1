using System.CommandLine;
using System.Text.Json.Nodes;
using Sablefish.Bayes.Advising;
using Sablefish.Bayes.Programs;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Cli.Commands;

internal static class AdviseCommand
{
    public static Command Create(Terminal terminal)
    {
        var procedure = new Option<string?>("--procedure")
        {
            Description = "One of the config's procedures. Without it, that of [advice], or the only one.",
            HelpName = "NAME",
        };
        Option<RegionTonnes?> previous = PreviousTacOption.Create();
        Option<string?> against = Options.Path(
            "--against",
            "RUN",
            "Check for exceptional circumstances: do the new data lie within what this run simulated?"
        );
        Option<string?> fit = Options.Path(
            "--run",
            "RUN",
            "The fit of this config, for a procedure that starts from one. Not needed if CONFIG is a run."
        );
        Option<OutputFormat> format = Options.Format();
        var command = new Command(
            "advise",
            "Next year's catch limit, from the real data or from a run's posterior."
        )
        {
            procedure,
            previous,
            against,
            fit,
            format,
        };
        var config = new ConfigOptions(command);
        Option<bool> allowPrograms = Options.AllowPrograms();
        command.Add(allowPrograms);
        command.SetAction(
            (parsed, cancellation) =>
            {
                using ProgramHost? programs = parsed.GetValue(allowPrograms) ? new(cancellation) : null;
                LoadRequest load = config.Request(parsed);
                Assessment assessment = AssessmentLoader.Load(load);
                string? ownRun = File.Exists(new RunFolder(load.Config).Manifest) ? load.Config : null;
                Advice advice = AdviceJob.Run(
                    assessment,
                    new(parsed.GetValue(procedure))
                    {
                        PreviousTac = parsed.GetValue(previous)?.ByRegion,
                        Run = parsed.GetValue(fit) ?? ownRun,
                        RunIsOptional = parsed.GetValue(fit) is null || parsed.GetValue(against) is not null,
                        OfPastYear = load.LastYear is not null,
                        Programs = programs,
                    }
                );
                EnvelopeCheck? envelope = parsed.GetValue(against) is { } run
                    ? EnvelopeCheck.Of(assessment, advice.Procedure, run, parsed.GetValue(fit) ?? ownRun)
                    : null;
                advice = advice with { Warnings = [.. advice.Warnings, .. envelope?.Warnings ?? []] };
                terminal.Warn(assessment.Warnings.Concat(advice.Warnings));
                if (assessment.Notice is { } notice)
                    terminal.Say(notice);
                if (!string.IsNullOrWhiteSpace(assessment.Caveat))
                    terminal.Say(assessment.Caveat);

                if (parsed.GetValue(format) == OutputFormat.Json)
                    terminal.Print(Json(advice, assessment, envelope));
                else
                    terminal.Print(advice.Steps, parsed.GetValue(format));
                Table?[] further =
                    parsed.GetValue(format) == OutputFormat.Table
                        ? [advice.Priors, advice.Forecast, advice.Decisions]
                        : [];
                foreach (Table table in further.OfType<Table>().Where(table => table.Rows.Count > 0))
                {
                    terminal.PrintLine();
                    terminal.Print(table);
                }
                if (envelope is not null && parsed.GetValue(format) == OutputFormat.Table)
                {
                    terminal.PrintLine();
                    terminal.Print([envelope.Table], [envelope.Verdict], OutputFormat.Table);
                }
                else if (envelope is not null)
                {
                    terminal.Say(envelope.Verdict);
                }
                return Task.FromResult(
                    envelope is { Converged: false } || !advice.Converged
                        ? ExitCode.NotConverged
                        : ExitCode.Done
                );
            }
        );
        return command;
    }

    private static JsonObject Json(Advice advice, Assessment assessment, EnvelopeCheck? envelope) =>
        new()
        {
            ["procedure"] = advice.Procedure,
            ["year"] = advice.Year,
            ["tac_t"] = advice.Tonnes,
            ["data_hash"] = assessment.DataHash,
            ["notice"] = assessment.Notice,
            ["caveat"] = assessment.Caveat,
            ["warnings"] = new JsonArray([.. advice.Warnings.Select(warning => (JsonNode)warning)]),
            ["steps"] = advice.Steps.ToJson(),
            ["priors"] = advice.Priors.ToJson(),
            ["biomass"] = advice.Biomass.ToJson(),
            ["forecast"] = advice.Forecast?.ToJson(),
            ["decisions"] = advice.Decisions?.ToJson(),
            ["exceptional_circumstances"] = envelope?.Exceptional,
            ["envelope"] = envelope?.Table.ToJson(),
        };
}
