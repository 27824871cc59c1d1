using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Service.Jobs;

/// <summary>One data file, as the run's folder keeps it. The years are all that it holds, fitted or not, and null if it has none.</summary>
internal sealed record FittedFile(string Path, string Sha256, int? FirstYear, int? LastYear);

/// <summary>What a run fits.</summary>
/// <param name="Hash">Of the values, however the files were spelt: the <c>data_hash</c> of <c>sablefish check</c>.</param>
/// <param name="FirstYear">Of the first model.</param>
/// <param name="LastYear">Of the first model.</param>
/// <param name="Files">The files that were read.</param>
/// <param name="Series">What was found in them, by source and fleet.</param>
internal sealed record FittedData(
    string Hash,
    int FirstYear,
    int LastYear,
    IReadOnlyList<FittedFile> Files,
    IReadOnlyList<DataCoverage> Series
)
{
    public static FittedData Of(Assessment assessment)
    {
        IReadOnlyList<DataCoverage> series = assessment.Data.Coverage;
        FittedFile Describe(InputFile file)
        {
            DataCoverage[] own = [.. series.Where(row => Holds(file.Name, row.Source))];
            return new(
                file.Name,
                Provenance.HashOfBytes(file.Bytes),
                own.Min(row => row.FirstYear),
                own.Max(row => row.LastYear)
            );
        }
        return new(
            assessment.DataHash,
            assessment.Models[0].Model.FirstYear,
            assessment.Models[0].Model.LastYear,
            [.. assessment.DataFiles.Select(Describe)],
            series
        );
    }

    // The files of a case lie deeper, and are not those of the first model.
    private static bool Holds(string file, string source) =>
        file.Count('/') == 1
        && (
            Path.GetExtension(file).Equals(".xlsx", StringComparison.OrdinalIgnoreCase)
            || Spelling.Same(
                Path.GetFileNameWithoutExtension(file),
                source is "landings" or "releases" ? "catch" : source
            )
        );
}
