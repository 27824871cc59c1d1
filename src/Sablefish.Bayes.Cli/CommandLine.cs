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
        Help.RootOf(
            "Bayesian stock assessment: from data files to converged draws, stock status and harvest advice.",
            [
                new(
                    "Set up a stock",
                    [
                        (InitCommand.Create(terminal), "cod --from own-stock"),
                        (ImportCommand.Create(terminal), "ss3 my-ss3-model --out stock"),
                        (FetchDataCommand.Create(terminal), "bc --out bc-assessment"),
                        (CheckCommand.Create(terminal), "cod/config.toml"),
                        (SchemaCommand.Create(terminal), ""),
                    ]
                ),
                new(
                    "Fit and report",
                    [
                        (RunCommand.Create(terminal), "cod/config.toml --out cod/run"),
                        (ReviewCommand.Create(terminal), "cod/config.toml --out cod/review"),
                        (ReportCommand.Create(terminal), "cod/run --png"),
                        (ExportCommand.Create(terminal), "cod/run --draws 500"),
                    ]
                ),
                new(
                    "Give advice",
                    [
                        (AdviseCommand.Create(terminal), "bc --procedure currMP"),
                        (
                            SimulateCommand.Create(terminal),
                            "posteriors/bc --procedures currMP --replicates 200"
                        ),
                    ]
                ),
                new(
                    "Test a model",
                    [
                        (StudyCommands.Retro(terminal), "cod/config.toml --peels 5"),
                        (StudyCommands.Sensitivity(terminal), "cod/config.toml --profile M"),
                        (StudyCommands.Jitter(terminal), "cod/config.toml --starts 20"),
                        (ReweightCommand.Create(terminal), "cod/config.toml"),
                        (CompareCommand.Create(terminal), "last-year/run cod/run --out bridge"),
                        (DrawCheckCommands.Loo(terminal), "cod/run"),
                        (DrawCheckCommands.PowerScale(terminal), "cod/run"),
                        (DrawCheckCommands.Correlate(terminal), "cod/run --with sea.csv --lag 0"),
                    ]
                ),
                new(
                    "Check the numbers",
                    [
                        (
                            DiagnoseCommand.Create(terminal),
                            "output_1.csv output_2.csv output_3.csv output_4.csv"
                        ),
                        (VerifyCommand.Create(terminal), "cod/run"),
                        (
                            EvalCommand.Create(terminal),
                            "bc --model baseOM --at posteriors/bc/baseOM/mode.json"
                        ),
                        (CalibrateCommand.Create(terminal), "cod/config.toml --fits 100"),
                        (BenchCommand.Create(terminal), "bc"),
                    ]
                ),
                new(
                    "Work as a team",
                    [
                        (ServeCommand.Create(terminal), "--store runs"),
                        (WorkerCommand.Create(terminal), "--temporal localhost:7233"),
                    ]
                ),
                new(
                    "Southeast Alaska's two small models",
                    [
                        (EstimatorCommands.MarkRecapture(terminal), "marks.csv"),
                        (EstimatorCommands.YieldPerRecruit(terminal), "ypr-inputs"),
                    ]
                ),
            ]
        );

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
