using Sablefish.Bayes.Models;
using Sablefish.Bayes.Simulation.Production;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>The keys of an <c>assessment</c> of the kind <c>production</c>.</summary>
internal static class ProductionKeys
{
    private static readonly ProductionSettings Usual = new();

    private static readonly NumberKey Shape = new(
        "shape",
        Usual.Shape,
        new(0.1, 10),
        "Pella-Tomlinson exponent: production peaks at 0.5 K for 2 (Schaefer), and 0.37 K for 1 (Fox)"
    );
    private static readonly NumberKey Autocorrelation = new(
        "autocorrelation",
        Usual.Autocorrelation,
        new(-0.99, 0.99),
        "of the process errors of successive years"
    );
    private static readonly FlagKey FreshStarts = new(
        "fresh_starts",
        false,
        "search every simulated year from all starts, as advise does, and not from last year's solution; true for your own stock"
    );
    private static readonly NumberKey Rho = new(
        "rho",
        Usual.ObservationShare,
        Interval.Between(0, 1),
        "the share of the variance that is observation error"
    );
    private static readonly TextsKey Indices = new("indices", null, "the indices to fit; without it, all")
    {
        IsOptional = true,
    };
    private static readonly IntegerOrKey FirstIndexYear = IntegerOrKey.YearOrAuto(
        "first_index_year",
        "earlier index values are not fitted; auto fits them all"
    );
    private static readonly ChoiceKey<ProductionStatus> Status = new(
        "status",
        Usual.Status,
        "bmsy is the forecast over Bmsy, and depletion the last biomass over the unfished"
    );

    private static readonly NormalKey Umsy = new(
        "umsy",
        Usual.Umsy,
        Interval.Between(0, 1),
        "normal prior on the harvest rate at MSY, which sets the scale of biomass"
    );
    private static readonly NormalKey Msy = new(
        "msy_t",
        Usual.Msy,
        Interval.Positive,
        "normal prior on MSY, t"
    );
    public static readonly Key[] Priors = [Umsy.Table, Msy.Table];

    public static ProductionSettings Read(ConfigReader table, StockKeys stock) =>
        new()
        {
            Shape = table.Read(Shape),
            Autocorrelation = table.Read(Autocorrelation),
            StartsAfresh = table.Read(FreshStarts with { Default = !stock.IsSablefish }),
            Umsy = Umsy.Read(table, stock),
            Msy = Msy.Read(table, stock),
            ObservationShare = table.Read(Rho),
            Indices = table.Has(Indices) ? [.. table.Read(Indices).Distinct()] : null,
            FirstIndexYear = table.Read(FirstIndexYear),
            Status = table.Read(Status),
            Percentile = table.Read(AssessmentKeys.Percentile),
        };

    /// <summary>A normal prior that can be dropped, and whose default is for sablefish alone.</summary>
    private sealed class NormalKey(string name, NormalPrior sablefish, Interval means, string meaning)
    {
        private readonly NumberKey mean = new(
            "mean",
            sablefish.Mean,
            means,
            "the mean of that prior; your own stock must give it"
        );
        private readonly NumberOrKey sd = new(
            "sd",
            "none",
            sablefish.Sd,
            Interval.Positive,
            "its sd, likewise; none drops the prior"
        );

        public TableKey Table => new(name, [mean, sd], meaning) { IsInline = true };

        public NormalPrior Read(ConfigReader assessment, StockKeys stock)
        {
            ConfigReader table = assessment.Table(Table);
            NormalPrior prior = new(table.Read(mean), table.Read(sd) ?? double.PositiveInfinity);
            stock.Require(table, mean, sd);
            return prior;
        }
    }
}
