using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Simulations;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>A config, by path or ready name, and what the command line changes in it.</summary>
internal sealed record LoadRequest(string Config)
{
    public string? DataFolder { get; init; }

    /// <summary>Members or cases; null is the config's own choice.</summary>
    public IReadOnlyList<string>? Models { get; init; }

    public int? LastYear { get; init; }

    public Func<SamplerOptions, SamplerOptions>? AdjustSampler { get; init; }

    /// <summary>A choice of more is refused before any of them is built.</summary>
    public int MostModels { get; init; } = int.MaxValue;

    /// <summary>These are a finished run's own inputs, which must load as they did even if they would be refused today.</summary>
    public bool AsFitted { get; init; }

    /// <summary>Brings a stored config up to date before it is read.</summary>
    public Func<ConfigTable, ConfigTable> Migrate { get; init; } = config => config;
}

/// <summary>Reads a config and its data. Every fault in them is an <see cref="InputException"/>.</summary>
internal static class AssessmentLoader
{
    public const int Format = 1;

    /// <summary>The one model of a config that has no ensemble.</summary>
    public const string SoleModel = "base";

    public static Assessment Load(LoadRequest request)
    {
        var source = ConfigSource.Find(request.Config) with { AsFitted = request.AsFitted };
        var file = source.File.Name;
        var tree = request.Migrate(TomlParsing.Parse(file, source.File.Text()));
        var root = new ConfigReader(tree);
        List<string> warnings = [];
        if (source.IsReady && Directory.Exists(request.Config))
            warnings.Add(
                $"{request.Config} is taken as the ready config. For the folder of that name, write ./{request.Config}."
            );

        var format = root.Read(RootKeys.Format);
        if (format > Format)
            throw root.Error(
                "format",
                $"this config has format {format}, and this version of Sablefish.Bayes reads only {Format}. Upgrade it."
            );
        var familyName = root.Read(RootKeys.Family);
        var family = Families.All.First(known => known.Name == familyName);
        var ownData = root.Read(RootKeys.Data with { Default = request.DataFolder is null ? null : "data" });
        root.Record("data", new ConfigValue(root.OriginOf("data"), "data"));
        var notice = root.ReadOptional(RootKeys.Notice);
        root.ReadOptional(RootKeys.Caveat);
        root.ReadOptional(RootKeys.StockName);

        var choices = DataChoices.Read(root, family);
        source = source with { Choices = choices };
        var folder = request.DataFolder is { } other
            ? DataFolder.Open(other, family.TableNames, request.AsFitted, choices)
            : source.OpenData(root, ownData, family.TableNames);
        var (table, settings) = ReadModel(root, family, folder, warnings);
        Cut? cut = request.LastYear is int year
            ? new(RetroSettings.Read(new ConfigReader(tree)), year, new("--last-year"))
            : null;
        var ensemble = new Ensemble(source, family, new(SoleModel, table, settings, folder), cut, warnings);
        ensemble.Read(root);
        choices.Models = [.. ensemble.Members.Concat(ensemble.Cases).Select(model => model.Settings)];
        var ownChoice = root.Has(RootKeys.Models) ? root.Read(RootKeys.Models) : null;
        ensemble.Choose(
            request.Models ?? ownChoice,
            request.Models is null ? root.OriginOf("models") : new("--models")
        );
        if (ensemble.Chosen.Count > request.MostModels)
            throw new InputException(
                file,
                null,
                $"{ensemble.Chosen.Count} models are more than the limit of {request.MostModels} for one run."
            );
        root.Record(
            "models",
            new ConfigList(
                tree.Origin,
                [.. ensemble.Chosen.Select(model => new ConfigValue(tree.Origin, model.Name))]
            )
        );

        SamplerOptions sampler = ReadSampler(root, request);
        ModelDefinition first = ensemble.Chosen[0];
        var assessment = new Assessment(file, family, ensemble, sampler, tree, root.Resolved)
        {
            Simulation = SimulationConfig.Read(
                root,
                file,
                family.Loop,
                first.Settings.IsSablefish(first.Folder)
            ),
            Advice = AdviceSettings.Read(root),
            Envelope = EnvelopeSettings.Read(root),
            Retro = RetroSettings.Read(root),
        };
        family.ReadOwnSections(root);
        foreach (var key in table.Entries.Keys)
            root.Hint(key, "It belongs under [model].");
        root.RejectUnknownKeys();

        // Only now are the data read, so that a slip in the config is reported before what it would do to them.
        var hash = assessment.DataHash;
        // A case with other data may be the one that has the part.
        if (!request.AsFitted && ensemble.Cases.TrueForAll(model => model.Folder == folder))
            choices.RejectUnfound();
        if (
            notice is not null
            && request.DataFolder is not null
            && HashOrNull(() => source.OpenData(root, ownData, family.TableNames)) != hash
        )
            root.Resolved.Entries.Remove("notice");
        return assessment;

        string? HashOrNull(Func<DataFolder> open)
        {
            try
            {
                return settings.ReadData(open()).Hash;
            }
            catch (InputException)
            {
                return null;
            }
        }
    }

    private static (ConfigTable Table, IModelSettings Settings) ReadModel(
        ConfigReader root,
        IModelFamily family,
        DataFolder folder,
        List<string> warnings
    )
    {
        var written = root.Read(VariantKeys.Model);
        var reader = new ConfigReader(written, "model");
        var settings = family.Read(reader, folder, warnings);
        reader.RejectUnknownKeys();
        return (root.Record("model", reader.Resolved), settings);
    }

    private static SamplerOptions ReadSampler(ConfigReader root, LoadRequest request)
    {
        var options = SamplerSection.Read(root.Table(SamplerSection.Table), new());
        if (request.AdjustSampler is null)
            return options;

        // Taking the adjusted options as the defaults of an empty table checks them and writes them out.
        var adjusted = new ConfigReader(new(new("the command line")));
        options = SamplerSection.Read(adjusted, request.AdjustSampler(options));
        root.Record(SamplerSection.Table.Name, adjusted.Resolved);
        return options;
    }
}
