using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>
/// The JSON Schema of a config, for editors. It knows each key, its type and its range. It requires none, since any table may be
/// an override, and it leaves what depends on other keys or on the data to <c>sablefish check</c>.
/// </summary>
internal sealed class ConfigSchema
{
    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private readonly JsonObject definitions = [];
    private readonly Dictionary<string, string> namesByText = [];

    public static string Write() => new ConfigSchema().Whole().ToJsonString(Readable);

    private JsonObject Whole()
    {
        JsonArray byFamily = [];
        JsonArray anyFamily = [];
        foreach (IModelFamily family in Families.All)
        {
            Key[] top = [.. RootKeys.Shared, .. RootKeys.Of(family)];
            JsonObject config = OfTable(family.Name, top, top);
            byFamily.Add(
                new JsonObject { ["if"] = Holds(RootKeys.Family.Name, family.Name), ["then"] = config }
            );
            anyFamily.Add(config.DeepClone());
        }

        // A file of procedures and scenarios names no family, and may be of any. A config of the general model need name none.
        JsonObject namesOne = new() { ["required"] = new JsonArray(RootKeys.Family.Name) };
        byFamily.Add(
            new JsonObject
            {
                ["if"] = namesOne,
                ["else"] = new JsonObject { ["anyOf"] = anyFamily },
            }
        );
        return new()
        {
            ["$schema"] = "http://json-schema.org/draft-07/schema#",
            ["title"] = "A config of Sablefish.Bayes",
            ["type"] = "object",
            ["properties"] = new JsonObject { [RootKeys.Family.Name] = Described("", RootKeys.Family, []) },
            ["allOf"] = byFamily,
            ["definitions"] = definitions,
        };
    }

    /// <param name="path">Names its definition, unless an equal table has one already.</param>
    /// <param name="declared">Its keys.</param>
    /// <param name="top">The family's top-level keys, to which overrides refer.</param>
    private JsonObject OfTable(string path, IEnumerable<Key> declared, Key[] top) =>
        Define(path, TableOf(path, declared, top));

    private JsonObject TableOf(string path, IEnumerable<Key> declared, Key[] top)
    {
        Key[] keys = [.. Ungrouped(declared)];
        JsonObject properties = [];
        JsonObject patterns = [];
        JsonNode others = false;
        foreach (IGrouping<string, Key> same in keys.GroupBy(key => key.Name))
        {
            JsonObject[] forms =
            [
                .. same.Select(key => Described($"{path}.{key.Name}", key, top))
                    .DistinctBy(form => form.ToJsonString()),
            ];
            JsonObject value = forms is [var only] ? only : new() { ["anyOf"] = new JsonArray(forms) };
            if (same.Key == Key.AnyName)
                others = value;
            else if (same.Key.EndsWith(Key.AnyName, StringComparison.Ordinal))
                patterns[$"^{same.Key[..^Key.AnyName.Length]}"] = value;
            else
                properties[same.Key] = value;
        }

        JsonObject table = new()
        {
            ["type"] = "object",
            ["properties"] = properties,
            ["additionalProperties"] = others,
        };
        if (patterns.Count > 0)
            table["patternProperties"] = patterns;
        if (RulesOfKinds(keys).ToArray() is [_, ..] rules)
            table["allOf"] = new JsonArray(rules);
        return table;
    }

    private static IEnumerable<Key> Ungrouped(IEnumerable<Key> keys) =>
        keys.SelectMany(key => key is KeyGroup group ? Ungrouped(group.Keys) : [key]);

    /// <summary>A table that states its kind cannot hold a key that only other kinds have.</summary>
    private static IEnumerable<JsonObject> RulesOfKinds(Key[] keys)
    {
        foreach (
            string kind in keys.OfType<WordKey>()
                .Where(key => key.Name == "kind")
                .SelectMany(key => key.Words)
                .Distinct()
        )
        {
            IEnumerable<Key> own = keys.Where(key => key.Kinds.Count == 0 || key.Kinds.Contains(kind));
            JsonObject refused = [];
            foreach (string name in keys.Select(key => key.Name).Except(own.Select(key => key.Name)))
                refused[name] = false;
            if (refused.Count > 0)
                yield return new()
                {
                    ["if"] = Holds("kind", kind),
                    ["then"] = new JsonObject { ["properties"] = refused },
                };
        }
    }

