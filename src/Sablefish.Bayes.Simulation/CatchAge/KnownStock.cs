using Sablefish.Bayes.Models;

namespace Sablefish.Bayes.Simulation.CatchAge;

/// <summary>What the catch-at-age model takes from the operating model as known: its year of one sex, in which every fleet takes a pulse.</summary>
internal sealed class KnownStock
{
    private readonly RateValues rates;
    private readonly Lazy<YearTapes> year;

    /// <param name="model">The operating model.</param>
    /// <param name="rates">At any point, since its recruitment curve is not used.</param>
    /// <param name="maxHarvest">Of its pulse.</param>
    public KnownStock(AgeStructuredModel model, RateValues rates, double maxHarvest)
    {
        this.rates = rates;
        year = new(() => new(model.Objective));
        MaxHarvest = maxHarvest;
        Ages = rates.M.Length;
        Fleets = [.. model.Parts.Fleets.Select(fleet => fleet.Name)];
        double[][] ByFleet(string name) => [.. rates[name].Chunk(Ages)];
        Selectivity = ByFleet(nameof(YearRates.Selectivity));
        Landed = ByFleet(nameof(YearRates.Landed));
        Deaths = ByFleet(nameof(YearRates.Deaths));
        double[] weight = rates[nameof(YearRates.StockWeight)];
        VulnerableWeight =
        [
            .. Selectivity.Select(selected => selected.Zip(weight, (s, w) => s * w).ToArray()),
        ];
        Exploitable = rates[nameof(YearRates.Exploitable)];
        M = rates.M[0];

        IEnumerable<Parameter> needed = model.Parts.Biology.Parameters.Concat(
            model.Parts.Fleets.SelectMany(fleet => fleet.Parameters)
        );
        string? estimated = needed
            .FirstOrDefault(parameter => parameter.Columns.Any(model.Parameters.IsFree))
            ?.Name;
        bool changes = model.Objective.History.Rates.In(0) != model.Objective.LastRates;
        WhyUnknown =
            estimated is not null ? $"this model estimates {estimated}"
            : changes ? "this model's change over the years"
            : null;
    }

    /// <summary>Null if mortality and selectivity are indeed known, and the same in every year.</summary>
    public string? WhyUnknown { get; }

    public string[] Fleets { get; }

    public int Ages { get; }

    public double M { get; }

    public double MaxHarvest { get; }

    /// <summary>By age: the reference fleet's vulnerable biomass for each fish.</summary>
    public double[] Exploitable { get; }

    /// <summary>By fleet and age, like the three that follow.</summary>
    public double[][] Selectivity { get; }

    public double[][] VulnerableWeight { get; }

    /// <summary>A fleet's F is its landings over the sum of the numbers times these.</summary>
    public double[][] Landed { get; }

    /// <summary>The share of each age that a fleet takes at an F of 1.</summary>
    public double[][] Deaths { get; }

    /// <summary>For one thread.</summary>
    public YearStep CreateStep()
    {
        YearStep step = new(year.Value);
        step.SetRates(rates);
        return step;
    }
}
