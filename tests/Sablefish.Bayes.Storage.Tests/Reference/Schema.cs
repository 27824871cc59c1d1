using System.Text.RegularExpressions;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Tests.Reference;

/// <summary>A note of a key, with the names that users give replaced by NAME.</summary>
/// <param name="Family">Empty for what all families share.</param>
/// <param name="Path">From the top of the file. The keys of every prior are under <see cref="Schema.Prior"/>.</param>
/// <param name="Name">What the last NAME stands for.</param>
/// <param name="Note">As the code gave it.</param>
internal sealed record Sighting(string Family, string Path, string Name, KeyNote Note)
{
    public string Parent => Path[..Math.Max(Path.LastIndexOf('.'), 0)];
}

/// <summary>
/// The keys that the product reads from each ready config, and then from it with each example merged in. An example is a file
/// <c>CONFIG.anything.toml</c> in this folder. It writes what the ready config does not: a kind, or a key that is read only if it is there.
/// </summary>
internal static class Schema
{
    public const string Folder = "tests/Sablefish.Bayes.Storage.Tests/Reference",
        Prior = "prior";

    private static readonly string[] SharedTables =
    [
        "sampler",
        "ensemble",
        "cases",
        "retro",
        "procedures",
        "scenarios",
        "advice",
        "exceptional_circumstances",
        Prior,
    ];

    // The tables whose keys users name.
    private static readonly string[] Named =
    [
        "ensemble",
        "cases",
        "procedures",
        "scenarios",
        "model.fleets",
        "model.sexes",
        "model.fixed",
        "simulation.fleets",
        "simulation.survey_sd",
        "simulation.age_sd",
    ];

    public static IReadOnlyList<Sighting> Sightings { get; } =
    [.. ConfigSource.ReadyNames.Order(StringComparer.Ordinal).SelectMany(OfReadyConfig)];

    /// <summary>Those in which a key was read, and not only looked for.</summary>
    public static ILookup<(string Family, string Path), Sighting> Read { get; } =
        Sightings.Where(each => each.Note.Takes is not null).ToLookup(each => (each.Family, each.Path));

    private static IEnumerable<Sighting> OfReadyConfig(string ready)
    {
        using var scratch = new ScratchFolder();
        foreach (var file in ConfigSource.Ready(ready).WithData())
        {
            Directory.CreateDirectory(Path.GetDirectoryName(scratch[file.Name]));
            File.WriteAllBytes(scratch[file.Name], file.Bytes);
        }

        static ConfigTable Parse(string path) => TomlParsing.Parse(path, File.ReadAllText(path));
        var (config, whole) = (scratch[ConfigSource.FileName], Parse(scratch[ConfigSource.FileName]));
        var examples = Directory
            .GetFiles(Places.Repository(Folder), $"{ready}.*.toml")
            .Order(StringComparer.Ordinal);
        var family = (string)((ConfigValue)whole.Entries["family"]).Value;
        return
        [
            .. examples
                .Select(example => whole.Merge(Parse(example)))
                .Prepend(whole)
                .SelectMany(tree =>
                {
                    File.WriteAllText(config, TomlWriting.Document(tree));
                    ConfigTable resolved = null;
                    var notes = KeyWatch.During(() =>
                        resolved = TomlParsing.Parse(ready, AssessmentLoader.Load(new(config)).ResolvedToml)
                    );
                    // A family that lacks a table, as one with no closed loop does, may still read its defaults from an empty one.
                    return Place(family, notes.FindAll(note => Holds(resolved, note)));
                }),
        ];
    }

    private static string PathOf(KeyNote note) => $"{note.Table}.{TomlWriting.Key(note.Key)}".TrimStart('.');

    // A scenario reads the keys of [simulation] again.
    private static bool IsOverride(KeyNote note) =>
        Regex.IsMatch(note.Table, @"^scenarios\..*\.simulation($|\.)");

    private static bool Holds(ConfigTable resolved, KeyNote note) =>
        note is { Table: "", Takes: not KeyNote.OfTable }
        || resolved.Entries.ContainsKey(PathOf(note).Split('.')[0]);

    private static IEnumerable<Sighting> Place(string family, List<KeyNote> notes)
    {
        var priors = notes.Where(note => note.Takes == KeyNote.OfPrior).Select(PathOf).ToHashSet();
        var tables = notes
            .Where(note => note.Takes is KeyNote.OfTable or KeyNote.OfTables)
            .Select(PathOf)
            .ToHashSet();
        foreach (var note in notes.Where(note => !IsOverride(note)))
        {
            var (path, name) = (priors.Contains(note.Table) ? $"{Prior}.{note.Key}" : PathOf(note), "");
            foreach (
                var table in Named.Where(table => path.StartsWith(table + ".", StringComparison.Ordinal))
            )
            {
                var rest = path[(table.Length + 1)..];
                name = rest.StartsWith('"') ? rest[..(rest.IndexOf('"', 1) + 1)] : rest.Split('.')[0];
                path = $"{table}.NAME{rest[name.Length..]}";
            }

            var top = path.Split('.')[0];
            var isShared = SharedTables.Contains(top) || (top == path && !tables.Contains(top));
            // The range of a fixed value is that of its own parameter.
            var isFixedValue = path == $"{Prior}.value" && note.Takes is not null;
            yield return new(
                isShared ? "" : family,
                path,
                name,
                isFixedValue ? note with { Takes = "number" } : note
            );
        }
    }
}
