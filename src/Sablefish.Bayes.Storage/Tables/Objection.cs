namespace Sablefish.Bayes.Storage.Tables;

/// <summary>
/// Why data that can be read must not be fitted: some would be dropped, or are implausible. Objections are gathered, and refused
/// together. A finished run's are only warnings, since it must open as it was fitted.
/// </summary>
internal sealed record Objection(string Source, int? Line, string Cause)
{
    private const int MostShown = 20;

    /// <summary>What the config may list under <c>unused</c> to lift it.</summary>
    public DataPart? Unused { get; init; }

    /// <summary>What the config may list under <c>confirmed</c> to lift it.</summary>
    public DataPart? Confirmed { get; init; }

    public string Message => new InputException(Source, Line, Cause).Message;

    /// <param name="all">At least one.</param>
    /// <param name="choices">Null for a command that has no config.</param>
    public static InputException Refusal(IReadOnlyList<Objection> all, DataChoices? choices)
    {
        Objection[] shown = [.. all.Take(MostShown)];
        List<string> lines = [shown[0].Cause, .. shown.Skip(1).Select(objection => objection.Message)];
        if (all.Count > MostShown)
            lines.Add($"There are {all.Count - MostShown} more faults.");

        DataPart[] unused = [.. shown.Select(objection => objection.Unused).OfType<DataPart>()];
        DataPart[] confirmed = [.. shown.Select(objection => objection.Confirmed).OfType<DataPart>()];
        if (unused.Length > 0)
            lines.Add(choices?.HowToLeaveOut(unused) ?? "Remove what is not meant to be read.");
        if (confirmed.Length > 0 && choices is not null)
            lines.Add(choices.HowToConfirm(confirmed));
        return new(shown[0].Source, shown[0].Line, string.Join('\n', lines));
    }
}
