using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>One line of what <c>check</c> shows of the data.</summary>
internal sealed record DataCoverage(
    string Source,
    string Fleet,
    int? FirstYear,
    int? LastYear,
    int Count,
    string Detail
);

/// <summary>What any job may know of a data folder that has been read.</summary>
/// <param name="Hash">Of the values, however the files were spelled.</param>
/// <param name="Coverage">What was found, by source and fleet.</param>
/// <param name="Warnings">Likely slips.</param>
internal abstract record StockData(
    string Hash,
    IReadOnlyList<DataCoverage> Coverage,
    IReadOnlyList<string> Warnings
);

/// <summary>A data folder as one family understands it.</summary>
internal sealed record StockData<TData>(
    TData Values,
    string Hash,
    IReadOnlyList<DataCoverage> Coverage,
    IReadOnlyList<string> Warnings
) : StockData(Hash, Coverage, Warnings);

/// <summary>A model's data in a form that all families share, so that two years' data can be compared.</summary>
/// <param name="Yearly">Catches, indices and samples.</param>
/// <param name="LastYear">Later rows are not the model's data.</param>
internal sealed record DataListing(FisheryData Yearly, int LastYear)
{
    /// <summary>The data that have no years, each as a text that changes if any of its values does.</summary>
    public IReadOnlyList<(string Source, string Text)> Schedules { get; init; } = [];
}
