using System.CommandLine;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Cli;

/// <summary>CONFIG, and the options of every command that takes one.</summary>
internal sealed class ConfigOptions
{
    private readonly Argument<string> config = new("CONFIG")
    {
        Description = "A config file, or the name of a ready one, such as bc.",
    };
    private readonly Option<string?> data = Options.Path(
        "--data",
        "DIR",
        "A data folder or .xlsx workbook, in place of the config's."
    );
    private readonly Option<NameList?> models = Options.Names(
        "--models",
        "Members of the ensemble or cases. Their weights are rescaled."
    );
    private readonly Option<int?> lastYear = Options.Integer(
        "--last-year",
        Limits.EarliestYear,
        Limits.LatestYear,
        "Drop all data after this year."
    );

    public ConfigOptions(Command command)
    {
        lastYear.HelpName = "YEAR";
        command.Add(config);
        command.Add(data);
        command.Add(models);
        command.Add(lastYear);
    }

    public LoadRequest Request(ParseResult parsed) =>
        new(parsed.GetRequiredValue(config))
        {
            DataFolder = parsed.GetValue(data),
            Models = parsed.GetValue(models)?.Names,
            LastYear = parsed.GetValue(lastYear),
        };
}
