using static System.FormattableString;

namespace Sablefish.Bayes.Models.Bc;

/// <summary>The status table's quantities and the yearly series at a point, for one thread.</summary>
internal sealed class BcQuantities
{
    public const double LimitReference = 0.4,
        UpperReference = 0.8;

    private readonly TapePlayer player;
    private readonly BcEquilibrium equilibrium;
    private readonly Memory<double> point;
    private readonly Memory<double>[] rates,
        leading,
        series;

    public BcQuantities(BcLayout layout, BcObjective model)
    {
        BcHistory history = model.History;
        Var[] scalars = [model.Rates.B0, model.Rates.R0, model.Rates.Steepness, .. model.Parameters.M];
        Var[] yearly =
        [
            history.SpawningBiomass[..],
            history.Recruitment[..],
            history.LegalBiomass[..],
            history.HarvestRate[..],
        ];
        player = Tape.ForValues([model.Point], [.. model.Rates.All, .. scalars, .. yearly]).CreatePlayer();
        (point, rates, leading, series) = (
            player.Row(model.Point),
            player.Rows(model.Rates.All),
            player.Rows(scalars),
            player.Rows(yearly)
        );
        equilibrium = new(layout);
    }

    /// <summary>In the order that <see cref="Derive"/> fills them.</summary>
    public static Quantity[] Describe(BcLayout layout)
    {
        (int first, int last) = (layout.Observed.FirstYear, layout.Observed.LastYear);
        string b = Invariant($"B{last + 1}"),
            u = Invariant($"U{last}");
        static Quantity Status(string name, string unit) => new(name, QuantityKind.Status, unit);
        static Quantity Probability(string condition) =>
            new($"P({condition})", QuantityKind.Probability, "probability");
        IEnumerable<Quantity> Series(string name, int to, string unit) =>
            Enumerable
                .Range(first, to - first + 1)
                .Select(year => new Quantity(Invariant($"{name}_{year}"), QuantityKind.Series, unit));

        return
        [
            Status("B0", "kt"),
            Status("R0", "millions"),
            Status("h", "fraction"),
            .. layout.Settings.Sexes.Select(sex => Status(BcLayout.Mortality(sex.Sex), "per year")),
            Status(b, "kt"),
            Status(u, "fraction"),
            Status("Bmsy", "kt"),
            Status("Umsy", "fraction"),
            Status("MSY", "kt"),
            Status($"{b}/Bmsy", "ratio"),
            Status($"{u}/Umsy", "ratio"),
            Probability(Invariant($"{b}>{LimitReference}Bmsy")),
            Probability(Invariant($"{b}>{UpperReference}Bmsy")),
            Probability($"{b}>Bmsy"),
            Probability($"{u}<Umsy"),
            .. Series("spawning_biomass", last + 1, "kt"),
            .. Series("recruitment", last + 1, "millions"),
            .. Series("legal_biomass", last, "kt"),
            .. Series("harvest_rate", last, "fraction"),
        ];
    }

    public void Derive(ReadOnlySpan<double> position, Span<double> quantities)
    {
        position.CopyTo(point.Span);
        player.Forward();
        equilibrium.SetRates(rates);
        (double msy, double bmsy, double umsy, _) = equilibrium.MaximumYield();
        double b = series[0].Span[^1],
            u = series[^1].Span[^1];

        QuantityWriter output = new(quantities);
        foreach (Memory<double> value in leading)
            output.Add(value.Span);
        output.Add(b, u, bmsy, umsy, msy, b / bmsy, u / umsy);
        output.AddWhetherPositive(b - LimitReference * bmsy, b - UpperReference * bmsy, b - bmsy, umsy - u);
        foreach (Memory<double> values in series)
            output.Add(values.Span);
    }
}