    private JsonObject Described(string path, Key key, Key[] top)
    {
        JsonObject schema = ValuesOf(path, key, top);
        if (schema.ContainsKey("$ref"))
            schema = new() { ["allOf"] = new JsonArray(schema) };
        if (key.Meaning.Length > 0)
            schema["description"] = key.Meaning;
        if (key is not PriorKey && key.DefaultNote is null && key.DefaultValue is { } usual)
            schema["default"] = JsonSerializer.SerializeToNode(usual);
        return schema;
    }

    private JsonObject ValuesOf(string path, Key key, Key[] top) =>
        key switch
        {
            NumberKey number => Bounded("number", number.Range),
            IntegerKey whole => Bounded("integer", new(whole.Min, whole.Max)),
            NumberOrKey number => OrWord(Bounded("number", number.Range), number.Word),
            IntegerOrKey whole => OrWord(Bounded("integer", new(whole.Min, whole.Max)), whole.Word),
            FlagKey => OfType("boolean"),
            TextKey => OfType("string"),
            WordKey word => new() { ["enum"] = JsonSerializer.SerializeToNode(word.Words) },
            NumbersKey numbers => ListOf(Bounded("number", numbers.Range)),
            IntegersKey wholes => ListOf(Bounded("integer", new(wholes.Min, wholes.Max))),
            TextsKey => ListOf(OfType("string")),
            PriorKey prior => OfForm(prior.Form),
            TableKey table => OfTable(path, table.Keys, top),
            TableListKey list => ListOf(OfTable(path, list.Keys, top)),
            OverridesKey => top.OfType<TableKey>().FirstOrDefault(table => table.Name == key.Name)
                is { } section
                ? OfTable($"{path.Split('.')[0]}.{key.Name}", section.Keys, top)
                : OfType("object"),
            _ => throw new ArgumentException(
                $"The schema has no form for {key.GetType().Name}.",
                nameof(key)
            ),
        };

    // It has its name before its keys are known, since they may refer to it.
    private JsonObject OfForm(KeyGroup form)
    {
        string name = form.Name.Replace(' ', '_');
        if (definitions.TryAdd(name, null))
            definitions[name] = TableOf(name, form.Keys, []);
        return ReferenceTo(name);
    }

    private static JsonObject ReferenceTo(string name) => new() { ["$ref"] = $"#/definitions/{name}" };

    private JsonObject Define(string name, JsonObject table)
    {
        string text = table.ToJsonString();
        if (!namesByText.TryGetValue(text, out string? known))
        {
            known = definitions.ContainsKey(name) ? $"{name}.{definitions.Count}" : name;
            namesByText[text] = known;
            definitions[known] = table;
        }
        return ReferenceTo(known);
    }

    private static JsonObject Bounded(string type, Interval range)
    {
        JsonObject schema = OfType(type);
        if (range.Min > -Limits.Value)
            schema[range.OpenMin ? "exclusiveMinimum" : "minimum"] = range.Min;
        if (range.Max < Limits.Value)
            schema[range.OpenMax ? "exclusiveMaximum" : "maximum"] = range.Max;
        return schema;
    }

    private static JsonObject OfType(string type) => new() { ["type"] = type };

    private static JsonObject ListOf(JsonObject item) => new() { ["type"] = "array", ["items"] = item };

    private static JsonObject OrWord(JsonObject number, string word) =>
        new() { ["anyOf"] = new JsonArray(number, new JsonObject { ["const"] = word }) };

    private static JsonObject Holds(string key, string word) =>
        new()
        {
            ["required"] = new JsonArray(key),
            ["properties"] = new JsonObject { [key] = new JsonObject { ["const"] = word } },
        };
}
