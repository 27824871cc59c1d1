using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Sablefish.Bayes.Cli;

/// <summary>The commands that serve one task, each with the arguments of a typical call.</summary>
internal sealed record CommandGroup(string Task, IReadOnlyList<(Command Command, string Example)> Commands);

/// <summary>The program's help lists its commands by task, and a command's help ends with an example.</summary>
internal sealed class Help(IReadOnlyList<CommandGroup> groups, HelpAction usual)
    : SynchronousCommandLineAction
{
    public IReadOnlyList<CommandGroup> Groups => groups;

    public override bool ClearsParseErrors => true;

    public static RootCommand RootOf(string description, IReadOnlyList<CommandGroup> groups)
    {
        RootCommand root = new(description);
        foreach ((Command command, _) in groups.SelectMany(group => group.Commands))
            root.Add(command);
        HelpOption option = root.Options.OfType<HelpOption>().Single();
        option.Action = new Help(groups, (HelpAction)option.Action!);
        return root;
    }

    public override int Invoke(ParseResult parseResult)
    {
        TextWriter output = parseResult.InvocationConfiguration.Output;
        Command asked = parseResult.CommandResult.Command;
        if (asked is RootCommand)
        {
            ListCommands(asked, output);
            return ExitCode.Done;
        }

        int code = usual.Invoke(parseResult);
        string example = groups
            .SelectMany(group => group.Commands)
            .Single(each => each.Command == asked)
            .Example;
        output.WriteLine("Example:");
        output.WriteLine($"  sablefish {asked.Name} {example}".TrimEnd());
        return code;
    }

    private void ListCommands(Command root, TextWriter output)
    {
        int width = root.Subcommands.Max(command => command.Name.Length);
        output.WriteLine(root.Description);
        output.WriteLine();
        output.WriteLine("Usage: sablefish COMMAND [options]");
        foreach (CommandGroup group in groups)
        {
            output.WriteLine();
            output.WriteLine($"{group.Task}:");
            foreach ((Command command, _) in group.Commands)
                output.WriteLine($"  {command.Name.PadRight(width)}  {command.Description}");
        }

        output.WriteLine();
        output.WriteLine("Start with: sablefish run bc");
        output.WriteLine(
            "sablefish COMMAND --help gives a command's options and an example, and sablefish --version the version."
        );
    }
}
