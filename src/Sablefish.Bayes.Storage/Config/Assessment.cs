using Sablefish.Bayes.Models;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Simulations;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>A config and its data, read and checked: all that a job needs. <see cref="AssessmentLoader"/> makes it.</summary>
internal sealed class Assessment(
    string source,
    IModelFamily family,
    Ensemble ensemble,
    SamplerOptions sampler,
    ConfigTable written,
    ConfigTable resolved
)
{
    private IReadOnlyList<ConfiguredModel>? models;

    /// <summary>The config's file name, for messages.</summary>
    public string Source => source;

    public IModelFamily Family => family;

    public string? StockName =>
        (resolved.Entries.GetValueOrDefault("stock_name") as ConfigValue)?.Value as string;

    /// <summary>What every report must say of these data.</summary>
    public string? Notice => (resolved.Entries.GetValueOrDefault("notice") as ConfigValue)?.Value as string;

    /// <summary>What must stand beside every table of results, whatever the data.</summary>
    public string? Caveat => (resolved.Entries.GetValueOrDefault("caveat") as ConfigValue)?.Value as string;

    public SamplerOptions Sampler => sampler;

    /// <summary>The chosen models, whose weights sum to 1.</summary>
    public IReadOnlyList<ConfiguredModel> Models =>
        models ??= [.. ensemble.Chosen.Select(chosen => Bind(chosen) with { Weight = chosen.Weight })];

    public IReadOnlyList<string> MemberNames => [.. ensemble.Members.Select(member => member.Name)];

    public IReadOnlyList<string> CaseNames => [.. ensemble.Cases.Select(definition => definition.Name)];

    /// <summary>The data as the first chosen model receives them.</summary>
    public StockData Data => Models[0].Inputs;

    public string DataHash => Data.Hash;

    public IReadOnlyList<string> Warnings =>
        [.. ensemble.Warnings.Concat(Models.SelectMany(model => model.Inputs.Warnings)).Distinct()];

    /// <summary>Every key of the config as used, with its value or default.</summary>
    public ConfigTable Resolved => resolved;

    /// <summary>The config as used, with every default written out. It reads its data from <see cref="DataFiles"/> beside it.</summary>
    public string ResolvedToml => TomlWriting.Document(resolved);

    /// <summary>The data files as they were read, named relative to the resolved config.</summary>
    public IReadOnlyList<InputFile> DataFiles => ensemble.DataFiles;

    /// <summary>Those of every member and case, chosen or not.</summary>
    public IEnumerable<DataFolder> DataFolders =>
        ensemble.Members.Concat(ensemble.Cases).Select(definition => definition.Folder).Distinct();

    public IReadOnlyList<string> TableNames => family.TableNames;

    public required SimulationConfig Simulation { get; init; }

    public required AdviceSettings Advice { get; init; }

    public required EnvelopeSettings Envelope { get; init; }

    public required RetroSettings Retro { get; init; }

    /// <summary>A new reader of the config as it was written, from which a family takes the sections that only it has.</summary>
    public ConfigReader Root() => new(written);

    /// <summary>Any member or case. One that was not chosen has no weight.</summary>
    public ConfiguredModel Model(string name)
    {
        var definition = ensemble.Find(name, new(source));
        return Models.FirstOrDefault(model => model.Name == definition.Name) ?? Bind(definition);
    }

    /// <summary>A variant of a model, such as a peel, from further keys of <c>[model]</c> written as TOML.</summary>
    public ConfiguredModel Derive(ConfiguredModel model, string name, string overrides) =>
        Derive(model, name, TomlParsing.Parse(name, overrides));

    public ConfiguredModel Derive(ConfiguredModel model, string name, ConfigTable overrides) =>
        Bind(
            model.Definition.Override(family, name, overrides) with
            {
                From = model.Name,
                ModeOnly = model.ModeOnly,
            }
        );

    private ConfiguredModel Bind(ModelDefinition definition)
    {
        var data = definition.Settings.ReadData(definition.Folder);
        var hash = Names.Hash(
            $"{family.Name}\n{data.Hash}\n{ConfigHash.Of(definition.Table)}\n{ConfigHash.Of(resolved.Entries[SamplerSection.Table.Name])}"
        );
        try
        {
            ConfiguredModel model = new(definition, definition.Settings.Bind(definition.Folder), hash);
            int parameters = model.Model.ParameterNames.Count;
            return parameters <= Limits.Parameters
                ? model
                : throw new InvalidModelException(
                    FormattableString.Invariant(
                        $"it has {parameters} parameters, and the limit is {Limits.Parameters}. Use fewer years, or combine fleets."
                    )
                );
        }
        catch (InvalidPriorException error) when (PartKeys.Locate(error, definition.Table) is { } located)
        {
            throw located;
        }
        catch (InvalidModelException error)
        {
            throw new InputException(
                source,
                null,
                $"model {Spelling.Quote(definition.Name)}: {error.Message}"
            );
        }
    }
}
