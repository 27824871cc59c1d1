namespace Sablefish.Bayes.Storage.Config;

/// <summary>What the code that reads a config says of one key.</summary>
/// <param name="Table">The path of the table that holds it.</param>
/// <param name="Key">Its own name.</param>
/// <param name="Takes">Its values, in Markdown. Null if the key was only looked for.</param>
/// <param name="Default">Null if it has none.</param>
/// <param name="Description">What it means.</param>
internal sealed record KeyNote(
    string Table,
    string Key,
    string? Takes = null,
    object? Default = null,
    string Description = ""
)
{
    public const string OfTable = "table",
        OfTables = "list of tables",
        OfPrior = "[prior](#priors)";

    /// <summary>Whether it is read only if it was written.</summary>
    public bool IsOptional { get; init; }

    /// <summary>The <c>kind</c> of its table, if that has been read.</summary>
    public string? Kind { get; init; }

    /// <summary>All that it can be, if it is one of some words.</summary>
    public IReadOnlyCollection<string> Words { get; init; } = [];

    /// <summary>The one of them that it was.</summary>
    public string? Chosen { get; init; }
}

/// <summary>Notes every key that is read in its scope. The config reference is made from these notes.</summary>
internal static class KeyWatch
{
    private static readonly AsyncLocal<List<KeyNote>?> Current = new();

    /// <summary>Null unless someone is watching.</summary>
    public static List<KeyNote>? Notes => Current.Value;

    public static List<KeyNote> During(Action read)
    {
        List<KeyNote> notes = Current.Value = [];
        try
        {
            read();
            return notes;
        }
        finally
        {
            Current.Value = null;
        }
    }
}
