using System.Globalization;
using System.Text.RegularExpressions;
using Sablefish.Bayes.Storage.Importers;

namespace Sablefish.Bayes.Storage.Nsei;

/// <summary>The NSEI authors' folder of inputs, which gathers the files of several years. It accounts for each of them.</summary>
internal sealed partial class SeakFolder
{
    public const string SelectivityFile = "fed_selectivity_transformed_YEAR.csv";
    private const string IndexFile = "abd_indices_YEAR.csv";

    private readonly string path;
    private readonly SourceFolder source;
    private readonly HashSet<string> read = new(StringComparer.OrdinalIgnoreCase);

    public SeakFolder(string path)
    {
        this.path = path;
        source = new(path, IndexFile);
        Year = YearsOf(IndexFile) is [.., var latest]
            ? latest
            : throw new InputException(
                path,
                null,
                $"there is no {IndexFile}, such as abd_indices_2019.csv, in this folder."
            );
    }

    /// <summary>Of the latest set of files, which is the one imported.</summary>
    public int Year { get; }

    /// <summary>The years, in order, for which there is a file of a name such as <c>waa_YEAR.csv</c>.</summary>
    public int[] YearsOf(string pattern) =>
        [
            .. source
                .Names.Where(name =>
                    YearInName().Replace(name, "YEAR").Equals(pattern, StringComparison.OrdinalIgnoreCase)
                )
                .Where(name => YearInName().IsMatch(name))
                .Select(name => int.Parse(YearInName().Match(name).Value, CultureInfo.InvariantCulture))
                .Order(),
        ];

    public InputFile Read(string name)
    {
        read.Add(name);
        return source.Read(name);
    }

    /// <summary>Says why each file that was not read is not needed. A file of data that we do not know is refused.</summary>
    public IEnumerable<string> AccountForTheRest()
    {
        string[] rest =
        [
            .. source
                .Names.Where(name => !read.Contains(name) && !Hidden().IsMatch(name))
                .Order(StringComparer.Ordinal),
        ];
        string[] unknown = [.. rest.Where(name => WhyNotNeeded(name) is null)];
        if (unknown.Length > 0)
            throw new InputException(
                path,
                null,
                $"the import does not know {string.Join(", ", unknown)}, and would leave out whatever they hold. "
                    + $"It reads {string.Join(", ", read)}. Rename each to the file that it replaces, or move it out of the folder."
            );
        return
        [
            .. rest.GroupBy(WhyNotNeeded)
                .Select(files => $"not imported, as {files.Key}: {string.Join(", ", files)}."),
        ];
    }

    private string? WhyNotNeeded(string name) =>
        Yearly().IsMatch(name) ? $"they are not the files of {Year}"
        : name.StartsWith("inits_", StringComparison.OrdinalIgnoreCase)
            ? "they are starting values for the authors' search"
        : Tuned().IsMatch(name)
            ? "they are trials of other sample sizes, which the authors' assessment does not read"
        : Data().IsMatch(name) ? null
        : "they are not tables";

    [GeneratedRegex("[0-9]{4}")]
    private static partial Regex YearInName();

    [GeneratedRegex(@"^(\.|~\$)")]
    private static partial Regex Hidden();

    [GeneratedRegex(
        @"^((abd_indices|agecomps|lencomps|waa|maturity_sexratio)(_[0-9]{4})?|fed_selectivity_transformed_[0-9]{4})\.csv$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Yearly();

    [GeneratedRegex(
        @"^tuned_(age|len)comps_[0-9]{4}\.csv$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Tuned();

    [GeneratedRegex(
        @"^(?!readme|notes|licen[cs]e).*\.(csv|tsv|txt|dat|xlsx?|ods)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Data();
}
