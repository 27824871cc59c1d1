using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>Turns TOML into a tree that remembers each key's line.</summary>
internal sealed class TomlParsing(string file)
{
    private const int MaxDepth = 32;

    public static ConfigTable Parse(string file, string text) => new TomlParsing(file).Document(text);

    private ConfigTable Document(string text)
    {
        var document = Syntax(text);
        var root = new ConfigTable(new(file));
        AddAll(root, document.KeyValues);
        foreach (var section in document.Tables)
        {
            var (path, origin) = (Path(section.Name!), At(section));
            if (section is TableArraySyntax)
            {
                var parent = Descend(root, path[..^1], origin);
                parent.Entries.TryAdd(path[^1], new ConfigList(origin, []));
                (parent.Entries[path[^1]] as ConfigList ?? throw Twice(path[^1], origin)).Items.Add(
                    new ConfigTable(origin)
                );
            }
            AddAll(Descend(root, path, origin), section.Items);
        }
        return root;
    }

    private DocumentSyntax Syntax(string text)
    {
        DocumentSyntax document;
        try
        {
            // Duplicates are found below, with a clearer message than the library's validation gives.
            document = SyntaxParser.Parse(text, file, validate: false);
        }
        catch (Exception error)
            when (error
                    is TomlException
                        or ArgumentException
                        or InvalidOperationException
                        or OverflowException
            )
        {
            throw new InputException(
                file,
                (error as TomlException)?.Line,
                $"this is not valid TOML. {error.Message}"
            );
        }

        if (
            document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error)
            is not { } fault
        )
            return document;
        var line = text.Split('\n').ElementAtOrDefault(fault.Span.Start.Line) ?? "";
        var hint =
            line.AsSpan().ContainsAny("“”‘’") ? " Use straight quotes."
            : line.Contains('\u00A0') ? " It has a non-breaking space: type a plain one."
            : line.Contains('\\') ? " Write a path with / between its folders."
            : line.Contains('=') ? " Text needs quotes, and a number is written like 0.5."
            : "";
        var reason = string.Concat(fault.Message.Take(200).Where(c => !char.IsControl(c))).TrimEnd('.');
        throw new InputException(
            file,
            fault.Span.Start.Line + 1,
            $"{Spelling.Quote(line.Trim())} is not valid TOML: {reason}.{hint}"
        );
    }

    private void AddAll(ConfigTable table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var (path, origin) = (Path(pair.Key!), At(pair.Key!));
            if (!Descend(table, path[..^1], origin).Entries.TryAdd(path[^1], Node(pair.Value, origin)))
                throw Twice(string.Join('.', path), origin);
        }
    }

    private ConfigNode Node(ValueSyntax? value, Origin origin)
    {
        switch (value)
        {
            case InlineTableSyntax inline:
                var table = new ConfigTable(origin);
                AddAll(table, inline.Items.Select(item => item.KeyValue!));
                return table;
            case ArraySyntax array:
                return new ConfigList(origin, [.. array.Items.Select(item => Node(item.Value, At(item)))]);
            default:
                return new ConfigValue(
                    origin,
                    value switch
                    {
                        StringValueSyntax text => text.Value ?? "",
                        IntegerValueSyntax integer => integer.Value,
                        FloatValueSyntax number => number.Value,
                        BooleanValueSyntax flag => (object)flag.Value,
                        _ => throw origin.Error(
                            "no setting takes a date or time. Write a year as a number, and text in quotes."
                        ),
                    }
                );
        }
    }

    private static ConfigTable Descend(ConfigTable table, string[] path, Origin origin)
    {
        foreach (var key in path)
        {
            table.Entries.TryAdd(key, new ConfigTable(origin));
            table = table.Entries[key] switch
            {
                ConfigTable inner => inner,
                ConfigList { Items: [.., ConfigTable last] } => last,
                _ => throw Twice(key, origin),
            };
        }
        return table;
    }

    private string[] Path(KeySyntax key) =>
        key.DotKeys.ChildrenCount < MaxDepth
            ? [Word(key.Key), .. key.DotKeys.Select(part => Word(part.Key))]
            : throw At(key).Error($"a key may have at most {MaxDepth} parts.");

    private static string Word(BareKeyOrStringValueSyntax? key) =>
        (key is BareKeySyntax bare ? bare.Key?.Text : (key as StringValueSyntax)?.Value) ?? "";

    private Origin At(SyntaxNode node) => new(file, node.Span.Start.Line + 1);

    private static InputException Twice(string key, Origin origin) =>
        origin.Error($"{Spelling.Quote(key)} is set twice. Keep one.");
}
