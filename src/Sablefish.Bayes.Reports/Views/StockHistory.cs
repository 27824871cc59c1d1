using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Reports.Views;

/// <summary>One model's past, which the first page lists and a projection carries on from.</summary>
internal sealed class StockHistory(PublishedFit fit, ConfiguredModel model, StatusNames? names)
{
    public string Name => fit.Name;

    public YearlySeries? Biomass { get; } =
        YearlySeries.Of(fit.Record.Estimates).FirstOrDefault(series => series.Name == ReviewRules.Biomass);

    /// <summary>In one unit of <see cref="Biomass"/>. NaN if that is no weight.</summary>
    public double Tonnes =>
        Biomass?.Estimates[0].Unit switch
        {
            "t" => 1,
            "kt" => 1000,
            "lb" => 0.45359237e-3,
            _ => double.NaN,
        };

    /// <summary>The landings that the data state, in the model's years.</summary>
    public IReadOnlyList<CatchRecord> Catches { get; } =
    [
        .. model.Data.Catches.Where(record =>
            record.LandedTonnes is not null
            && record.Year >= model.Model.FirstYear
            && record.Year <= model.Model.LastYear
        ),
    ];

    /// <summary>Tonnes by year, over all fleets.</summary>
    public SortedDictionary<int, double> Landings =>
        new(
            Catches
                .GroupBy(record => record.Year)
                .ToDictionary(year => year.Key, year => year.Sum(record => record.LandedTonnes!.Value))
        );

    /// <summary>Draws and names the reference points of biomass, after multiplying them by a scale.</summary>
    public void AddReferencePoints(Panel panel, double scale = 1)
    {
        if (
            fit.Record.Estimates.FirstOrDefault(each => each.Quantity == names?.BiomassReference)
            is not { } reference
        )
            return;
        foreach ((int i, (string name, double share)) in names!.Levels.Index())
            panel.Horizontal(scale * share * reference.Value, name, Ink.Reference(i));
    }
}
