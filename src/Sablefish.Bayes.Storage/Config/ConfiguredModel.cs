using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>A member of the ensemble or a case, with valid settings but not yet bound to its data.</summary>
/// <param name="Name">As the user wrote it.</param>
/// <param name="Table">Its <c>[model]</c> with every default written out, to which further overrides apply.</param>
/// <param name="Settings">The family's own settings type.</param>
/// <param name="Folder">Its data.</param>
internal sealed record ModelDefinition(string Name, ConfigTable Table, object Settings, DataFolder Folder)
{
    /// <summary>As written in the ensemble; 0 for a case.</summary>
    public double Weight { get; init; }

    public string? Label { get; init; }

    /// <summary>The member or case that a case changes; null if it changes <c>[model]</c>.</summary>
    public string? From { get; init; }

    public bool ModeOnly { get; init; }

    public ModelDefinition Override(IModelFamily family, string name, ConfigTable overrides)
    {
        var reader = new ConfigReader(Table.Merge(overrides), "model");
        var settings = family.ReadSettings(reader, Folder, []);
        reader.RejectUnknownKeys();
        return new(name, reader.Resolved, settings, Folder);
    }
}

/// <summary>One model, ready to fit.</summary>
/// <param name="Definition">What the config says of it.</param>
/// <param name="Inputs">Its data.</param>
/// <param name="Model">Its posterior.</param>
/// <param name="Hash">Of its data, model settings and sampler settings alone.</param>
internal sealed record ConfiguredModel(
    ModelDefinition Definition,
    StockData Inputs,
    IStockModel Model,
    string Hash
)
{
    public string Name => Definition.Name;

    /// <summary>Safe as one part of a path, whatever the name holds.</summary>
    public string FolderName => Names.Folder(Name);

    /// <summary>Its share among the chosen models.</summary>
    public double Weight { get; init; }

    public string? Label => Definition.Label;

    public bool ModeOnly => Definition.ModeOnly;

    public object Settings => Definition.Settings;

    /// <summary>The data of a family that reads <see cref="FisheryData"/>.</summary>
    public FisheryData Data => (FisheryData)Inputs.Values;

    public string DataHash => Inputs.Hash;
}
