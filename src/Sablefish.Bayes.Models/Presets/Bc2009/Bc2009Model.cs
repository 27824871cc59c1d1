using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Models.Bc2009;

/// <summary>The one-sex, age-structured operating model of Cox, Kronlund and Wyeth (2009), bound to its data.</summary>
internal sealed class Bc2009Model : IStockModel
{
    private readonly ObjectiveTapes<Bc2009Objective> tapes;
    private readonly Bc2009Quantities quantities;

    public Bc2009Model(Bc2009Settings settings, FisheryData data)
    {
        Layout = new(settings, data);
        quantities = new(Layout);
        tapes = new(Layout.Parameters, point => new(Layout, point));
    }

    public Bc2009Layout Layout { get; }

    public int FirstYear => Layout.FirstYear;

    public int LastYear => Layout.LastYear;

    public IReadOnlyList<string> ParameterNames => Layout.Parameters.Names;

    public IReadOnlyList<Quantity> Quantities => quantities.Names;

    public SamplingTarget Target(string name) =>
        tapes.Target(name, Quantities, CreateDerivation) with
        {
            Coordinates = _ => LogitPowers(),
            CreateSearchDensity = () =>
                new RecordedDensity(Tape.ForGradient(tapes.Objective.Point, -tapes.Objective.WithoutBounds)),
        };

    public Func<double[], ObjectiveParts> CreateObjectiveParts() => tapes.CreateParts();

    public IStockDescription Describe() => new Bc2009Description(Layout, tapes.Objective);

    /// <summary>For one thread.</summary>
    public Bc2009StockReader CreateStockReader() => new(Layout, tapes.Objective);

    public string? FaultOfMode(double[] mode)
    {
        Bc2009Stock stock = CreateStockReader().Read(mode);
        if (!stock.BearsCatch)
            return "the best fit is a stock too small to have given its catches. Check their units, and any value at which B0 is held.";
        foreach ((string name, double value) in ParameterNames.Zip(mode))
        {
            if (value is not (<= 0 or >= Bc2009Layout.HighestPower) || !Layout.EstimatedPowers.Contains(name))
                continue;
            return FormattableString.Invariant(
                    $"{name} is {value:G3} at the best fit, outside 0 to {Bc2009Layout.HighestPower}: "
                ) + "that index does not follow the stock. Give its power a value.";
        }
        return double.IsNaN(stock.Msy.HarvestRate)
            ? FormattableString.Invariant(
                $"there is no MSY: at a steepness of {stock.Steepness:G3}, yield still rises when max_harvest, {Layout.Settings.MaxHarvest}, "
            )
                + "of some age is taken each year. Raise max_harvest, or check the selectivities against growth and maturity."
            : null;
    }

    private DeriveQuantities CreateDerivation()
    {
        Bc2009StockReader reader = CreateStockReader();
        return (point, values) => quantities.Derive(reader.Read(point), values);
    }

    // On its logit, a power never meets its bounds.
    private SamplingCoordinates LogitPowers()
    {
        string[] powers = [.. Layout.EstimatedPowers];
        Var Replace(Var point, Var values) =>
            point * ParameterNames.Select(name => powers.Contains(name) ? 0.0 : 1).ToArray()
            + values.Arrange(1, point.Columns, (_, i) =>
                Array.IndexOf(powers, ParameterNames[i]) is >= 0 and int place ? place : null
            );

        (Var, Var) ToParameters(Var point)
        {
            if (powers.Length == 0)
                return (point, 0);
            (Var values, Var logJacobians) = Bounded.Between(
                0,
                Bc2009Layout.HighestPower,
                Layout.Parameters.Read(point, powers)
            );
            return (Replace(point, values), Sum(logJacobians));
        }

        Var FromParameters(Var point) =>
            powers.Length == 0
                ? point
                : Replace(point, -Log(Bc2009Layout.HighestPower / Layout.Parameters.Read(point, powers) - 1));

        return SamplingCoordinates.Record(ParameterNames.Count, ToParameters, FromParameters, point =>
            -new Bc2009Objective(Layout, point).Value
        );
    }
}
