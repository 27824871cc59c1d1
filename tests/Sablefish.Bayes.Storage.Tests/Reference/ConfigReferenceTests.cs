using System.Text.RegularExpressions;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Tests.Reference;

public class ConfigReferenceTests
{
    private static readonly Sighting[] Read = [.. Schema.Read.SelectMany(key => key)];

    private static void None(IEnumerable<string> faults, string advice) =>
        Assert.True(!faults.Any(), $"{advice}\n{string.Join('\n', faults.Distinct())}");

    [Fact]
    public void ThePageIsWhatTheCodeGives()
    {
        var (path, page) = (Places.Repository("docs/config-reference.md"), ReferencePage.Write());
        if (Environment.GetEnvironmentVariable("SABLEFISH_REWRITE") == "1")
            File.WriteAllText(path, page);

        Assert.True(
            File.ReadAllText(path) == page,
            $"docs/config-reference.md is stale. Run:\n{ReferencePage.Command}"
        );
    }

    [Fact]
    public void EveryKeyHasADescription() =>
        None(
            ReferencePage
                .Keys.Where(key => key[0].Note.Description.Length == 0)
                .Select(key => $"{key[0].Family} {key[0].Path}"),
            "Describe these keys where they are read:"
        );

    [Fact]
    public void EveryKeyAndKindThatTheCodeKnowsIsRead()
    {
        var chosen = Read.Select(each => (each.Path, each.Note.Chosen)).ToHashSet();
        static string Named(Sighting each) => $"{each.Path} {each.Note.Kind}";
        // A key behind a condition of another sort shows only in the source.
        var inSource = Directory
            .GetFiles(Places.Repository("src"), "*.cs", SearchOption.AllDirectories)
            .Select(File.ReadAllText)
            .Where(source => source.Contains("ConfigReader"))
            .SelectMany(source =>
                Regex.Matches(
                    source,
                    @"(?<!row)\.(?:Number|Integer|Long|Flag|Text|OptionalText|Word|NameAmong|Choice|Prior)(?:s|Or|<\w+>)?\(\s*""(\w+)"""
                )
            );

        None(
            [
                .. Families
                    .All.Select(family => family.Name)
                    .Except(Read.Select(each => each.Family))
                    .Select(name => $"the family {name}"),
                .. Schema.Sightings.Select(Named).Except(Read.Select(Named)),
                .. Read.Where(each => each.Note.Key == "kind")
                    .SelectMany(each =>
                        each.Note.Words.Where(kind => !chosen.Contains((each.Path, kind)))
                            .Select(kind => $"{each.Path} = \"{kind}\"")
                    ),
                .. inSource.Select(match => match.Groups[1].Value).Except(Read.Select(each => each.Note.Key)),
            ],
            $"No ready config or example reaches these. Write them in an example in {Schema.Folder}:"
        );
    }
}
