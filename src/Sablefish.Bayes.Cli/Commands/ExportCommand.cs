using System.CommandLine;
using Sablefish.Bayes.Exporting;
using Sablefish.Bayes.Storage.Runs;
using static System.FormattableString;

namespace Sablefish.Bayes.Cli.Commands;

internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        var run = new Argument<string>("RUN") { Description = "The folder of a finished run." };
        Option<string?> folder = Options.Out("The folder for the files. RUN/export, by default.");
        Option<int?> draws = Options.Integer(
            "--draws",
            1,
            ExportJob.MostDraws,
            "How many, shared among the models by their weights. All, by default."
        );
        Option<NameList?> tables = Options.Names(
            "--tables",
            $"Only some of: {string.Join(", ", ExportJob.TableNames)}."
        );
        Option<long?> seed = Options.Seed();
        Option<int?> threads = Options.Threads();
        var command = new Command(
            "export",
            "Write draws with the stock's whole state as Parquet, for other simulators."
        )
        {
            run,
            folder,
            draws,
            tables,
            seed,
            threads,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                ExportRequest request = new(parsed.GetRequiredValue(run), parsed.GetValue(folder))
                {
                    Draws = parsed.GetValue(draws),
                    Tables = parsed.GetValue(tables)?.Names,
                    Seed = parsed.GetValue(seed),
                    Threads = parsed.GetValue(threads),
                };
                DrawExport export = await DrawExport.WriteAsync(request, cancellation);
                terminal.Warn(export.Warnings);
                terminal.Say(Invariant($"Draws written: {export.Draws}. The tables are in {export.Folder}."));
                return FinishedRun.Open(request.Run).Succeeded ? ExitCode.Done : ExitCode.NotConverged;
            }
        );
        return command;
    }
}
