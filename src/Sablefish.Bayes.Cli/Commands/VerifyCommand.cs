using System.CommandLine;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Verifying;

namespace Sablefish.Bayes.Cli.Commands;

internal static class VerifyCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("RUN") { Description = "The folder of a finished run." };
        (Option<int?> threads, Option<OutputFormat> format) = (Options.Threads(), Options.Format());
        var command = new Command("verify", "Check a run's hashes, and recompute its results from its draws.")
        {
            folder,
            threads,
            format,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var workers = new Workers(
                    parsed.GetValue(threads) ?? Environment.ProcessorCount,
                    cancellation
                );
                IReadOnlyList<Finding> findings = await new VerifyJob(workers).RunAsync(
                    parsed.GetRequiredValue(folder)
                );
                var table = new Table("Verification", "subject", "check", "passed", "detail");
                foreach (Finding finding in findings)
                    table.Add(finding.Subject, finding.Check, finding.Passed, finding.Detail);
                terminal.Print(table, parsed.GetValue(format));

                string[] faults =
                [
                    .. findings.Where(finding => !finding.Passed).Select(finding => finding.Detail),
                ];
                foreach (string fault in faults)
                    terminal.Fail(fault);
                terminal.Say(
                    faults.Length == 0
                        ? "Every check passed."
                        : "This run does not verify. Do not rely on it."
                );
                return faults.Length == 0 ? ExitCode.Done : ExitCode.Failed;
            }
        );
        return command;
    }
}
