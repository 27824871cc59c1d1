using Sablefish.Bayes.Models;
using Sablefish.Bayes.Storage.Tables;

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

/// <summary>A data folder as one family understands it.</summary>
/// <param name="Values">The family's own data type.</param>
/// <param name="Hash">Of the values, however the files were spelled.</param>
/// <param name="Coverage">What was found, by source and fleet.</param>
/// <param name="Warnings">Likely slips.</param>
internal sealed record StockData(
    object Values,
    string Hash,
    IReadOnlyList<DataCoverage> Coverage,
    IReadOnlyList<string> Warnings
);

/// <summary>A kind of stock model. It owns the schema of <c>[model]</c>, which has a <c>last_year</c>, and of the data folder.</summary>
internal interface IModelFamily
{
    string Name { get; }

    /// <summary>The tables of a data folder, without extensions. The first is always needed.</summary>
    IReadOnlyList<string> TableNames { get; }

    /// <summary>Files that come with a paper's data, and that its model has no use for.</summary>
    IReadOnlyList<string> UnusedFiles => [];

    /// <summary>Reads <c>[model]</c>. The folder is there for defaults that depend on the data.</summary>
    object ReadSettings(ConfigReader model, DataFolder folder, ICollection<string> warnings);

    StockData ReadData(DataFolder folder, object settings);

    /// <exception cref="InvalidModelException">The settings do not suit the data.</exception>
    IStockModel CreateModel(object settings, object data);

    /// <summary>Holds the settings against the data before a new fit. A finished run is not asked again.</summary>
    /// <exception cref="InvalidModelException">They would give a wrong result.</exception>
    void RefuseImplausible(object settings, object data) { }
}
