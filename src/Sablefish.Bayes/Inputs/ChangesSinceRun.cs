using System.Text.Json.Nodes;
using Sablefish.Bayes.Reports.Review;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Inputs;

/// <summary>What a config and its data change of those that an earlier run kept. Nothing is fitted.</summary>
/// <param name="Data">Of the heaviest model, as are the years.</param>
/// <param name="Years">Those that follow the data, whether they moved or not.</param>
/// <param name="Settings">The keys that differ.</param>
internal sealed record ChangesSinceRun(Table Data, Table Years, Table Settings)
{
    public static ChangesSinceRun Of(Assessment now, string run)
    {
        Assessment before = Load(run, now);
        (ConfiguredModel old, ConfiguredModel current) = Counterparts(before, now);
        var settings = new Table("Settings that differ", "key", "before", "now");
        foreach ((string key, string?[] values) in Differences.OfTables([before.Resolved, now.Resolved]))
            settings.Add(key, values[0], values[1]);
        if (settings.Rows.Count == 0)
            settings.Notes.Add("The settings are the same.");
        return new(
            DataChanges.Between(old, current),
            YearlyDefaults.Between(before, old, now, current),
            settings
        );
    }

    /// <summary>The config and data that a run kept, which must be of the same family as another's.</summary>
    public static Assessment Load(string run, Assessment other)
    {
        Assessment kept = FittedModel.InputsOf(new RunFolder(run));
        return kept.Family == other.Family
            ? kept
            : throw new InputException(
                run,
                null,
                $"this run is of the family {kept.Family.Name}, and {other.Source} is of {other.Family.Name}."
            );
    }

    /// <summary>The heaviest model now, after the run's model of that name or else its heaviest.</summary>
    public static (ConfiguredModel Old, ConfiguredModel Current) Counterparts(
        Assessment before,
        Assessment now
    )
    {
        ConfiguredModel current = now.Models.MaxBy(model => model.Weight)!;
        return (before.Models.MaxBy(model => (model.Name == current.Name, model.Weight))!, current);
    }

    public JsonObject ToJson() =>
        new()
        {
            ["data"] = Data.ToJson(),
            ["years"] = Years.ToJson(),
            ["settings"] = Settings.ToJson(),
            ["notes"] = new JsonArray([.. Data.Notes.Concat(Years.Notes).Select(note => (JsonNode)note)]),
        };
}
