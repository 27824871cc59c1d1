using Sablefish.Bayes.Models;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>The closed loop of a family of age-structured models, with that family's defaults.</summary>
/// <param name="StockOf">One of its models, as the loop takes it.</param>
internal sealed record AgeStructuredLoop(Func<ConfiguredModel, LoopStock> StockOf)
{
    /// <summary>See <see cref="Future.ProxySpr"/>.</summary>
    public double? ProxySpr { get; init; }

    /// <summary>The least viable catch of the paper's own fishery.</summary>
    public double? ViableTonnes { get; init; }

    /// <summary>The kinds of <c>assessment</c> that only this family has.</summary>
    public IReadOnlyList<AssessmentKind> OwnAssessments { get; init; } = [PosteriorKeys.Kind];

    /// <param name="years">The length of the projection for the paper's stock. Any other takes it from its fit.</param>
    public LoopDefinition Definition(int years) =>
        new(years, Read)
        {
            DerivesYears = true,
            HasSamples = true,
            OwnAssessments = [RefitKeys.Kind, .. OwnAssessments],
            FutureKeys = FutureKeys.With(ProxySpr),
            ObjectiveKeys = ObjectiveKeys.With(ViableTonnes),
        };

    private AgeStructuredSimulation Read(ConfigReader simulation, ConfigReader objectives, StockKeys stock)
    {
        Future future = FutureKeys.Read(simulation, ProxySpr);
        stock.Withhold(simulation, FutureKeys.MaxF);
        FisheryObjectives judged = ObjectiveKeys.Read(objectives, stock.IsSablefish ? ViableTonnes : null);
        return new(StockOf, future, simulation.OriginOf(null), judged, objectives.OriginOf(null))
        {
            TargetAwaitsFit = stock.Withhold(objectives, ObjectiveKeys.TargetYear),
        };
    }
}

/// <summary>A config's <c>[simulation]</c> and <c>[objectives]</c> for such a family. The origins place faults that only the data can show.</summary>
internal sealed class AgeStructuredSimulation(
    Func<ConfiguredModel, LoopStock> stockOf,
    Future future,
    Origin futureOrigin,
    FisheryObjectives objectives,
    Origin objectivesOrigin
) : ISimulationFamily
{
    public bool TargetAwaitsFit { get; init; }

    /// <inheritdoc cref="Future.ProxySpr"/>
    public double? ProxySpr => future.ProxySpr;

    public LoopStock StockOf(ConfiguredModel model) => stockOf(model);

    public string DerivedKeys(IReadOnlyList<FittedMode> fits, int leastYears)
    {
        FittedStock AtMode(FittedMode fit) => stockOf(fit.Model).Model.CreateStockReader().Read(fit.Mode);

        FittedMode main = fits.MaxBy(fit => fit.Weight)!;
        double generation = Horizon.Generation(stockOf(main.Model), AtMode(main));
        int horizon = (int)Math.Min(Math.Round(2 * generation), Limits.Years - 1);
        int first = main.Model.Model.LastYear + 1;
        int target = TargetAwaitsFit ? first + horizon : objectives.TargetYearFrom(first);
        int[] needed =
        [
            horizon + 1,
            target - first + 1,
            objectives.DeclineYears,
            objectives.CatchYears,
            leastYears,
        ];
        return FormattableString.Invariant(
            $"""
            simulation.years = {Math.Min(needed.Max(), Limits.Years)}
            simulation.max_F = {Horizon.MaxF(fits.Select(AtMode))}
            objectives.target_year = {target}
            """
        );
    }

    public ProcedureData History(ConfiguredModel model) => stockOf(model).History();

    public IOperatingModel OperatingModel(ConfiguredModel model, int years)
    {
        try
        {
            return new AgeStructuredOperatingModel(stockOf(model), future, years);
        }
        catch (InvalidModelException error)
        {
            throw futureOrigin.Error($"simulation of {Spelling.Quote(model.Name)}: {error.Message}");
        }
    }

    public Scorecard Scorecard(TrajectoryLayout layout, ProcedureData history) =>
        objectives.FaultWith(layout.FirstYear, layout.Years) is { } fault
            ? throw objectivesOrigin.Error($"objectives: {fault}.")
            : objectives.Scorecard(layout, history.Landings(0)[^1]).With(Counts.OfCaps(layout));
}
