using static System.FormattableString;

namespace Sablefish.Bayes.Models;

/// <summary>A quantity that is a function of some of a model's own.</summary>
internal sealed record Formula(Quantity Quantity, string[] Inputs, Func<double[], double> Compute);

/// <summary>The stock's status in any one year, so that models with different last years can be compared.</summary>
internal static class StatusInYear
{
    /// <summary>The series that status is read from.</summary>
    public const string Biomass = "spawning_biomass",
        HarvestRate = "harvest_rate";

    /// <summary>The limit reference point, as a share of Bmsy.</summary>
    public const double LimitReference = 0.4;

    /// <summary>Those that the model has the quantities for, with the year written as <paramref name="label"/>.</summary>
    public static IEnumerable<Formula> Of(IStockModel model, int year, string label)
    {
        string b = Invariant($"{Biomass}_{year}"),
            u = Invariant($"{HarvestRate}_{year}");
        Dictionary<string, string> units = model.Quantities.ToDictionary(
            quantity => quantity.Name,
            quantity => quantity.Unit
        );
        Formula Copy(string name, string of) =>
            new(new(name, QuantityKind.Status, units.GetValueOrDefault(of, "")), [of], x => x[0]);
        static Formula Ratio(string name, params string[] of) =>
            new(new(name, QuantityKind.Status, "ratio"), of, x => x[0] / x[1]);
        static Formula Exceeds(string condition, double multiple, params string[] of) =>
            new(new($"P({condition})", QuantityKind.Probability, "probability"), of, x =>
                QuantityWriter.WhetherPositive(x[0] - multiple * x[1])
            );

        Formula[] all =
        [
            Copy($"B{label}", b),
            Copy($"U{label}", u),
            Ratio($"B{label}/B0", b, "B0"),
            Ratio($"B{label}/Bmsy", b, "Bmsy"),
            Ratio($"U{label}/Umsy", u, "Umsy"),
            Exceeds($"B{label}>LRP", LimitReference, b, "Bmsy"),
            Exceeds($"B{label}>Bmsy", 1, b, "Bmsy"),
            Exceeds($"U{label}<Umsy", 1, "Umsy", u),
        ];
        return all.Where(formula => formula.Inputs.All(units.ContainsKey));
    }
}
