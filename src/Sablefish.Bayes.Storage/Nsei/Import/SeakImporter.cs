using System.Text.RegularExpressions;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Importers;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Storage.Nsei;

/// <summary>Imports the input files of the Alaska Department of Fish and Game's NSEI assessment, of any year.</summary>
internal static partial class SeakImporter
{
    /// <summary>The last year of the paper's data, to which the ready config's ABC and selectivity belong.</summary>
    public const int PaperYear = 2019;

    // What the authors' program of April 2021 sets, and its input files do not hold.
    private const string CaseOf2020 = """

        [cases.authors_2020]
        label = "The authors' settings for 2020: their weights, sigma_R of 1.2, and indices of retained fish"
        model.sigma_R = 1.2
        model.exploitable = "retained"
        model.spr_unfished = "terminal"
        model.weights = { catch = 10, index_survey = 4, index_mark_recapture = 1.5, age_fishery = 6, age_survey = 8 }

        """;

    /// <param name="path">The folder of their files.</param>
    /// <param name="previousAbc">The ABC adopted for the last year of the data, in pounds, which the files do not hold.</param>
    public static Imported Import(string path, double? previousAbc)
    {
        SeakFolder folder = new(path);
        SeakData data = new(folder.Read, folder.Year);
        IReadOnlyList<InputFile> ready = ConfigSource.Ready(NseiFamily.FamilyName)!.WithData();
        InputFile paperCurves = ready.Single(file =>
            file.Name.EndsWith("/selectivity.csv", StringComparison.Ordinal)
        );
        string? curvesFile = CurvesFile(folder);
        Table curves = SeakSelectivity.Read(
            paperCurves,
            curvesFile is null ? null : folder.Read(curvesFile),
            data
        );
        IEnumerable<string> unread = folder.AccountForTheRest();

        bool isPaperYear = data.LastYear == PaperYear;
        if (previousAbc is null && !isPaperYear)
            throw new InputException(
                path,
                null,
                $"the advice for {data.LastYear + 1} is limited by its change from the ABC of {data.LastYear}, which these files do not hold. "
                    + $"Give the ABC adopted for {data.LastYear}, in pounds, with --previous-abc."
            );

        List<string> notes = [.. data.Warnings, .. unread];
        notes.Add(
            curvesFile is null
                ? $"the files hold no selectivity: there is no {SeakFolder.SelectivityFile}. data/selectivity.csv has the paper's curves, of {PaperYear}."
                : $"selectivity is from {curvesFile}, whose ages count from {data.FirstAge}: each age50 is its a50 plus {data.FirstAge}."
        );
        if (previousAbc is null)
            notes.Add(
                $"the previous ABC in {ConfigSource.FileName} is the one adopted for {PaperYear}, as the paper gives it."
            );
        if (!isPaperYear)
            notes.Add(
                $"the files hold no settings, so M, discard mortality, weights and priors are those for {PaperYear}. "
                    + "The authors' program has changed since: the case authors_2020 has its settings for 2020."
            );

        string config = Config(
            ready[0].Text(),
            data,
            previousAbc,
            borrowsCurves: curvesFile is null && !isPaperYear
        );
        return Imported.Of(isPaperYear ? config : config + CaseOf2020, [.. data.Tables, curves], notes);
    }

    /// <summary>The authors keep a file of curves until they replace it, so it may be older than the rest.</summary>
    private static string? CurvesFile(SeakFolder folder)
    {
        int[] years = folder.YearsOf(SeakFolder.SelectivityFile);
        if (years.Length == 0)
            return null;
        int year = years.LastOrDefault(each => each <= folder.Year, years[0]);
        return SeakFolder.SelectivityFile.Replace("YEAR", $"{year}", StringComparison.Ordinal);
    }

    /// <summary>The ready config, with whatever in it belongs to the paper's year replaced.</summary>
    private static string Config(string ready, SeakData data, double? previousAbc, bool borrowsCurves)
    {
        string caveat = borrowsCurves
            ? $"caveat = \"Selectivity of {PaperYear}: the imported files held none. Remove this caveat once data/selectivity.csv is right for {data.LastYear}.\"\n\n"
            : "";
        string config = Notice().Replace(ready.ReplaceLineEndings("\n"), caveat);
        config = DataKey().Replace(config, "data = \"data\"");
        config = config.Replace(
            "[model]\n",
            $"[model]\n{NseiKeys.Stock.Name} = \"{NseiStock.Sablefish}\"\n",
            StringComparison.Ordinal
        );
        if (previousAbc is { } pounds)
            config = PreviousAbc()
                .Replace(
                    config,
                    $"previous_abc_lb = {TomlWriting.Number(pounds)}\nprevious_year = {data.LastYear}"
                );
        return LastMarkingCase()
            .Replace(config, match =>
                data.LastMarkingYear is { } year
                    ? match.Value.Replace($"{PaperYear}", $"{year}", StringComparison.Ordinal)
                    : ""
            );
    }

    [GeneratedRegex("(^#.*\n)*^notice = \"\"\"(?s:.*?)\"\"\"\n\n", RegexOptions.Multiline)]
    private static partial Regex Notice();

    [GeneratedRegex("^data = .*$", RegexOptions.Multiline)]
    private static partial Regex DataKey();

    [GeneratedRegex("^previous_abc_lb = .*\nprevious_year = .*$", RegexOptions.Multiline)]
    private static partial Regex PreviousAbc();

    [GeneratedRegex(@"^\[cases\.no_[0-9]{4}_mark_recapture\]\n(.+\n)+\n", RegexOptions.Multiline)]
    private static partial Regex LastMarkingCase();
}
