using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Regional;
using static System.FormattableString;

namespace Sablefish.Bayes.Simulation.Spatial;

/// <summary>An index that goes on every year: its place in the procedure's data, its fleet, and the sd of its logarithm.</summary>
internal sealed record FutureSurvey(string Name, int Place, int Fleet, double Sd);

/// <summary>The spatial model as the truth of a simulation.</summary>
internal sealed class SpatialOperatingModel : IOperatingModel
{
    private readonly SpatialModel model;
    private readonly Lazy<LengthAverages> averages;

    public SpatialOperatingModel(SpatialModel model, SpatialFuture future, int years)
    {
        (this.model, Future, Years, History) = (model, future, years, SpatialProcedureData.Of(model.Layout));
        SpatialData data = Layout.Data;
        averages = new(() => new(Layout));
        Scopes = MetricScope.AllOf(History);
        SettledCatches = data.LastCatchYear > Layout.LastYear ? data.Catches[Layout.Years] : null;
        SettledLimits = SettledCatches is null ? [] : [SpatialProcedureData.ByRegion(data, SettledCatches)];
        Surveys =
        [
            .. AreaRecords
                .RunningIndices(History)
                .Select(g => new FutureSurvey(
                    History.IndexNames[g],
                    g,
                    Layout.IndexFleets[g],
                    (future.SurveyAddedSd ?? Layout.Settings.IndexAddedSd)
                        + Layout.Indices.Last(index => index.Fleet == Layout.IndexFleets[g]).SdLog
                )),
        ];

        string[] fisheries = [.. data.Fleets.Take(data.Fisheries).Select(fleet => fleet.Name)];
        string[] ofScope =
        [
            ClosedLoop.SpawningBiomass,
            MetricScope.Depletion,
            MetricScope.Numbers,
            MetricScope.MeanLength,
        ];
        SeriesNames =
        [
            .. Scopes.SelectMany(scope => ofScope.Select(scope.Series)),
            .. Scopes.Where(scope => !scope.IsStock).Select(scope => scope.Series(ClosedLoop.Landings)),
            .. Scopes.Where(scope => scope.IsStock).Select(scope => scope.Series("recruits_thousands")),
            "capped",
            .. fisheries.Select(name => $"F_{name}"),
            .. fisheries.Select(name => $"landings_{name}_t"),
            .. Surveys.Select(survey => $"index_{survey.Name}"),
        ];
        string[] ofStock = ["R0_thousands", "h", "M", "sigma_R"];
        ConstantNames =
        [
            .. Scopes.Select(scope => scope.Series(MetricScope.Unfished)),
            .. ofStock.SelectMany(name =>
                Scopes.Where(scope => scope.IsStock).Select(scope => scope.Series(name))
            ),
            .. Surveys.SelectMany(survey => (string[])[$"q_{survey.Name}", $"sd_{survey.Name}"]),
        ];
        if (Fault() is { } fault)
            throw new InvalidModelException(fault);
    }

    public ProcedureData History { get; }

    public IReadOnlyList<double[]> SettledLimits { get; }

    public IReadOnlyList<string> SeriesNames { get; }

    public IReadOnlyList<string> ConstantNames { get; }

    public SpatialLayout Layout => model.Layout;

    public SpatialFuture Future { get; }

    public int Years { get; }

    public MetricScope[] Scopes { get; }

    public FutureSurvey[] Surveys { get; }

    /// <summary>By fishery, in the year after the last that is fitted. Null if the data end before it.</summary>
    public double[]? SettledCatches { get; }

    public Func<double[], ReplicateNoise, IPopulation> CreateConditioner()
    {
        Func<double[], SpatialProjection> project = CreateProjector();
        return (point, noise) => new SpatialPopulation(this, project(point), noise);
    }

    /// <summary>
    /// Makes a function, for one thread, that gives a point's stock at the end of its history. Each call ends the last one's.
    /// </summary>
    public Func<double[], SpatialProjection> CreateProjector()
    {
        (Func<double[], SpatialDraw> read, SpatialStep step) = (
            model.CreateDrawReader(),
            model.CreateStep(Future.HybridSteps, projecting: true)
        );
        return point =>
            new(Layout, read(point), step, Future.Growth == GrowthScheme.Carried ? averages.Value : null);
    }

    public IReadOnlyList<(string Name, Array Values)> States(IReadOnlyList<double[]> points)
    {
        (SpatialData data, SpatialBiology biology) = (Layout.Data, Layout.Biology);
        var states = points
            .Select(CreateProjector())
            .Select(stock => (stock.Draw.M, Numbers: stock.Numbers.ToArray(), stock.Sizes, stock.Selectivity))
            .ToArray();
        T[] Each<T>(Func<int, int, T> value) =>
            [
                .. Enumerable
                    .Range(0, states.Length)
                    .SelectMany(_ => Enumerable.Range(0, biology.Cells), value),
            ];
        Area AreaOf(int cell) => data.Areas[SpatialBiology.AreaOf(cell / biology.Ages)];
        return
        [
            ("area", Each((_, cell) => AreaOf(cell).Name)),
            (
                "sex",
                Each((_, cell) => SpatialBiology.SexOf(cell / biology.Ages) == Sex.Female ? "female" : "male")
            ),
            ("age", Each((_, cell) => cell % biology.Ages)),
            ("numbers_thousands", Each((i, cell) => states[i].Numbers[cell])),
            ("M", Each((i, cell) => states[i].M[AreaOf(cell).Stock])),
            ("length_cm", Each((i, cell) => states[i].Sizes.Length[cell])),
            ("weight_kg", Each((i, cell) => states[i].Sizes.Weight[cell])),
            ("mid_year_weight_kg", Each((i, cell) => states[i].Sizes.MidWeight[cell])),
            ("maturity", Each((_, cell) => biology.Maturity[cell])),
            .. Enumerable
                .Range(0, data.Fisheries)
                .Concat(Surveys.Select(survey => survey.Fleet))
                .Distinct()
                .Select(f =>
                    (
                        $"selectivity_{data.Fleets[f].Name}",
                        (Array)Each((i, cell) => states[i].Selectivity[f][cell])
                    )
                ),
        ];
    }

    public LostYield? LostYield(IReadOnlyList<double[]> points) => null;

    private string? Fault()
    {
        (int first, int last) = Future.DrawYearsOf(Layout);
        if (
            Future.Recruitment == FutureRecruitment.FromDraw
            && (first < Layout.FirstYear || last > Layout.LastYear)
        )
            return Invariant(
                $"draw_years, {first}-{last}, must lie within the fitted years, {Layout.FirstYear}-{Layout.LastYear}."
            );
        if (Surveys.FirstOrDefault(survey => survey.Sd == 0) is { } exact)
            return $"the future values of '{exact.Name}' would have no error. Raise survey_added_sd.";
        return SeriesNames.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? $"the names of the stocks, regions and fleets give two series the name '{twice}'. Rename one; no region may be called 'all'."
            : null;
    }
}
