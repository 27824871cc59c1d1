using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Simulation.Loop;

namespace Sablefish.Bayes.Simulation.Bc;

/// <summary>The BC model as the truth of a simulation. The model works in kilotonnes, and the loop in tonnes.</summary>
internal sealed class BcOperatingModel : IOperatingModel
{
    public const double TonnesPerKt = 1000;

    private readonly BcModel model;
    private readonly BcModel regulated;

    public BcOperatingModel(BcModel model, ProcedureData history, BcFuture future, int years)
    {
        (this.model, History, Future, Years) = (model, history, future, years);
        regulated = future.Regulations.Apply(model);
        Shares = Layout.Observed.Shares();
        if (future.Departures.FaultWith(model.LastYear, years, Layout.Settings.Ages) is { } fault)
            throw new InvalidModelException($"{fault}.");

        List<string> fleets = [.. Layout.Settings.Fleets.Select(fleet => fleet.Name)];
        Surveys =
        [
            .. (future.Surveys ?? LatestIndices(history)).Select(name =>
                history.IndexNames.Contains(name)
                    ? (name, fleets.IndexOf(name), history.PlaceOfIndex(name))
                    : throw new InvalidModelException(
                        $"the survey '{name}' has no index in the data, which have: {string.Join(", ", history.IndexNames)}."
                    )
            ),
        ];

        string[] names = [.. Layout.Observed.Fisheries.Select(fishery => fishery.Fleet.Name)];
        SeriesNames =
        [
            ClosedLoop.SpawningBiomass,
            "legal_biomass_t",
            "recruits_millions",
            ClosedLoop.Landings,
            "harvest_rate",
            "capped",
            .. names.SelectMany(name => (string[])[$"F_{name}", $"landings_{name}_t", $"releases_{name}_t"]),
            .. Surveys.Select(survey => $"index_{survey.Name}"),
        ];
        ConstantNames =
        [
            "B0_t",
            "R0_millions",
            "h",
            "sigma_R",
            "Bmsy_t",
            "Umsy",
            "MSY_t",
            "last_spawning_biomass_t",
            .. names.SelectMany(name => (string[])[$"share_{name}", $"release_mortality_{name}"]),
            .. Surveys.SelectMany(survey =>
                (string[])[$"q_{survey.Name}", $"sd_{survey.Name}", $"timing_{survey.Name}"]
            ),
        ];
    }

    public ProcedureData History { get; }

    public IReadOnlyList<string> SeriesNames { get; }

    public IReadOnlyList<string> ConstantNames { get; }

    /// <summary>As the projection has it, which may be with other regulations than the fit.</summary>
    public BcLayout Layout => regulated.Layout;

    public BcFuture Future { get; }

    public int Years { get; }

    /// <summary>Of the limit, by fishery.</summary>
    public double[] Shares { get; }

    /// <summary>The indices that go on, each with its place among the model's fleets and among the procedure's indices.</summary>
    public (string Name, int Fleet, int Index)[] Surveys { get; }

    public Func<double[], ReplicateNoise, IPopulation> CreateConditioner()
    {
        Func<double[], FittedStock> read = CreateReader();
        YearStep projection = new(regulated.Objective);
        return (point, noise) =>
            read(point) is { Msy.SpawningBiomass: > 0 } stock
                ? new BcPopulation(this, stock, projection, noise)
                : throw new InvalidModelException(
                    FormattableString.Invariant(
                        $"The draw of replicate {noise.Replicate + 1} has no Bmsy to judge procedures by."
                    )
                );
    }

    /// <summary>In the order of <see cref="ConstantNames"/>.</summary>
    public double[] ConstantsOf(FittedStock stock) =>
        [
            TonnesPerKt * stock.Rates.B0,
            stock.Rates.R0,
            stock.Rates.Steepness,
            SigmaR(stock),
            TonnesPerKt * stock.Msy.SpawningBiomass,
            stock.Msy.HarvestRate,
            TonnesPerKt * stock.Msy.Yield,
            TonnesPerKt * stock.SpawningBiomass[^2],
            .. Layout.Observed.Fisheries.SelectMany(
                (fishery, g) => (double[])[Shares[g], fishery.Fleet.ReleaseMortality]
            ),
            .. Surveys.SelectMany(survey =>
                (double[])
                    [
                        stock.Indices[survey.Name].Catchability / TonnesPerKt,
                        SurveySd(stock, survey.Name),
                        Layout.Settings.Fleets[survey.Fleet].Timing,
                    ]
            ),
        ];

    public double SurveySd(FittedStock stock, string fleet) => Future.SurveySd ?? stock.Indices[fleet].Sd;

    public double SigmaR(FittedStock stock) => Future.SigmaR ?? stock.SigmaR;

    public IReadOnlyList<(string Name, Array Values)> States(IReadOnlyList<double[]> points)
    {
        FittedStock[] stocks = [.. points.Select(CreateReader())];
        (BcSettings settings, BcBiology biology) = (Layout.Settings, Layout.Biology);
        T[] Each<T>(Func<FittedStock, int, T> value) =>
            [.. stocks.SelectMany(_ => Enumerable.Range(0, biology.Cohorts.Cells), value)];
        return
        [
            (
                "sex",
                Each((_, cell) => settings.Sexes[cell / settings.Ages].Sex.ToString().ToLowerInvariant())
            ),
            ("age", Each((_, cell) => cell % settings.Ages + 1)),
            ("numbers_millions", Each((stock, cell) => stock.FinalNumbers[cell])),
            ("M", Each((stock, cell) => stock.Rates.M[cell])),
            ("length_cm", Each((_, cell) => biology.MeanLength[cell])),
            ("weight_kg", Each((_, cell) => biology.Weight[cell])),
            ("maturity", Each((_, cell) => biology.Maturity[cell])),
            ("retained", Each((_, cell) => biology.Retained[cell])),
            .. settings.Fleets.Select(
                (fleet, g) =>
                    (
                        $"selectivity_{fleet.Name}",
                        (Array)Each((stock, cell) => stock.Rates.Selectivity(g)[cell])
                    )
            ),
        ];
    }

    public LostYield LostYield(IReadOnlyList<double[]> points)
    {
        LostLandings lost = new(model.Objective);
        double[] Tonnes(double[] point) => [.. lost.At(point).Select(kilotonnes => TonnesPerKt * kilotonnes)];
        return new(
            [.. points.Select(Tonnes)],
            Math.Clamp(Future.LostYieldFrom ?? model.FirstYear, model.FirstYear, model.LastYear)
        );
    }

    private static IEnumerable<string> LatestIndices(ProcedureData history) =>
        history
            .IndexNames.GroupBy(name => Array.FindLastIndex(history.Index(name).ToArray(), double.IsFinite))
            .OrderBy(group => group.Key)
            .TakeLast(1)
            .SelectMany(names => names);

    /// <summary>Makes a function, for one thread, that gives the stock of a parameter point as the projection starts from it.</summary>
    private Func<double[], FittedStock> CreateReader()
    {
        StockReader reader = model.CreateStockReader();
        StockReader projected = regulated == model ? reader : regulated.CreateStockReader();
        return point =>
        {
            FittedStock fitted = reader.Read(point);
            FittedStock stock =
                projected == reader ? fitted : fitted with { Rates = projected.Read(point).Rates };
            stock = Future.Departures.Apply(stock, model.LastYear, Layout.Settings.Ages);
            return Future.ProjectedReferencePoints
                ? stock with
                {
                    Msy = projected.MsyUnder(stock.Rates),
                }
                : stock;
        };
    }
}
