using System.CommandLine;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Cli.Commands;

internal static class SchemaCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = new(
            "schema",
            "Print the JSON Schema of a config, for an editor to check and complete keys."
        );
        command.SetAction(_ =>
        {
            terminal.PrintLine(ConfigSchema.Write());
            return ExitCode.Done;
        });
        return command;
    }
}
