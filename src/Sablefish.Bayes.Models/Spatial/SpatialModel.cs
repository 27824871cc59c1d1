using System.Collections.Concurrent;
using Sablefish.Bayes.Models.States;
using Sablefish.Bayes.Sampling;
using static System.FormattableString;

namespace Sablefish.Bayes.Models.Spatial;

/// <summary>
/// An age-structured model of areas that fish move among, nested in stocks and in management regions, bound to its data. It is after
/// Kapur et al. (2020, 2024), and does not reproduce their fit.
/// </summary>
internal sealed class SpatialModel : IStockModel, IHasStateTables
{
    // Half the default sd of a catch.
    private const double MostCatchMissed = 0.005;

    private readonly ObjectiveTapes<SpatialObjective> tapes;
    private readonly SpatialQuantities quantities;
    private readonly Lazy<SpatialDrawReader> reader;
    private readonly Lazy<SpatialEquilibria.Recording> equilibria;
    private readonly ConcurrentDictionary<HybridRule, Lazy<SpatialStep.Recording>> steps = new();

    public SpatialModel(SpatialSettings settings, SpatialData data)
    {
        Layout = new(settings, data);
        (tapes, quantities) = (new(Layout.Parameters, point => new(Layout, point)), new(Layout));
        (reader, equilibria) = (new(() => new(Layout, Objective)), new(() => new(Layout)));
    }

    public SpatialLayout Layout { get; }

    /// <summary>The recorded equations, from which a tape can be made for any of their arrays.</summary>
    public SpatialObjective Objective => tapes.Objective;

    public int FirstYear => Layout.FirstYear;

    public int LastYear => Layout.LastYear;

    public IReadOnlyList<string> ParameterNames => Layout.Parameters.Names;

    public IReadOnlyList<Quantity> Quantities => quantities.All;

    public SamplingTarget Target(string name) =>
        tapes.Target(name, Quantities, CreateDerivation) with
        {
            Coordinates = mode => new SpatialCoordinates(Layout, Objective).Around(mode),
            FirstStages = [SamplingTarget.FreeClimb, .. AllButScale()],
            // The cap on F is a wall, and beyond it the density is finite but too rough to climb out of.
            HasWalls = true,
            IsTrap = point =>
                !(CreateDrawReader()(point).F.Max(year => year.Max()) < Layout.Settings.MaxF / 2),
        };

    public Func<double[], ObjectiveParts> CreateObjectiveParts() => tapes.CreateParts();

    public IStockDescription Describe() => new SpatialDescription(Layout, Objective);

    public IReadOnlyList<StateTable> StateTables() => new SpatialState(Layout, Objective).Tables();

    public IGenerativeModel Generative(int years) => new SpatialGenerativeModel(Layout, years);

    public string? FaultOfMode(double[] mode)
    {
        SpatialDraw draw = CreateDrawReader()(mode);
        SpatialSettings settings = Layout.Settings;
        (int Year, int Fishery)[] catches =
        [
            .. from t in Enumerable.Range(0, Layout.Years)
            from fishery in Enumerable.Range(0, Layout.Data.Fisheries)
            where Layout.Data.Catches[t][fishery] > 0
            select (t, fishery),
        ];
        if (catches.Length == 0)
            return null;
        double F((int Year, int Fishery) at) => draw.F[at.Year][at.Fishery];
        double Miss((int Year, int Fishery) at) =>
            Math.Abs(draw.Catches[at.Year][at.Fishery] / Layout.Data.Catches[at.Year][at.Fishery] - 1);
        string Catch((int Year, int Fishery) at) =>
            Invariant($"the catch of {Layout.Data.Fleets[at.Fishery].Name} in {FirstYear + at.Year}");

        (int Year, int Fishery) heaviest = catches.MaxBy(F);
        if (F(heaviest) > 0.99 * settings.MaxF)
            return $"At the mode the stock cannot supply {Catch(heaviest)}. Check the catch's unit, and s0_guess_t.";
        // The likelihood of the catch holds F below the cap, and so holds the biomass up against the other data.
        if (F(heaviest) > HybridFishing.HighestTrueF(settings.MaxF))
            return Invariant(
                    $"At the mode {Catch(heaviest)} needs an F of {F(heaviest):G3}, where max_F = {settings.MaxF} begins to hold it. "
                ) + "Raise max_F and hybrid_steps, or check the catch's unit.";

        (int Year, int Fishery) worst = catches.MaxBy(Miss);
        return Miss(worst) > MostCatchMissed
            ? Invariant(
                $"At the mode the F that was found misses {Catch(worst)} by {100 * Miss(worst):G2}%. Raise hybrid_steps."
            )
            : null;
    }

    /// <summary>For one thread, as are the equilibria and the step.</summary>
    public Func<double[], SpatialDraw> CreateDrawReader() => reader.Value.Create();

    public SpatialEquilibria CreateEquilibria() => new(equilibria.Value);

    /// <param name="hybridSteps">How many times F is tuned.</param>
    /// <param name="projecting">Whether F is cut off sharply at its cap, so that no catch limit is overshot.</param>
    public SpatialStep CreateStep(int hybridSteps, bool projecting) =>
        new(
            steps
                .GetOrAdd(new(hybridSteps, Layout.Settings.MaxF, projecting), rule =>
                    new(() => new(Layout, rule))
                )
                .Value
        );

    private DeriveQuantities CreateDerivation()
    {
        (Func<double[], SpatialDraw> read, SpatialEquilibria own) = (CreateDrawReader(), CreateEquilibria());
        return (position, values) => quantities.Derive(read(position.ToArray()), own, values);
    }

    /// <summary>
    /// A free climb often explains a poor start by a vast stock that fishing has hardly touched, and stays there. With the scale held
    /// at the priors' centres until the year classes fit, it also finds the small, depleted stock, which may be far more likely.
    /// </summary>
    private IEnumerable<string[]> AllButScale()
    {
        string[] r0 = [.. Layout.Declared.R0.Select(each => each.Column)];
        string[] q = [.. Layout.IndexFleets.Select(fleet => Layout.Declared.Q[fleet].Column)];
        string[][] held = [r0, q, [.. r0, .. q]];
        return held.Select(names => ParameterNames.Except(names).ToArray())
            .Where(moved => moved.Length < ParameterNames.Count);
    }
}
