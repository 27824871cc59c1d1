using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>A member of the ensemble or a case, with valid settings but not yet bound to its data.</summary>
/// <param name="Name">As the user wrote it.</param>
/// <param name="Table">Its <c>[model]</c> with every default written out, to which further overrides apply.</param>
/// <param name="Settings">What that table means.</param>
/// <param name="Folder">Its data.</param>
internal sealed record ModelDefinition(
    string Name,
    ConfigTable Table,
    IModelSettings Settings,
    DataFolder Folder
)
{
    /// <summary>As written in the ensemble; 0 for a case.</summary>
    public double Weight { get; init; }

    public string? Label { get; init; }

    /// <summary>The member or case that a case changes; null if it changes <c>[model]</c>.</summary>
    public string? From { get; init; }

    public bool ModeOnly { get; init; }

    /// <summary>Whether this case's status is reported beside that of the model that it changes.</summary>
    public bool IsBeside { get; init; }

    /// <summary>The cases that are reported beside this model, if it is a chosen one.</summary>
    public IReadOnlyList<ModelDefinition> Beside { get; init; } = [];

    public ModelDefinition Override(IModelFamily family, string name, ConfigTable overrides)
    {
        var reader = new ConfigReader(Table.Merge(overrides), "model");
        var settings = family.Read(reader, Folder, []);
        reader.RejectUnknownKeys();
        return new(name, reader.Resolved, settings, Folder);
    }
}

/// <summary>One model, ready to fit.</summary>
/// <param name="Definition">What the config says of it.</param>
/// <param name="Bound">The model with its data.</param>
/// <param name="Hash">Of its data, model settings and sampler settings alone.</param>
internal sealed record ConfiguredModel(ModelDefinition Definition, IBoundModel Bound, string Hash)
{
    /// <summary>Its posterior, to which a study may add quantities.</summary>
    public IStockModel Model { get; init; } = Bound.Model;

    public StockData Inputs => Bound.Inputs;

    public string Name => Definition.Name;

    /// <summary>Safe as one part of a path, whatever the name holds.</summary>
    public string FolderName => Names.Folder(Name);

    /// <summary>Its share among the chosen models.</summary>
    public double Weight { get; init; }

    public string? Label => Definition.Label;

    public bool ModeOnly => Definition.ModeOnly;

    /// <summary>Its catches, indices and samples, with any that are later than its last year.</summary>
    public FisheryData Data => Bound.ListData().Yearly;

    public string DataHash => Inputs.Hash;

    /// <summary>The same model, with only some of the entries of one table of <c>[model]</c>. It has yet to be bound again.</summary>
    public ConfiguredModel Keeping(string key, Func<string, bool> keep)
    {
        ConfigTable table = Definition.Table;
        if (table.Entries.GetValueOrDefault(key) is not ConfigTable all)
            return this;
        ConfigTable kept = all with { Entries = new(all.Entries.Where(entry => keep(entry.Key))) };
        table = table with { Entries = new(table.Entries) { [key] = kept } };
        return this with { Definition = Definition with { Table = table } };
    }
}
