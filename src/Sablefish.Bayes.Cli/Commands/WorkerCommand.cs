using System.CommandLine;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Service.Temporal;

namespace Sablefish.Bayes.Cli.Commands;

internal static class WorkerCommand
{
    public static Command Create(Terminal terminal)
    {
        Option<TemporalServer?> server = SpreadOptions.Temporal("The Temporal server to take work from.");
        server.Required = true;
        Option<int?> threads = Options.Threads();
        var command = new Command(
            "worker",
            "Run the fits and simulations that other commands send to a Temporal server."
        )
        {
            server,
            threads,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var workers = new Workers(
                    parsed.GetValue(threads) ?? Environment.ProcessorCount,
                    cancellation
                );
                try
                {
                    await UnitWorker.RunAsync(
                        parsed.GetRequiredValue(server)!,
                        workers,
                        new ProgressLines(terminal.Say)
                    );
                }
                catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
                {
                    terminal.Say("Stopped. Other workers carry on from what was saved.");
                }
                return ExitCode.Done;
            }
        );
        return command;
    }
}
