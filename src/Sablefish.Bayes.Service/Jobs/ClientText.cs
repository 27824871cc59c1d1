using System.Text.RegularExpressions;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Service.Jobs;

/// <summary>Rewords messages meant for the command line: files go by the names that the client gave them, and options by its fields.</summary>
internal sealed partial class ClientText(JobStore store, string upload)
{
    public string Of(string message)
    {
        string withRegions = LimitsByRegion().Replace(Relative(message), "previous_tac_by_region");
        return Option().Replace(withRegions, option => FieldOf(option.Value));
    }

    public Fault Of(InputException error) =>
        error.File.StartsWith("--", StringComparison.Ordinal)
            ? new(Of(error.Cause), Field: FieldOf(error.File))
        : Path.TrimEndingDirectorySeparator(error.File) == upload ? new(Of(error.Cause), Field: "files")
        : new(Of(OfDamage(error.Cause)), Relative(error.File), error.Line);

    /// <summary>A client has no command to repeat.</summary>
    public static string OfDamage(string cause)
    {
        const string Resume =
            "Resume the job to make it again or, if an earlier version made it, submit it again.";
        return cause
            .Replace(Damage.RepeatRun, Resume, StringComparison.Ordinal)
            .Replace(Damage.RepeatSimulation, Resume, StringComparison.Ordinal);
    }

    private string Relative(string text) =>
        text.Replace(upload + Path.DirectorySeparatorChar, "", StringComparison.Ordinal)
            .Replace(upload, "the upload", StringComparison.Ordinal)
            .Replace(store.Root + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);

    private static string FieldOf(string option) =>
        option == "--config" ? "settings" : option[2..].Replace('-', '_');

    [GeneratedRegex(@"--previous-tac(?= \S+=)")]
    private static partial Regex LimitsByRegion();

    [GeneratedRegex(
        @"(?<=\s)--(models|last-year|draws|chains|procedures|replicates|tune|previous-tac|config|allow-unconverged)\b"
    )]
    private static partial Regex Option();
}
