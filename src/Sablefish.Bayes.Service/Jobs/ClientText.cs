using System.Text.RegularExpressions;
using Sablefish.Bayes.Storage;

namespace Sablefish.Bayes.Service.Jobs;

/// <summary>Rewords messages meant for the command line: files go by the names that the client gave them, and options by its fields.</summary>
internal sealed partial class ClientText(JobStore store, string upload)
{
    public string Of(string message) => Option().Replace(Relative(message), option => FieldOf(option.Value));

    public Fault Of(InputException error) =>
        error.File.StartsWith("--", StringComparison.Ordinal)
            ? new(Of(error.Cause), Field: FieldOf(error.File))
        : Path.TrimEndingDirectorySeparator(error.File) == upload ? new(Of(error.Cause), Field: "files")
        : new(Of(error.Cause), Relative(error.File), error.Line);

    private string Relative(string text) =>
        text.Replace(upload + Path.DirectorySeparatorChar, "", StringComparison.Ordinal)
            .Replace(upload, "the upload", StringComparison.Ordinal)
            .Replace(store.Root + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);

    private static string FieldOf(string option) =>
        option == "--config" ? "settings" : option[2..].Replace('-', '_');

    [GeneratedRegex(
        @"(?<=\s)--(models|last-year|draws|chains|procedures|replicates|tune|config|allow-unconverged)\b"
    )]
    private static partial Regex Option();
}
