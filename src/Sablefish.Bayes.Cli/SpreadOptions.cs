using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Sablefish.Bayes.Service.Temporal;
using Sablefish.Bayes.Units;

namespace Sablefish.Bayes.Cli;

/// <summary>The options that spread a job's units over several machines.</summary>
internal sealed class SpreadOptions
{
    private readonly Option<Shard?> shard = new("--shard")
    {
        Description =
            "Do only share I of N, counting from 1. A last call without this option combines the shares.",
        HelpName = "I/N",
        CustomParser = result =>
        {
            static int Whole(string text) =>
                int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value)
                    ? value
                    : 0;
            string text = result.Tokens[0].Value;
            if (text.Split('/').Select(Whole).ToArray() is [> 0 and int number, int count] && number <= count)
                return new(number, count);
            result.AddError($"--shard must be I/N with I from 1 to N, such as 2/8, not '{text}'.");
            return null;
        },
    };

    private readonly Option<TemporalServer?> temporal = Temporal(
        "Have the work done by this Temporal server's workers, which must see the folder under the same path."
    );

    public SpreadOptions(Command command)
    {
        command.Add(shard);
        command.Add(temporal);
        command.Validators.Add(result =>
        {
            if (result.GetResult(temporal) is null)
                return;
            if (result.GetResult(shard) is not null)
                result.AddError("Give --shard or --temporal, not both.");
            if (
                result
                    .Children.OfType<OptionResult>()
                    .Any(given => given is { Implicit: false, Option.Name: Options.AllowProgramsName })
            )
                result.AddError(
                    $"Temporal workers never start a program. Use --shard with {Options.AllowProgramsName}."
                );
        });
    }

    public static Option<TemporalServer?> Temporal(string description) =>
        new("--temporal")
        {
            Description = description,
            HelpName = "HOST:PORT",
            CustomParser = result =>
            {
                TemporalServer? server = TemporalServer.Parse(result.Tokens[0].Value);
                if (server is null)
                    result.AddError(
                        $"--temporal must be HOST:PORT, such as localhost:7233, not '{result.Tokens[0].Value}'."
                    );
                return server;
            },
        };

    public IUnitRunner Runner(ParseResult parsed) =>
        parsed.GetValue(temporal) is { } server
            ? new TemporalUnits(server)
            : parsed.GetValue(shard) ?? LocalUnits.Runner;
}
