using System.CommandLine;
using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Nsei;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Cli.Commands;

/// <summary>The two small models that stand beside the NSEI assessment.</summary>
internal static class EstimatorCommands
{
    public static Command MarkRecapture(Terminal terminal)
    {
        var file = new Argument<string>("FILE")
        {
            Description = "Tags released and marks found, by period or as each year's totals.",
        };
        var command = new Command(
            "mark-recapture",
            "Each year's abundance from marked fish: Chapman's estimate and the posterior."
        )
        {
            file,
        };
        return Printing(command, terminal, parsed =>
            EstimatorJobs.MarkRecapture(parsed.GetRequiredValue(file))
        );
    }

    public static Command YieldPerRecruit(Terminal terminal)
    {
        var folder = new Argument<string>("DIR")
        {
            Description = "The folder of at_age.csv and settings.csv.",
        };
        Option<string> plusGroup = Word(
            "--plus-group",
            "The paper's figures keep only two ages in it.",
            "full",
            "two_ages"
        );
        Option<string> currentF = Word(
            "--current-f",
            "This year's F: that of the settings, or solved for as in the paper.",
            "adopted",
            "solved"
        );
        var proportions = new Option<string>("--proportions")
        {
            Description = "The column of the fishery's age proportions.",
            HelpName = "COLUMN",
            DefaultValueFactory = _ => "proportion",
        };
        var command = new Command(
            "yield-per-recruit",
            "The ABC from one abundance estimate, by the model that NSEI used until 2019."
        )
        {
            folder,
            plusGroup,
            currentF,
            proportions,
        };
        return Printing(command, terminal, parsed =>
            EstimatorJobs.YieldPerRecruit(
                parsed.GetRequiredValue(folder),
                parsed.GetRequiredValue(proportions),
                parsed.GetValue(plusGroup) == "two_ages" ? PlusGroup.TwoAges : PlusGroup.Full,
                parsed.GetValue(currentF) == "solved"
            )
        );
    }

    private static Option<string> Word(string name, string description, params string[] words) =>
        new Option<string>(name)
        {
            Description = description,
            DefaultValueFactory = _ => words[0],
        }.AcceptOnlyFromAmong(words);

    private static Command Printing(
        Command command,
        Terminal terminal,
        Func<ParseResult, (Table, IReadOnlyList<string>)> job
    )
    {
        Option<OutputFormat> format = Options.Format();
        command.Add(format);
        command.SetAction(parsed =>
        {
            (Table table, IReadOnlyList<string> warnings) = job(parsed);
            terminal.Warn(warnings);
            terminal.Print(table, parsed.GetValue(format));
            return ExitCode.Done;
        });
        return command;
    }
}
