using System.CommandLine;
using System.CommandLine.Invocation;
using Sablefish.Bayes.Cli.Bc;
using Sablefish.Bayes.Cli.Commands;
using Sablefish.Bayes.Cli.General;
using Sablefish.Bayes.Cli.Nsei;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Units;

namespace Sablefish.Bayes.Cli;

/// <summary>Parses the arguments, runs one command, and turns whatever goes wrong into a message and an exit code.</summary>
internal static class CommandLine
{
    public static async Task<int> RunAsync(
        IReadOnlyList<string> arguments,
        Terminal terminal,
        CancellationToken cancellation = default
    )
    {
        try
        {
            // An argument that starts with @ is a name like any other.
            ParseResult parsed = Root(terminal)
                .Parse(
                    arguments.Count > 0 ? arguments : ["--help"],
                    new() { ResponseFileTokenReplacer = null }
                );
            if (parsed.Action is ParseErrorAction)
                return RefuseUsage(parsed, terminal);
            var invocation = new InvocationConfiguration
            {
                Output = terminal.Output,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            };
            int code = await parsed.InvokeAsync(invocation, cancellation);
            return arguments.Count > 0 ? code : ExitCode.BadInput;
        }
        catch (ShardFinishedException shard)
        {
            terminal.Say(shard.Message);
            return ExitCode.Done;
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            terminal.Say("Interrupted. The same command carries on from what was saved.");
            return ExitCode.Interrupted;
        }
        catch (Exception error)
        {
            terminal.Fail(
                Environment.GetEnvironmentVariable("SABLEFISH_DEBUG") is "1"
                    ? error.ToString()
                    : Describe(error)
            );
            return error is InputException or InvalidModelException ? ExitCode.BadInput : ExitCode.Failed;
        }
    }

    public static RootCommand Root(Terminal terminal) =>
        new("Bayesian stock assessment: from data files to converged draws, stock status and harvest advice.")
        {
            InitCommand.Create(terminal),
            CheckCommand.Create(terminal),
            SchemaCommand.Create(terminal),
            RunCommand.Create(terminal),
            EvalCommand.Create(terminal),
            DiagnoseCommand.Create(terminal),
            SimulateCommand.Create(terminal),
            AdviseCommand.Create(terminal),
            ExportCommand.Create(terminal),
            ReportCommand.Create(terminal),
            ReviewCommand.Create(terminal),
            VerifyCommand.Create(terminal),
            StudyCommands.Retro(terminal),
            StudyCommands.Sensitivity(terminal),
            StudyCommands.Jitter(terminal),
            ReweightCommand.Create(terminal),
            CompareCommand.Create(terminal),
            DrawCheckCommands.Loo(terminal),
            DrawCheckCommands.PowerScale(terminal),
            DrawCheckCommands.Correlate(terminal),
            ImportCommand.Create(terminal),
            FetchDataCommand.Create(terminal),
            EstimatorCommands.MarkRecapture(terminal),
            EstimatorCommands.YieldPerRecruit(terminal),
            WorkerCommand.Create(terminal),
            ServeCommand.Create(terminal),
            CalibrateCommand.Create(terminal),
            BenchCommand.Create(terminal),
        };

    private static int RefuseUsage(ParseResult parsed, Terminal terminal)
    {
        foreach (string message in parsed.Errors.Select(error => error.Message).Distinct())
            terminal.Fail(message);
        Command command = parsed.CommandResult.Command;
        terminal.Say(
            command is RootCommand ? "See: sablefish --help" : $"See: sablefish {command.Name} --help"
        );
        return ExitCode.BadInput;
    }

    /// <summary>Our own exceptions and those of the file system explain themselves. Any other is a fault in the program.</summary>
    private static string Describe(Exception error) =>
        error is IOException or UnauthorizedAccessException
        || error.GetType().Namespace?.StartsWith("Sablefish.", StringComparison.Ordinal) == true
            ? error.Message
            : $"unexpected {error.GetType().Name}: {error.Message} Set SABLEFISH_DEBUG=1 to see where.";
}
