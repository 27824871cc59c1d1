using Sablefish.Bayes.Models;
using Sablefish.Bayes.Simulation.Refit;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Simulations;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>A family in its own types. Everything else sees it as an <see cref="IModelFamily"/>.</summary>
internal abstract class ModelFamily<TSettings, TData, TModel> : IModelFamily
    where TModel : IStockModel
{
    public abstract string Name { get; }

    public abstract IReadOnlyList<string> TableNames { get; }

    public virtual IReadOnlyList<string> UnusedFiles => [];

    public abstract IEnumerable<Key> KeysOfModel { get; }

    public virtual IEnumerable<Key> OwnSections => [];

    public abstract LoopDefinition Loop { get; }

    /// <summary>One of this family's models, in its own types.</summary>
    public static Bound Of(ConfiguredModel model) =>
        model.Bound as Bound ?? throw new ArgumentException("The model is of another family.", nameof(model));

    /// <summary>The settings of every member and case of the config that opened a folder, once they have all been read.</summary>
    public static IEnumerable<TSettings> AllSettings(DataFolder folder) =>
        folder.Choices?.Models.OfType<Unbound>().Select(each => each.Settings) ?? [];

    public IModelSettings Read(ConfigReader model, DataFolder folder, ICollection<string> warnings) =>
        new Unbound(this, ReadSettings(model, folder, warnings));

    public virtual void ReadOwnSections(ConfigReader root) { }

    protected abstract TSettings ReadSettings(
        ConfigReader model,
        DataFolder folder,
        ICollection<string> warnings
    );

    public abstract StockData<TData> ReadData(DataFolder folder, TSettings settings);

    /// <summary>See <see cref="IModelSettings.IsSablefish"/>.</summary>
    protected virtual bool IsSablefish(TSettings settings, DataFolder folder) => false;

    /// <summary>Holds the settings against the data before a new fit. A finished run is not asked again.</summary>
    /// <exception cref="InvalidModelException">They would give a wrong result.</exception>
    protected virtual void RefuseImplausible(TSettings settings, TData data) { }

    /// <exception cref="InvalidModelException">The settings do not suit the data.</exception>
    protected abstract TModel CreateModel(TSettings settings, TData data);

    /// <summary>The data with those of some simulated years. A family whose data hold more than catches, indices and samples says how.</summary>
    protected virtual TData Continue(TSettings settings, TData real, ContinuedData later) =>
        later.Yearly is TData whole
            ? whole
            : throw new InvalidModelException($"a model of the {Name} family takes no simulated data.");

    protected abstract DataListing ListData(TData data, TModel model);

    protected abstract ReviewRules Review(TModel model);

    /// <summary>A model with the settings and data that it was made from.</summary>
    internal sealed class Bound(
        ModelFamily<TSettings, TData, TModel> family,
        TSettings settings,
        StockData<TData> inputs
    ) : IBoundModel
    {
        public IModelFamily Family => family;

        public TSettings Settings => settings;

        public TData Data => inputs.Values;

        public TModel Model { get; } = family.CreateModel(settings, inputs.Values);

        public StockData Inputs => inputs;

        IStockModel IBoundModel.Model => Model;

        public DataListing ListData() => family.ListData(Data, Model);

        public ReviewRules Review() => family.Review(Model);
    }

    private sealed class Unbound(ModelFamily<TSettings, TData, TModel> family, TSettings settings)
        : IModelSettings
    {
        public TSettings Settings => settings;

        public StockData ReadData(DataFolder folder) => family.ReadData(folder, settings);

        public bool IsSablefish(DataFolder folder) => family.IsSablefish(settings, folder);

        public IBoundModel Bind(DataFolder folder)
        {
            StockData<TData> inputs = family.ReadData(folder, settings);
            if (!folder.AsFitted)
                family.RefuseImplausible(settings, inputs.Values);
            return new Bound(family, settings, inputs);
        }

        public IStockModel Continue(IBoundModel real, ContinuedData later) =>
            family.CreateModel(settings, family.Continue(settings, ((Bound)real).Data, later));
    }
}
