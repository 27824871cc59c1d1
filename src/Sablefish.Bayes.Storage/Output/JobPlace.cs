namespace Sablefish.Bayes.Storage.Output;

/// <summary>The folder that a job is about to claim.</summary>
internal static class JobPlace
{
    /// <summary>Whether it is absent, or holds only hidden files such as its lock.</summary>
    public static bool IsVacant(string folder) =>
        !Directory.Exists(folder)
        || Directory.EnumerateFileSystemEntries(folder).All(entry => Path.GetFileName(entry).StartsWith('.'));
}
