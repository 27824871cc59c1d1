namespace Sablefish.Bayes.Storage.Output;

/// <summary>The words for a stored result that is not as it was written.</summary>
internal static class Damage
{
    public const string RepeatRun = "Repeat the run command to restore it.",
        RepeatReport = "`sablefish report` on its run restores it.",
        DeleteTable = "If it is the table, delete it.",
        RepeatSimulation = "Repeat the simulate command to restore it, or delete its folder.";

    public static InputException Of(string file, string remedy) =>
        new(file, null, $"the file is damaged: it is missing or has changed since it was written. {remedy}");

    public static string Redone(string file, string work) =>
        $"{file} is missing or has changed since it was written, so the {work} is done again.";
}
