using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc2009;
using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Simulation.CatchAge;
using Sablefish.Bayes.Simulation.Loop;

namespace Sablefish.Bayes.Simulation.Bc2009;

/// <summary>Data of one fleet that go on every year, with the sd of their logarithms.</summary>
internal sealed record Monitoring(string Fleet, double Sd);

/// <summary>What the projection of a 2009 model assumes beyond the model itself.</summary>
/// <param name="Surveys">The indices that procedures go on seeing.</param>
/// <param name="AgeSamples">The ages that they do.</param>
/// <param name="Cpue">An index that is simulated for a statistic alone.</param>
/// <param name="SigmaR">Null is the model's.</param>
internal sealed record Bc2009Future(
    IReadOnlyList<Monitoring> Surveys,
    IReadOnlyList<Monitoring> AgeSamples,
    Monitoring Cpue,
    double? SigmaR = null
);

/// <summary>The 2009 model as the truth of a simulation.</summary>
internal sealed class Bc2009OperatingModel : IOperatingModel
{
    public const string Depletion = "depletion";
    public const string Cpue = "cpue";

    private readonly Lazy<YearTapes> year;

    public Bc2009OperatingModel(Bc2009Model model, Bc2009Future future, int years)
    {
        Model = model;
        Future = future;
        Years = years;
        History = HistoryOf(model);
        year = new(() => new(model.Objective));
        if (
            future
                .Surveys.Append(future.Cpue)
                .FirstOrDefault(index => !History.IndexNames.Contains(index.Fleet)) is
            { } unknown
        )
            throw new InvalidModelException(
                $"'{unknown.Fleet}' has no index in the data, which have: {string.Join(", ", History.IndexNames)}."
            );
        if (
            future.AgeSamples.FirstOrDefault(sample => History.Fleets!.PlaceOf(sample.Fleet) < 0) is
            { } stranger
        )
            throw new InvalidModelException(
                $"age_sd names '{stranger.Fleet}', which is not one of the model's fleets."
            );

        string[] fleets = History.Fleets!.Stock.Fleets;
        SeriesNames =
        [
            ClosedLoop.SpawningBiomass,
            Depletion,
            "vulnerable_biomass_t",
            "recruits_millions",
            ClosedLoop.Landings,
            "harvest_rate",
            "capped",
            Cpue,
            .. fleets.Select(fleet => $"landings_{fleet}_t"),
            .. future.Surveys.Select(survey => $"index_{survey.Fleet}"),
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
            "last_rec_dev",
            .. fleets.Select(fleet => $"share_{fleet}"),
            .. History.IndexNames.SelectMany(name => (string[])[$"q_{name}", $"power_{name}"]),
        ];
    }

    public ProcedureData History { get; }

    public IReadOnlyList<string> SeriesNames { get; }

    public IReadOnlyList<string> ConstantNames { get; }

    public Bc2009Model Model { get; }

    public Bc2009Future Future { get; }

    public int Years { get; }

    /// <summary>The real data as a procedure sees them.</summary>
    public static ProcedureData HistoryOf(Bc2009Model model)
    {
        ProcedureData history = ProcedureHistory.Of(model.Parts, model.Data);
        history.Fleets = FleetRecords.Of(
            model.Parts,
            new(model, model.StartingRates, model.Settings.MaxHarvest)
        );
        return history;
    }

    /// <summary>The q that keeps an index's mean, where that of the fit keeps its median. An absolute index has none.</summary>
    public double MeanCatchability(FittedStock stock, string fleet)
    {
        IndexEstimate index = stock.Indices[fleet];
        bool isAbsolute = Model.Settings.Fleets[History.Fleets!.PlaceOf(fleet)].AbsoluteIndex;
        return isAbsolute ? 1 : index.Catchability * Math.Exp(index.Sd * index.Sd / 2);
    }

    public Func<double[], ReplicateNoise, IPopulation> CreateConditioner()
    {
        Func<double[], Func<string, int, double[]>, IPopulation> condition = CreateConditionerOnNormals();
        return (point, noise) => condition(point, noise.Normals);
    }

    /// <summary>The same, for any source of standard normal numbers by stream and count.</summary>
    public Func<double[], Func<string, int, double[]>, IPopulation> CreateConditionerOnNormals()
    {
        Func<double[], FittedStock> read = CreateReader();
        YearStep step = new(year.Value);
        return (point, normals) => new Bc2009Population(this, read(point), step, normals);
    }

    /// <summary>The fit's, under the projection's sigma_R, which also sets what is taken off the deviation that is carried over.</summary>
    public YearClassOutlook YearClassesOf(FittedStock stock) =>
        Future.SigmaR is double sd
            ? stock.YearClasses with
            {
                Sd = sd,
                CarriedVariance = stock.YearClasses.CarriedVariance * Math.Pow(sd / stock.SigmaR, 2),
            }
            : stock.YearClasses;

    /// <summary>In the order of <see cref="ConstantNames"/>.</summary>
    public double[] ConstantsOf(FittedStock stock) =>
        [
            stock.Rates.B0,
            stock.Rates.R0 / 1e6,
            stock.Rates.Steepness,
            YearClassesOf(stock).Sd,
            stock.Msy.SpawningBiomass,
            stock.Msy.HarvestRate,
            stock.Msy.Yield,
            stock.SpawningBiomass[^2],
            Math.Log(stock.Strengths[^2] / stock.Strengths[^1]), // The year after the last has the bias adjustment alone.
            .. Model.Parts.Fleets.Select(fleet => fleet.Share),
            .. History.IndexNames.SelectMany(name =>
                (double[])[MeanCatchability(stock, name), stock.Indices[name].Power]
            ),
        ];

    public IReadOnlyList<(string Name, Array Values)> States(IReadOnlyList<double[]> points) =>
        [
            .. StockStates
                .Of(Model.Parts, [.. points.Select(CreateReader())])
                .Where(column => column.Name is not ("sex" or "retained")),
        ];

    public LostYield? LostYield(IReadOnlyList<double[]> points) => null;

    /// <summary>For one thread. Replicates mostly start from one point, the mode, so the last is kept.</summary>
    private Func<double[], FittedStock> CreateReader()
    {
        StockReader reader = Model.CreateStockReader();
        double[] lastPoint = [];
        FittedStock? last = null;
        return point =>
        {
            if (last is null || !point.SequenceEqual(lastPoint))
                last = reader.Read(point);
            lastPoint = [.. point];
            return last;
        };
    }
}
