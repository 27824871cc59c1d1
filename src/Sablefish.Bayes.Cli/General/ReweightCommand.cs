using System.CommandLine;
using Sablefish.Bayes.General;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Cli.General;

internal static class ReweightCommand
{
    public static Command Create(Terminal terminal)
    {
        Option<int?> rounds = Options.Integer(
            "--rounds",
            1,
            100,
            $"The most times to fit and reweight. {ReweightJob.UsualRounds}, by default."
        );
        Option<OutputFormat> format = Options.Format();
        Command command = new(
            "reweight",
            "Find Francis's factors on the sample sizes of ages and lengths, at the mode."
        )
        {
            rounds,
            format,
        };
        ConfigOptions config = new(command);
        command.SetAction(
            (parsed, cancellation) =>
            {
                Assessment assessment = AssessmentLoader.Load(config.Request(parsed));
                terminal.Warn(assessment.Warnings);
                Reweighting result = ReweightJob.Run(
                    assessment,
                    parsed.GetValue(rounds) ?? ReweightJob.UsualRounds,
                    cancellation
                );
                terminal.Print(result.Factors, parsed.GetValue(format));
                if (parsed.GetValue(format) == OutputFormat.Table)
                    terminal.PrintLine(
                        $"\nTo use them, write these keys in [model.fleets], or add them to the config as a case:\n{result.Case.TrimEnd()}"
                    );
                return Task.FromResult(result.HasSettled ? ExitCode.Done : ExitCode.NotConverged);
            }
        );
        return command;
    }
}
