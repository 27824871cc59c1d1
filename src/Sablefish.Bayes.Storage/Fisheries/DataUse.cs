namespace Sablefish.Bayes.Storage.Fisheries;

/// <summary>What a model's own settings say that it leaves out of the data. That much may go unfitted without a refusal.</summary>
internal sealed record DataUse(int? LastYear = null)
{
    public const string Releases = "releases";

    /// <summary>For a look at the data before the settings have said which years are fitted. No year is then objected to.</summary>
    public static DataUse Undecided { get; } = new(LastYear: 0);

    /// <summary>The last year used of a table, or of the <see cref="Releases"/>.</summary>
    public IReadOnlyList<(string Source, int? Year)> LastYears { get; init; } = [];

    public IReadOnlyList<(string Source, string Fleet, int Year)> Dropped { get; init; } = [];

    /// <summary>The tables and fleets whose <c>cv</c> or <c>sample_size</c> this model uses.</summary>
    public IReadOnlyList<(string Table, string Fleet)> OwnPrecision { get; init; } = [];

    /// <summary>Those that any model of the config uses.</summary>
    public IReadOnlyList<(string Table, string Fleet)> Precision { get; init; } = [];

    /// <summary>Whether a paper's model leaves out the little that its surveys caught.</summary>
    public bool NeglectsSurveyCatch { get; init; }

    /// <summary>The model's last age, where the data may hold older ones that it pools.</summary>
    public int? PlusGroup { get; init; }

    /// <summary>Whether ages past the ageing error's last row are misread as that one is.</summary>
    public bool ExtendsAgeingError { get; init; }

    /// <summary>Equal for two models that accept the same data.</summary>
    public string Key =>
        string.Join(
            '\n',
            LastYear,
            string.Concat(LastYears),
            string.Concat(Dropped),
            string.Concat(OwnPrecision),
            string.Concat(Precision),
            NeglectsSurveyCatch,
            PlusGroup,
            ExtendsAgeingError
        );

    public bool LeavesOut(string source, string fleet, int year) =>
        year > LastYear
        || LastYears.Any(last => last.Source == source && year > last.Year)
        || Dropped.Contains((source, fleet, year));
}
