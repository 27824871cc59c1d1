using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>Another future for the draws of one fitted model. It has no weight, and needs no fit of its own.</summary>
/// <param name="Name">Its key in <c>[scenarios]</c>.</param>
/// <param name="Label">What it stands for, in words.</param>
/// <param name="From">The model whose draws it takes. Null is the heaviest.</param>
/// <param name="Family">The family's part in the loop, read with the scenario's keys in place.</param>
/// <param name="Origin">Where it was written.</param>
internal sealed record Scenario(
    string Name,
    string? Label,
    string? From,
    ISimulationFamily Family,
    Origin Origin
)
{
    /// <summary>Stands for every scenario in a list of names.</summary>
    public const string All = "all";

    public static readonly TableKey Section = TableKey.OfNamed("scenarios", Key.In(typeof(Keys)));

    // The keys of [simulation] that are not the family's.
    private static readonly string[] Shared = ["years", "replicates", "start", "tune", "decision_table"];

    /// <summary>Each overrides the family's keys of <c>[simulation]</c>, as a case does those of <c>[model]</c>.</summary>
    public static IReadOnlyList<Scenario> ReadAll(
        ConfigReader root,
        ConfigTable simulation,
        Func<ConfigReader, ISimulationFamily> readFamily
    )
    {
        var usual = new ConfigTable(simulation.Origin)
        {
            Entries = new(simulation.Entries.Where(entry => !Shared.Contains(entry.Key))),
        };
        return [.. root.NamedTables(Section).Select(table => Read(table, usual, readFamily))];
    }

    private static Scenario Read(
        ConfigReader table,
        ConfigTable usual,
        Func<ConfigReader, ISimulationFamily> readFamily
    )
    {
        if (
            table.Name.Contains(',', StringComparison.Ordinal)
            || table.Name.Equals(All, StringComparison.OrdinalIgnoreCase)
        )
            throw table.Error(
                null,
                $"a name cannot hold a comma or be \"{All}\", which have their own meanings in --scenarios."
            );
        string? label = table.ReadOptional(Keys.Label);
        string? from = table.ReadOptional(Keys.From);
        ConfigTable overrides = table.Read(Keys.Simulation);
        foreach (string key in usual.Entries.Keys)
            table.Hint(key, $"Write it as simulation.{key}.");
        table.Hint(
            "weight",
            "A scenario has no weight. To change the future of every model, write its keys in [simulation]."
        );
        table.Hint("model", "A scenario is never fitted. To change the model, write a case.");
        table.RejectUnknownKeys();

        var reader = new ConfigReader(
            usual.Merge(overrides),
            $"scenarios.{TomlWriting.Key(table.Name)}.simulation"
        );
        foreach (string key in Shared)
            reader.Hint(key, "All scenarios share it, so it belongs in [simulation].");
        ISimulationFamily family = readFamily(reader);
        reader.RejectUnknownKeys();
        return new(table.Name, label, from, family, table.OriginOf(null));
    }

    private static class Keys
    {
        public static readonly TextKey Label = TextKey.Optional(
            "label",
            "what the scenario stands for, as the report shows it"
        );
        public static readonly TextKey From = TextKey.Optional(
            "from",
            "the model whose draws it takes; by default, the heaviest"
        );
        public static readonly OverridesKey Simulation = new(
            "simulation",
            "the family's keys of [simulation] that differ in this scenario"
        );
    }
}
