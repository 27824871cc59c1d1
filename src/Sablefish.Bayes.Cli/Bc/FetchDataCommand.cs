using System.CommandLine;
using Sablefish.Bayes.Bc;
using Sablefish.Bayes.Storage;

namespace Sablefish.Bayes.Cli.Bc;

internal static class FetchDataCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> stock = new("STOCK")
        {
            Description = "bc: the nearest public data to the 2025 BC Sablefish assessment's.",
        };
        stock.AcceptOnlyFromAmong("bc");
        Option<string?> folder = Options.Out(
            "Where to put the config and data. No file is overwritten. [default: bc-assessment]"
        );
        Option<string?> mirror = new("--from")
        {
            HelpName = "URL",
            Description = "A web folder with a copy of the authors' files, in place of their repository.",
        };
        Command command = new(
            "fetch-data",
            "Download real data that cannot ship, and write a config for them."
        )
        {
            stock,
            folder,
            mirror,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                IReadOnlyList<string> paths = await FetchDataJob.RunAsync(
                    parsed.GetValue(mirror) is { } text ? WebAddress(text) : null,
                    parsed.GetValue(folder) ?? "bc-assessment",
                    cancellation
                );
                foreach (string path in paths)
                    terminal.PrintLine(path);
                terminal.Say(
                    "The ages and indices are their authors' files, which have no licence: do not pass them on."
                );
                terminal.Say($"Next: sablefish run {paths[0]}");
                return ExitCode.Done;
            }
        );
        return command;
    }

    private static Uri WebAddress(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out Uri? address) && address.Scheme is "http" or "https"
            ? address
            : throw new InputException(
                "--from",
                null,
                "give an address that starts with https:// or http://."
            );
}
