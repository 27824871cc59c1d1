using System.Text.RegularExpressions;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Service.Jobs;

/// <summary>Rewords messages meant for the command line: files go by the names that the client gave them, and options by its fields.</summary>
internal sealed partial class ClientText(JobStore store, string upload)
{
    private const string TheRun = "the run";

    public string Of(string message)
    {
        string withRegions = LimitsByRegion().Replace(Relative(OfDamage(message)), "previous_tac_by_region");
        return Option().Replace(withRegions, option => FieldOf(option.Value));
    }

    public Fault Of(InputException error) =>
        error.File.StartsWith("--", StringComparison.Ordinal)
            ? new(Of(error.Cause), Field: FieldOf(error.File))
        : Path.TrimEndingDirectorySeparator(error.File) == upload ? new(Of(error.Cause), Field: "files")
        : Relative(error.File) == TheRun ? new(Of(error.Cause))
        : new(Of(error.Cause), Relative(error.File), error.Line, FieldAskedFor(error.Cause));

    /// <summary>A client has no command to repeat.</summary>
    public static string OfDamage(string cause)
    {
        const string Repair = "Repair it, by resuming its job.";
        return cause
            .Replace(Damage.RepeatRun, Repair, StringComparison.Ordinal)
            .Replace(Damage.RepeatReport, Repair, StringComparison.Ordinal)
            .Replace(Damage.RepeatSimulation, Repair, StringComparison.Ordinal);
    }

    private string Relative(string text)
    {
        string separator = Regex.Escape($"{Path.DirectorySeparatorChar}");
        string folderOfJob = $@"{Regex.Escape(store.Root)}{separator}\w+{separator}[\w-]+";
        string outsideUpload = text.Replace(
                upload + Path.DirectorySeparatorChar,
                "",
                StringComparison.Ordinal
            )
            .Replace(upload, "the upload", StringComparison.Ordinal);
        return Regex
            .Replace(outsideUpload, $"{folderOfJob}({separator})?", path =>
                path.Groups[1].Success ? "" : TheRun
            )
            .Replace(store.Root, "the store", StringComparison.Ordinal);
    }

    /// <summary>A fault in a config may be one that an option puts right.</summary>
    private static string? FieldAskedFor(string cause) =>
        cause.Contains(Advising.PreviousTac.Option, StringComparison.Ordinal)
            ? FieldOf(Advising.PreviousTac.Option)
            : null;

    private static string FieldOf(string option) =>
        option == "--config" ? "settings" : option[2..].Replace('-', '_');

    [GeneratedRegex(@"--previous-tac(?= \S+=)")]
    private static partial Regex LimitsByRegion();

    [GeneratedRegex(
        @"(?<=\s)--(models|last-year|draws|chains|procedures|replicates|tune|previous-tac|peels|sample-studies|scenarios|decision-table|mode-only|procedure|seed|config|allow-unconverged)\b"
    )]
    private static partial Regex Option();
}
