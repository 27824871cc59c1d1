using Sablefish.Bayes.Models;
using Sablefish.Bayes.Simulation.Refit;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Simulations;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>
/// A kind of stock model, as the rest of the program sees it. It owns the schema of <c>[model]</c>, which has a <c>last_year</c>,
/// and of the data folder. To write one, derive from <see cref="ModelFamily{TSettings, TData, TModel}"/>.
/// </summary>
internal interface IModelFamily
{
    string Name { get; }

    /// <summary>The tables of a data folder, without extensions. The first is always needed.</summary>
    IReadOnlyList<string> TableNames { get; }

    /// <summary>Files that come with a paper's data, and that its model has no use for.</summary>
    IReadOnlyList<string> UnusedFiles { get; }

    /// <summary>The keys of <c>[model]</c>, for the reference and the schema.</summary>
    IEnumerable<Key> KeysOfModel { get; }

    /// <summary>Likewise, the sections that <see cref="ReadOwnSections"/> reads.</summary>
    IEnumerable<Key> OwnSections { get; }

    LoopDefinition Loop { get; }

    /// <summary>Reads <c>[model]</c>. The folder is there for defaults that depend on the data.</summary>
    IModelSettings Read(ConfigReader model, DataFolder folder, ICollection<string> warnings);

    /// <summary>Reads and checks the top-level sections that only this family has.</summary>
    void ReadOwnSections(ConfigReader root);
}

/// <summary>A valid <c>[model]</c> of some family.</summary>
internal interface IModelSettings
{
    StockData ReadData(DataFolder folder);

    /// <summary>Whether the sablefish defaults of its family's closed loop, and those of the procedures, suit its stock.</summary>
    bool IsSablefish(DataFolder folder);

    /// <exception cref="InvalidModelException">The settings do not suit the data.</exception>
    IBoundModel Bind(DataFolder folder);

    /// <summary>The model of another's data, with catches, indices and samples that go on into simulated years.</summary>
    /// <exception cref="InvalidModelException">The settings do not suit them.</exception>
    IStockModel Continue(IBoundModel real, ContinuedData later);
}

/// <summary>A model of some family with its data, and what only that family can say of it.</summary>
internal interface IBoundModel
{
    IModelFamily Family { get; }

    StockData Inputs { get; }

    IStockModel Model { get; }

    DataListing ListData();

    ReviewRules Review();
}
