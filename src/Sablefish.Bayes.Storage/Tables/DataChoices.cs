using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Tables;

/// <summary>What a config says of its data: which parts are unused, and which are right although they look like slips.</summary>
internal sealed class DataChoices(IReadOnlyList<DataPart> unused, IReadOnlyList<DataPart> confirmed)
{
    private readonly HashSet<DataPart> found = [];

    public IReadOnlyList<DataPart> Unused => unused;

    /// <summary>The settings of every member and case. A column that one of them uses is not dropped.</summary>
    public IReadOnlyList<IModelSettings> Models { get; set; } = [];

    public static DataChoices Read(ConfigReader root, IModelFamily family) =>
        new(
            [
                .. family.UnusedFiles.Select(file => new DataPart { File = file }),
                .. DataPartKeys.Read(root, DataPartKeys.Unused, family),
            ],
            DataPartKeys.Read(root, DataPartKeys.Confirmed, family)
        );

    public bool LeavesOut(Sheet sheet) =>
        unused.Any(part => part.Sheet is { } name && Spelling.Same(name, sheet.Name));

    /// <param name="file">Relative to the data folder.</param>
    public bool LeavesOut(string file) =>
        unused.Any(part => part.File is { } name && Spelling.Same(name.Replace('\\', '/'), file));

    public bool Confirms(string table, string column, string? fleet, int? year) =>
        confirmed.Any(part =>
            part.Table == table
            && (part.Column is null || Spelling.Same(part.Column, column))
            && part.HasRow(fleet, year)
        );

    /// <summary>Notes that the data have this unused part.</summary>
    public void Found(DataPart part)
    {
        lock (found)
            found.Add(part);
    }

    /// <summary>A misspelt entry would leave in the fit what it was meant to take out.</summary>
    public void RejectUnfound()
    {
        // Files and sheets are exempt, since a run keeps no copy of an unused one.
        if (
            unused.FirstOrDefault(part => part.Table is not null && !found.Contains(part)) is
            { Origin: { } origin } lost
        )
            throw origin.Error(
                $"unused names {lost}, but the data have no such part. Correct it, or remove it."
            );
    }

    public string HowToLeaveOut(params IEnumerable<DataPart> parts) =>
        $"To leave out what is not meant to be fitted, write at the top of the config:\n{Line("unused", unused, parts)}";

    public string HowToConfirm(IEnumerable<DataPart> parts) =>
        $"If the data are right as they stand, write at the top of the config:\n{Line("confirmed", confirmed, parts)}";

    private static string Line(string key, IEnumerable<DataPart> listed, IEnumerable<DataPart> more)
    {
        IEnumerable<DataPart> all = listed.Where(part => part.Origin is not null).Concat(more);
        return $"{key} = [{string.Join(", ", all.Select(part => part.ToString()).Distinct())}]";
    }
}
