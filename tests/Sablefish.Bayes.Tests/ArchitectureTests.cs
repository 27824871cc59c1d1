using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace Sablefish.Bayes.Tests;

/// <summary>The rules of docs/explanation/architecture.md, held against the compiled code.</summary>
public class ArchitectureTests
{
    private const string Root = "Sablefish.Bayes";

    private static readonly string[] Projects =
    [
        $"{Root}.Autodiff",
        $"{Root}.Sampling",
        $"{Root}.Models",
        $"{Root}.Simulation",
        $"{Root}.Storage",
        $"{Root}.Reports",
        Root,
        $"{Root}.Service",
        typeof(Cli.CommandLine).Assembly.GetName().Name!,
    ];

    private static readonly string[] Families = ["Bc", "Nsei", "Bc2009", "Spatial", "General"];

    private static readonly Architecture Code = new ArchLoader()
        .LoadAssemblies([.. Projects.Select(System.Reflection.Assembly.Load)])
        .Build();

    /// <summary>Each type of ours with each type that it uses, in a signature or in a body.</summary>
    private static readonly (IType From, IType To)[] Uses =
    [
        .. Code
            .Types.SelectMany(type => type.Dependencies, (type, use) => (From: type, To: use.Target))
            .Where(use => !use.To.IsGenericParameter)
            .Distinct(),
    ];

    [Fact]
    public void AProjectUsesOnlyThoseAboveIt()
    {
        static int Place(IType type) => Array.IndexOf(Projects, ProjectOf(type));

        Assert.Equal(Projects.Order(), Code.Types.Select(ProjectOf).Distinct().Order());
        None(use => Place(use.To) > Place(use.From));
    }

    [Fact]
    public void TheNumericalProjectsDoNoInputOrOutput()
    {
        static bool IsInputOrOutput(IType type) =>
            Regex.IsMatch(
                type.FullName,
                @"^System\.(Console$|Net\.|Diagnostics\.Process|IO\.(File|Directory|Path|Stream(Reader|Writer)))"
            );

        Assert.Contains(Uses, use => IsIn(use.From, "Storage") && IsInputOrOutput(use.To));
        None(use =>
            IsIn(use.From, "Autodiff", "Sampling", "Models", "Simulation") && IsInputOrOutput(use.To)
        );
    }

    [Fact]
    public void StorageAndReportsWriteNoEquations()
    {
        Assert.Contains(Uses, use => IsIn(use.From, "Models") && IsIn(use.To, "Autodiff"));

        // The identity of the numerical code names one type of each project, to find its sources' hashes.
        None(use =>
            IsIn(use.From, "Storage", "Reports")
            && IsIn(use.To, "Autodiff")
            && use.From.Name != "NumericalCode"
        );
    }

    [Fact]
    public void OnlyTheListsKnowAFamily()
    {
        string[] lists =
        [
            $"{Root}.Storage.Config.Families",
            $"{Root}.JobsByFamily",
            $"{Root}.Cli.CommandLine",
        ];
        static bool Crosses((IType From, IType To) use) =>
            FamilyOf(use.To) is { } family && family != FamilyOf(use.From);

        Assert.All(lists, list => Assert.Contains(Uses, use => use.From.FullName == list && Crosses(use)));
        None(use => Crosses(use) && !lists.Contains(use.From.FullName));
    }

    [Fact]
    public void AFamilysCodeLiesInItsOwnFolder()
    {
        // A type that is named after a family is that family's.
        IEnumerable<IType> strays = Code.Types.Where(type =>
            FamilyOf(type) is null && Regex.IsMatch(type.Name, "^(Bc|Nsei|Spatial)[A-Z0-9]")
        );
        Assert.Empty(strays.Select(type => type.FullName));

        Assert.All(
            Directory.EnumerateFiles(Places.Repository("src"), "*.cs", SearchOption.AllDirectories),
            file =>
            {
                string space = Regex
                    .Match(File.ReadAllText(file), @"^namespace (.+);", RegexOptions.Multiline)
                    .Groups[1]
                    .Value;
                string[] folders = Path.GetRelativePath(Places.Repository("src"), file)
                    .Split(Path.DirectorySeparatorChar);
                if (FamilyAmong(space.Split('.')) is { } family)
                    Assert.Contains(family, folders);
            }
        );
    }

    private static string ProjectOf(IType type) => type.Assembly?.Name.Split(',')[0] ?? "";

    private static bool IsIn(IType type, params string[] projects) =>
        projects.Any(project => ProjectOf(type) == $"{Root}.{project}");

    private static string? FamilyOf(IType type) =>
        type.FullName.StartsWith(Root, StringComparison.Ordinal)
            ? FamilyAmong(type.Namespace.FullName.Split('.'))
            : null;

    private static string? FamilyAmong(string[] names) => names.Intersect(Families).FirstOrDefault();

    private static void None(Func<(IType From, IType To), bool> isForbidden)
    {
        string[] found =
        [
            .. Uses.Where(isForbidden).Select(use => $"{use.From.FullName} uses {use.To.FullName}"),
        ];
        Assert.True(found.Length == 0, string.Join('\n', found));
    }
}
