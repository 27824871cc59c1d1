using System.CommandLine;
using System.Text.Json.Nodes;
using Sablefish.Bayes.Inputs;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("check", "Read a config and its data, and show what was understood.");
        var (config, format) = (new ConfigOptions(command), Options.Format());
        var resolved = new Option<bool>("--resolved")
        {
            Description = "Print the config as TOML instead, with every default written out.",
        };
        var against = Options.Path(
            "--against",
            "RUN",
            "Show instead what has changed since this run: values, years and settings."
        );
        command.Add(format);
        command.Add(against);
        command.Add(resolved);
        command.SetAction(parsed =>
        {
            var assessment = AssessmentLoader.Load(config.Request(parsed));
            var check = new CheckJob(assessment);
            if (parsed.GetValue(against) is not null && parsed.GetValue(resolved))
                throw new InputException("--against", null, "it cannot be used with --resolved.");
            if (parsed.GetValue(against) is { } run)
                PrintChanges(terminal, check, ChangesSinceRun.Of(assessment, run), parsed.GetValue(format));
            else if (parsed.GetValue(resolved))
                terminal.PrintLine(assessment.ResolvedToml.TrimEnd());
            else if (parsed.GetValue(format) == OutputFormat.Json)
                terminal.Print(check.ToJson());
            else if (parsed.GetValue(format) == OutputFormat.Csv)
                terminal.Print(check.Data(), OutputFormat.Csv);
            else
                PrintTables(terminal, check, assessment.Notice);
            terminal.Warn(assessment.Warnings);
            return ExitCode.Done;
        });
        return command;
    }

    private static void PrintChanges(
        Terminal terminal,
        CheckJob check,
        ChangesSinceRun changes,
        OutputFormat format
    )
    {
        if (format == OutputFormat.Json)
        {
            JsonObject json = check.ToJson();
            json["against"] = changes.ToJson();
            terminal.Print(json);
        }
        else if (format == OutputFormat.Csv)
        {
            terminal.Print([changes.Data], changes.Years.Notes, format);
        }
        else
        {
            foreach (Table table in (Table[])[changes.Data, changes.Years, changes.Settings])
            {
                if (table != changes.Data)
                    terminal.PrintLine();
                if (table.Rows.Count > 0)
                    terminal.Print(table);
                else
                    table.Notes.ForEach(terminal.PrintLine);
            }
        }
    }

    private static void PrintTables(Terminal terminal, CheckJob check, string? notice)
    {
        terminal.Print(check.Data());
        terminal.PrintLine();
        terminal.Print(check.Models());
        if (notice is not null)
            terminal.PrintLine($"\n{notice}");
    }
}
