namespace Sablefish.Bayes.Storage.Tables;

/// <summary>Gathers what is amiss in one table, as it is read and checked.</summary>
/// <param name="source">Names the file or sheet in messages.</param>
/// <param name="table">The name by which a config knows it.</param>
/// <param name="choices">Null for a command that has no config.</param>
internal sealed class TableFindings(string source, string table, DataChoices? choices)
{
    public string Source => source;

    public string Table => table;

    public DataChoices? Choices => choices;

    public List<string> Warnings { get; } = [];

    public List<Objection> Objections { get; } = [];

    public void Warn(int? line, string cause) =>
        Warnings.Add(new InputException(source, line, cause).Message);

    /// <summary>Objects to something that only a change of the data can put right.</summary>
    public void Refuse(int? line, string cause) => Objections.Add(new(source, line, cause));

    /// <summary>Objects to a part of this table that would be dropped.</summary>
    public void RefuseDropped(int? line, string cause, DataPart part) =>
        Objections.Add(new(source, line, cause) { Unused = part with { Table = table } });

    /// <summary>Objects to values that are implausible, unless the config confirms them.</summary>
    public void Doubt(
        int? line,
        string cause,
        string column,
        string? fleet = null,
        params IEnumerable<int> years
    )
    {
        int[] all = [.. years.Distinct().Order()];
        IEnumerable<int?> rows = all.Select(year => (int?)year).DefaultIfEmpty();
        if (choices is not null && rows.All(year => choices.Confirms(table, column, fleet, year)))
            return;
        DataPart part = new()
        {
            Table = table,
            Column = column,
            Fleet = fleet,
            Years = all,
        };
        Objections.Add(new(source, line, cause) { Confirmed = part });
    }
}
