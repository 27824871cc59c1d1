using static System.FormattableString;

namespace Sablefish.Bayes.Models.Bc2009;

/// <summary>The status quantities and yearly series of a draw, each with the way that it is found.</summary>
internal sealed class Bc2009Quantities
{
    /// <summary>The share of B0 above which the fishery's objective keeps spawning biomass.</summary>
    public const double ConservationLimit = 0.2;

    private readonly List<(Quantity Quantity, Func<Bc2009Stock, double> Value)> all = [];

    public Bc2009Quantities(Bc2009Layout layout)
    {
        (int years, int last) = (layout.Years, layout.LastYear);
        string b = Invariant($"B{last + 1}"),
            u = Invariant($"U{last}");
        double[] landed = [.. layout.Catches.Select(year => year.Sum())];
        double Rate(Bc2009Stock stock, int t) => landed[t] / stock.VulnerableBiomass[t];

        Status("B0", "t", stock => stock.B0);
        Status("R0", "millions", stock => stock.R0 / 1e6);
        Status("h", "fraction", stock => stock.Steepness);
        Status(b, "t", stock => stock.SpawningBiomass[^1]);
        Status(Invariant($"B{last}/B0"), "ratio", stock => stock.SpawningBiomass[^2] / stock.B0);
        Status(u, "fraction", stock => Rate(stock, years - 1));
        Status("Bmsy", "t", stock => stock.Bmsy);
        Status("Umsy", "fraction", stock => stock.Msy.HarvestRate);
        Status("MSY", "t", stock => stock.B0 * stock.Msy.Yield);
        Status($"{b}/Bmsy", "ratio", stock => stock.SpawningBiomass[^1] / stock.Bmsy);
        Status($"{u}/Umsy", "ratio", stock => Rate(stock, years - 1) / stock.Msy.HarvestRate);
        Probability(Invariant($"{b}>{ConservationLimit}B0"), stock =>
            stock.SpawningBiomass[^1] - ConservationLimit * stock.B0
        );
        Probability($"{b}>Bmsy", stock => stock.SpawningBiomass[^1] - stock.Bmsy);
        Probability($"{u}<Umsy", stock => stock.Msy.HarvestRate - Rate(stock, years - 1));
        Series("spawning_biomass", years + 1, "t", (stock, t) => stock.SpawningBiomass[t]);
        Series("recruitment", years, "millions", (stock, t) => stock.Numbers[t][0] / 1e6);
        Series("vulnerable_biomass", years, "t", (stock, t) => stock.VulnerableBiomass[t]);
        Series("harvest_rate", years, "fraction", Rate);
        Names = [.. all.Select(each => each.Quantity)];

        void Status(string name, string unit, Func<Bc2009Stock, double> value) =>
            all.Add((new(name, QuantityKind.Status, unit), value));

        void Probability(string condition, Func<Bc2009Stock, double> margin) =>
            all.Add(
                (new($"P({condition})", QuantityKind.Probability, "probability"), stock =>
                    QuantityWriter.WhetherPositive(margin(stock))
                )
            );

        void Series(string name, int count, string unit, Func<Bc2009Stock, int, double> value)
        {
            foreach (int t in Enumerable.Range(0, count))
                all.Add(
                    (new(Invariant($"{name}_{layout.FirstYear + t}"), QuantityKind.Series, unit), stock =>
                        value(stock, t)
                    )
                );
        }
    }

    public IReadOnlyList<Quantity> Names { get; }

    public void Derive(Bc2009Stock stock, Span<double> values)
    {
        for (int i = 0; i < all.Count; i++)
            values[i] = all[i].Value(stock);
    }
}
