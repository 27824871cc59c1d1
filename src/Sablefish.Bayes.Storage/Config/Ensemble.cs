using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>The <c>[ensemble]</c> and <c>[cases]</c> of a config, and the choice among them.</summary>
internal sealed class Ensemble(
    ConfigSource source,
    IModelFamily family,
    ModelDefinition common,
    Cut? cut,
    List<string> warnings
)
{
    public const string Unweighted =
        "is a case: it is fitted, but has no weight beside members of the ensemble.";

    private const double WeightTolerance = 1e-3;
    private static readonly string[] Reserved = ["Composite", "Mixture"];
    private readonly OrderedDictionary<string, ModelDefinition> definitions = new(
        StringComparer.OrdinalIgnoreCase
    );

    public List<ModelDefinition> Members { get; } = [];

    public List<ModelDefinition> Cases { get; } = [];

    /// <summary>With weights that sum to 1.</summary>
    public IReadOnlyList<ModelDefinition> Chosen { get; private set; } = [];

    public List<InputFile> DataFiles { get; } = [.. common.Folder.CopiesIn("data")];

    public IReadOnlyList<string> Warnings => warnings;

    public void Read(ConfigReader root)
    {
        var members = root.NamedTables(VariantKeys.Members);
        foreach (var table in members)
        {
            var weight = table.Read(VariantKeys.Weight);
            Members.Add(Add(table, Define(table, common) with { Weight = weight }));
        }
        if (Members.Count == 0)
            Members.Add(definitions[common.Name] = common with { Weight = 1 });
        var sum = Members.Sum(member => member.Weight);
        if (Math.Abs(sum - 1) > WeightTolerance + 1e-12)
        {
            var terms = string.Join(" + ", Members.Select(member => Spelling.Number(member.Weight)));
            throw root.Error("ensemble", $"the weights must sum to 1, but {terms} = {Spelling.Number(sum)}.");
        }

        var cases = root.NamedTables(VariantKeys.Cases);
        foreach (var table in cases)
            Cases.Add(Add(table, ReadCase(table, cases)));
        if (cut is not null)
            Apply(cut, root, [.. members, .. cases]);
    }

    /// <summary>Chooses the named members and cases, or with no names the whole ensemble.</summary>
    public void Choose(IReadOnlyList<string>? names, Origin origin)
    {
        var chosen = names is null
            ? Members
            : [.. Rejoin(names).Select(name => Find(name, origin)).DistinctBy(model => model.Name)];
        if (chosen.Count == 0)
            throw origin.Error("name at least one model.");
        var sum = chosen.Sum(model => model.Weight);
        Chosen =
        [
            .. chosen.Select(model =>
                model with
                {
                    Weight = sum > 0 ? model.Weight / sum : 1.0 / chosen.Count,
                    Beside =
                    [
                        .. Cases.Where(each => each.IsBeside && (each.From ?? common.Name) == model.Name),
                    ],
                }
            ),
        ];
        foreach (var outside in Chosen.Where(model => model.Weight == 0))
            warnings.Add($"{Spelling.Quote(outside.Name)} {Unweighted}");
    }

    public ModelDefinition Find(string name, Origin origin) =>
        definitions.GetValueOrDefault(name.Trim())
        ?? throw origin.Error(
            $"there is no model {Spelling.Quote(name)}. {Spelling.Suggest(name, definitions.Keys)}"
        );

    /// <summary>Ends every model's data in the year of a cut, and writes what that changes into the resolved config.</summary>
    private void Apply(Cut cut, ConfigReader root, IReadOnlyList<ConfigReader> variants)
    {
        ModelDefinition shared = common.Override(family, common.Name, cut.KeysOf(common));
        root.Record(VariantKeys.Model.Name, shared.Table);
        if (
            definitions.TryGetValue(common.Name, out var sole)
            && !variants.Any(each => each.Name == sole.Name)
        )
            definitions[sole.Name] = sole with { Table = shared.Table, Settings = shared.Settings };

        // Each is made from its parent, as it will be when the resolved config is read.
        foreach (ConfigReader variant in variants)
        {
            ModelDefinition whole = definitions[variant.Name];
            ModelDefinition parent = whole.From is null ? shared : definitions[whole.From];
            ConfigTable own = variant.Read(VariantKeys.Model);
            Cut its = Earlier(cut, own.Entries.ContainsKey(ModelKeys.LastYear.Name) ? own : parent.Table);
            ConfigTable overrides = variant.Record(
                VariantKeys.Model.Name,
                own.Merge(its.KeysOf(whole)) with
                {
                    Inline = true,
                }
            );
            ModelDefinition ended = (parent with { Folder = whole.Folder }).Override(
                family,
                whole.Name,
                overrides
            );
            definitions[whole.Name] = whole with { Table = ended.Table, Settings = ended.Settings };
        }

        foreach (List<ModelDefinition> list in (List<ModelDefinition>[])[Members, Cases])
        {
            for (int i = 0; i < list.Count; i++)
                list[i] = definitions[list[i].Name];
        }
    }

    // No model may see past the cut, but one may end before it.
    private static Cut Earlier(Cut cut, ConfigTable model) =>
        model.Entries[ModelKeys.LastYear.Name] is ConfigValue { Value: long year } && year < cut.Year
            ? cut with
            {
                Year = (int)year,
            }
            : cut;

    // A list split at commas has also split any name that holds one, such as "priorh (20,10)".
    private IEnumerable<string> Rejoin(IReadOnlyList<string> parts)
    {
        for (var first = 0; first < parts.Count; )
        {
            var count = Enumerable
                .Range(1, Math.Min(parts.Count - first, Limits.NameLength))
                .FirstOrDefault(
                    count => definitions.ContainsKey(string.Join(',', parts.Skip(first).Take(count)).Trim()),
                    1
                );
            yield return string.Join(',', parts.Skip(first).Take(count));
            first += count;
        }
    }

    private ModelDefinition ReadCase(ConfigReader table, IReadOnlyList<ConfigReader> cases)
    {
        var from = table.ReadOptional(VariantKeys.From);
        if (from is not null && !definitions.ContainsKey(from) && cases.Any(other => other.Name == from))
            throw table.Error(
                "from",
                $"the case {Spelling.Quote(from)} must be written above any that starts from it."
            );
        var parent = from is null ? common : Find(from, table.OriginOf("from"));
        var modeOnly = table.Read(VariantKeys.ModeOnly with { Default = parent.ModeOnly });
        var isBeside = table.Read(VariantKeys.Beside);
        var folder = parent.Folder;
        if (table.ReadOptional(VariantKeys.Data) is { } data)
            folder = Keep(table, source.OpenData(table, data, family.TableNames));
        table.Hint("weight", "A case has no weight: make it a member of [ensemble].");
        return Define(table, parent) with
        {
            From = from is null ? null : parent.Name,
            ModeOnly = modeOnly,
            IsBeside = isBeside,
            Folder = folder,
        };
    }

    private DataFolder Keep(ConfigReader table, DataFolder folder)
    {
        var copy = $"data/cases/{Names.Folder(table.Name)}";
        table.Record("data", new ConfigValue(table.OriginOf("data"), copy));
        DataFiles.AddRange(folder.CopiesIn(copy));
        return folder;
    }

    private ModelDefinition Define(ConfigReader table, ModelDefinition parent)
    {
        var description = table.ReadOptional(VariantKeys.Description);
        var label = table.ReadOptional(VariantKeys.Label) ?? description;
        var overrides = table.Read(VariantKeys.Model);
        foreach (var key in common.Table.Entries.Keys)
            table.Hint(key, $"Write it as model.{key}.");
        table.RejectUnknownKeys();
        return parent.Override(family, table.Name, overrides) with { Label = label };
    }

    private ModelDefinition Add(ConfigReader table, ModelDefinition definition)
    {
        if (Reserved.Contains(table.Name, StringComparer.OrdinalIgnoreCase))
            throw table.Error(null, "the names Composite and Mixture are kept for the ensemble's summaries.");
        return definitions.TryAdd(table.Name, definition)
            ? definition
            : throw table.Error(
                null,
                $"there is already a model named {Spelling.Quote(definitions[table.Name].Name)}."
            );
    }
}
