using System.CommandLine;
using System.Globalization;
using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Nsei;
using Sablefish.Bayes.Storage.Nsei;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Cli.Nsei;

/// <summary>The two small models that stand beside the NSEI assessment.</summary>
internal static class EstimatorCommands
{
    public static Command MarkRecapture(Terminal terminal)
    {
        var file = new Argument<string>("FILE")
        {
            Description = "Tags released and marks found, by period or as each year's totals.",
        };
        Option<string> stock = new Option<string>("--stock")
        {
            Description =
                "The options that are left out take this stock's values, as they do for the paper's own marks.",
        }.AcceptOnlyFromAmong(NseiStock.Sablefish);
        Option<double?> mortality = Options.Number("--natural-mortality", "M", 0, 5, "Per year.");
        Option<double?> surveyDays = Options.Number(
            "--survey-days",
            "DAYS",
            0,
            366,
            "For totals: from marking to the end of the survey."
        );
        Option<double?> fisheryDays = Options.Number(
            "--fishery-days",
            "DAYS",
            0,
            366,
            "For totals: from then to the end of the fishery."
        );
        Option<double?> priorSd = Options.Number(
            "--prior-sd",
            "FISH",
            1,
            1e12,
            "Of the starting abundance. As large as its prior mean, by default."
        );
        Option<double?> precision = Options.Number(
            "--precision",
            "X",
            1,
            MarkSettings.Binomial,
            "Of the marked share's beta distribution. Marks are binomial, by default."
        );
        var command = new Command(
            "mark-recapture",
            "Each year's abundance from marked fish: Chapman's estimate and the posterior."
        )
        {
            file,
            stock,
            mortality,
            surveyDays,
            fisheryDays,
            priorSd,
            precision,
        };
        return Printing(command, terminal, parsed => EstimatorJobs.MarkRecapture(
                parsed.GetRequiredValue(file),
                new MarkOptions
                {
                    IsSablefish = parsed.GetValue(stock) is not null,
                    M = parsed.GetValue(mortality),
                    SurveyDays = parsed.GetValue(surveyDays),
                    FisheryDays = parsed.GetValue(fisheryDays),
                    PriorSd = parsed.GetValue(priorSd),
                    Precision = parsed.GetValue(precision),
                }
            ));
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
        var currentF = new Option<string>("--current-f")
        {
            Description = "This year's F: that of the settings, solved for as in the paper, or a rate.",
            HelpName = "adopted|solved|F",
            DefaultValueFactory = _ => "adopted",
        };
        currentF.Validators.Add(result =>
        {
            string text = result.GetValueOrDefault<string>();
            if (text is not ("adopted" or "solved") && Rate(text) is null)
                result.AddError($"--current-f must be adopted, solved or a rate from 0 to 5, not '{text}'.");
        });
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
                parsed.GetValue(currentF) == "solved",
                Rate(parsed.GetValue(currentF))
            )
        );
    }

    private static double? Rate(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double rate)
        && rate is >= 0 and <= 5
            ? rate
            : null;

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
