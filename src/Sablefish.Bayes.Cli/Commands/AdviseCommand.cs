using System.CommandLine;
using System.Text.Json.Nodes;
using Sablefish.Bayes.Advising;
using Sablefish.Bayes.Programs;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Cli.Commands;

internal static class AdviseCommand
{
    public static Command Create(Terminal terminal)
    {
        var procedure = new Option<string>("--procedure")
        {
            Description = "One of the config's procedures.",
            HelpName = "NAME",
            Required = true,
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
            "The fit of this config, for a procedure that starts from one, as nsei's ABC does."
        );
        Option<OutputFormat> format = Options.Format();
        var command = new Command(
            "advise",
            "Next year's catch limit from the real data alone. Most procedures need no run."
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
                Advice advice = AdviceJob.Run(
                    assessment,
                    new(parsed.GetRequiredValue(procedure))
                    {
                        PreviousTac = parsed.GetValue(previous)?.ByRegion,
                        Run = parsed.GetValue(fit),
                        OfPastYear = load.LastYear is not null,
                        Programs = programs,
                    }
                );
                EnvelopeCheck? envelope = parsed.GetValue(against) is { } run
                    ? EnvelopeCheck.Of(assessment, advice.Procedure, run)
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
                if (parsed.GetValue(format) == OutputFormat.Table && advice.Priors.Rows.Count > 0)
                {
                    terminal.PrintLine();
                    terminal.Print(advice.Priors);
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
            ["exceptional_circumstances"] = envelope?.Exceptional,
            ["envelope"] = envelope?.Table.ToJson(),
        };
}
