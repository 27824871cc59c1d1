using System.CommandLine;
using System.CommandLine.Completions;
using System.CommandLine.Help;
using System.Text;
using Sablefish.Bayes.Cli;

namespace Sablefish.Bayes.Tests;

/// <summary>Writes docs/reference/commands.md from the definitions that the program's help shows.</summary>
internal static class CommandsPage
{
    public static readonly string Rewrite = GeneratedFile.RewriteCommand(
        "Sablefish.Bayes.Tests",
        "CommandReference"
    );

    private const string Opening = """
        # Commands

        `sablefish COMMAND --help` prints what this page says of a command. [Results](results.md) has the exit codes and the files that
        commands write. In a checkout, `sablefish` is `dotnet run -c Release --project src/Sablefish.Bayes.Cli --`.

        | Task | Commands |
        |---|---|

        """;

    public static string Write()
    {
        RootCommand root = CommandLine.Root(new Terminal(TextWriter.Null, TextWriter.Null));
        IReadOnlyList<CommandGroup> groups = ((Help)root.Options.OfType<HelpOption>().Single().Action).Groups;

        StringBuilder page = new(Opening);
        foreach (CommandGroup group in groups)
        {
            IEnumerable<string> names = group.Commands.Select(each => each.Command.Name);
            page.Append(Row(group.Task, string.Join(", ", names.Select(name => $"[`{name}`](#{name})"))));
        }

        foreach (CommandGroup group in groups)
        {
            page.Append("\n## ").Append(group.Task).Append('\n');
            foreach ((Command command, string example) in group.Commands)
                page.Append(Section(command, example));
        }

        page.Append(
            "\n---\n\nThis page is made from the commands' definitions. After changing one, run:\n\n"
        );
        return page.Append("    ").Append(Rewrite).Append('\n').ToString();
    }

    private static string Section(Command command, string example)
    {
        string call = $"sablefish {command.Name} {example}".TrimEnd();
        IEnumerable<Option> options = command.Options.Where(option => !option.Hidden);
        string rows = string.Concat(command.Arguments.Select(RowOf).Concat(options.Select(RowOf)));
        string table = rows.Length > 0 ? $"\n| Takes | Meaning |\n|---|---|\n{rows}" : "";
        return $"\n### {command.Name}\n\n{command.Description}\n\n    {call}\n{table}";
    }

    private static string RowOf(Argument argument)
    {
        string name = argument.Name + (argument.Arity.MaximumNumberOfValues > 1 ? "..." : "");
        return Row(
            argument.Arity.MinimumNumberOfValues == 0 ? $"`[{name}]`" : $"`{name}`",
            argument.Description
        );
    }

    private static string RowOf(Option option)
    {
        if (option.ValueType == typeof(bool))
            return Row($"`{option.Name}`", option.Description);

        string value = option.HelpName
            ?? string.Join('|', option.GetCompletions(CompletionContext.Empty).Select(word => word.Label));
        string note = option switch
        {
            { Required: true } => " Required.",
            { HasDefaultValue: true } => $" By default, `{option.GetDefaultValue()}`.",
            _ => "",
        };
        return Row($"`{option.Name} {value}`", option.Description + note);
    }

    private static string Row(string name, string meaning) =>
        $"| {name.Replace("|", "\\|")} | {meaning?.Replace("|", "\\|")} |\n";
}
