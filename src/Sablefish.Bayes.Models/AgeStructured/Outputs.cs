using static System.FormattableString;

namespace Sablefish.Bayes.Models;

/// <summary>What is derived from each draw, each under its name and with the way that it is found.</summary>
internal sealed class Outputs
{
    private readonly List<Output> all = [];

    public IReadOnlyList<Output> All => all;

    public IEnumerable<Quantity> Quantities => all.SelectMany(output => output.Quantities);

    /// <summary>A row of the status table that the recorded model computes.</summary>
    public Outputs Recorded(string name, string unit, Func<RecordedModel, Var> value) =>
        Add(new([new(name, QuantityKind.Status, unit)], value, null));

    /// <summary>One that takes a search, or that follows from those before it.</summary>
    public Outputs Derived(string name, string unit, Func<Draw, double> value) =>
        Add(new([new(name, QuantityKind.Status, unit)], null, value));

    /// <summary>Whether a margin is above 0, named like <c>P(B2022&gt;Bmsy)</c>.</summary>
    public Outputs Probability(string condition, Func<Draw, double> margin) =>
        Add(
            new([new($"P({condition})", QuantityKind.Probability, "probability")], null, draw =>
                QuantityWriter.WhetherPositive(margin(draw))
            )
        );

    /// <summary>A value for each year from the first, named like <c>spawning_biomass_2016</c>. Any later ones that are recorded are left out.</summary>
    public Outputs Series(
        string name,
        string unit,
        int firstYear,
        int lastYear,
        Func<RecordedModel, Var> values
    )
    {
        int count = lastYear - firstYear + 1;
        Quantity[] years =
        [
            .. Enumerable
                .Range(firstYear, count)
                .Select(year => new Quantity(Invariant($"{name}_{year}"), QuantityKind.Series, unit)),
        ];
        return Add(new(years, objective => values(objective)[..count], null));
    }

    /// <summary>Bmsy, Umsy and MSY, and the stock's biomass and harvest rate against them. Those two must have been added.</summary>
    public Outputs AgainstMsy(string biomass, string harvestRate, string unit) =>
        Derived("Bmsy", unit, draw => draw.Msy.SpawningBiomass)
            .Derived("Umsy", "fraction", draw => draw.Msy.HarvestRate)
            .Derived("MSY", unit, draw => draw.Msy.Yield)
            .Derived($"{biomass}/Bmsy", "ratio", draw => draw[biomass] / draw["Bmsy"])
            .Derived($"{harvestRate}/Umsy", "ratio", draw => draw[harvestRate] / draw["Umsy"]);

    private Outputs Add(Output output)
    {
        all.Add(output);
        return this;
    }
}

/// <summary>Some columns of the draws, with either the array that holds them or the function that gives the one.</summary>
internal sealed record Output(
    IReadOnlyList<Quantity> Quantities,
    Func<RecordedModel, Var>? Recorded,
    Func<Draw, double>? Derived
);
