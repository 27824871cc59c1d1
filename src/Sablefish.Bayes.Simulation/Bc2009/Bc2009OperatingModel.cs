using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc2009;
using Sablefish.Bayes.Simulation.CatchAge;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Performance;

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

/// <summary>The stock at one point, with what its future recruitment follows from.</summary>
internal sealed record Bc2009Start(FittedStock Stock, double Autocorrelation, double LastDeviation);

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

    /// <summary>The real data as a procedure sees them. A plus group younger than the model's is left out of its sample.</summary>
    public static ProcedureData HistoryOf(Bc2009Model model)
    {
        ModelParts parts = model.Parts;
        int years = parts.Frame.Years;
        KnownStock known = new(model, model.StartingRates, model.Settings.MaxHarvest);
        FleetRecords fleets = new FleetRecords(known, [], []).WithRoom(0, years);
        foreach ((int t, double[] byFleet) in fleets.Landings.Index())
        foreach ((int g, Fleet fleet) in parts.Fleets.Index())
            byFleet[g] = fleet.Landings![t];

        foreach (AgeSamples ages in parts.Observations.OfType<AgeSamples>())
        foreach (BinnedSample sample in ages.Samples)
        foreach (Bin bin in sample.Bins.Where(bin => bin.Classes.Length == 1))
            fleets.Ages[sample.Year - model.FirstYear][fleets.PlaceOf(ages.Fleet)][bin.Classes[0]] =
                bin.Observed;

        (string, double[]) ByYear(AbundanceIndex index)
        {
            Dictionary<int, double> values = index.Years.Zip(index.Series.Values).ToDictionary();
            return (
                index.Fleet,
                [
                    .. Enumerable
                        .Range(model.FirstYear, years)
                        .Select(year => values.GetValueOrDefault(year, double.NaN)),
                ]
            );
        }

        double[] landings = [.. fleets.Landings.Select(byFleet => byFleet.Sum())];
        return new(
            model.FirstYear,
            [(ProcedureScores.AllRegions, landings)],
            [.. parts.Indices.Select(ByYear)]
        )
        {
            Fleets = fleets,
        };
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
        Func<double[], Bc2009Start> read = CreateReader();
        YearStep step = new(year.Value);
        return (point, normals) => new Bc2009Population(this, read(point), step, normals);
    }

    /// <summary>In the order of <see cref="ConstantNames"/>.</summary>
    public double[] ConstantsOf(FittedStock stock, double lastDeviation) =>
        [
            stock.Rates.B0,
            stock.Rates.R0 / 1e6,
            stock.Rates.Steepness,
            Future.SigmaR ?? stock.SigmaR,
            stock.Msy.SpawningBiomass,
            stock.Msy.HarvestRate,
            stock.Msy.Yield,
            stock.SpawningBiomass[^2],
            lastDeviation,
            .. Model.Parts.Fleets.Select(fleet => fleet.Share),
            .. History.IndexNames.SelectMany(name =>
                (double[])[MeanCatchability(stock, name), stock.Indices[name].Power]
            ),
        ];

    public IReadOnlyList<(string Name, Array Values)> States(IReadOnlyList<double[]> points)
    {
        FittedStock[] stocks = [.. points.Select(CreateReader()).Select(start => start.Stock)];
        Biology biology = Model.Parts.Biology;
        T[] Each<T>(Func<FittedStock, int, T> value) =>
            [.. stocks.SelectMany(_ => Enumerable.Range(0, Model.Settings.Ages), value)];
        return
        [
            ("age", Each((_, age) => age + 1)),
            ("numbers_millions", Each((stock, age) => stock.FinalNumbers[age] / 1e6)),
            ("M", Each((stock, age) => stock.Rates.M[age])),
            ("length_cm", Each((_, age) => biology.Lengths!.Mean[age])),
            ("weight_kg", Each((stock, age) => 1000 * stock.Rates[nameof(YearRates.StockWeight)][age])),
            ("maturity", Each((_, age) => biology.Maturity![age])),
            .. Model.Parts.Fleets.Select(
                (fleet, g) =>
                    (
                        $"selectivity_{fleet.Name}",
                        (Array)Each((stock, age) => stock.Rates.Selectivity(g)[age])
                    )
            ),
        ];
    }

    public LostYield? LostYield(IReadOnlyList<double[]> points) => null;

    /// <summary>For one thread. Replicates mostly start from one point, the mode, so the last is kept.</summary>
    private Func<double[], Bc2009Start> CreateReader()
    {
        StockReader reader = Model.CreateStockReader();
        YearlyProcess process = Model.Parts.Recruitment.Deviations;
        Var autocorrelation = Model.Objective.Recording.Value(process.Autocorrelation!);
        Var deviations = Model.Objective.Recording.Value(process.Deviations);
        Replay replay = new(Model.Objective, [autocorrelation, deviations]);
        double[] lastPoint = [];
        Bc2009Start? last = null;
        return point =>
        {
            if (last is not null && point.SequenceEqual(lastPoint))
                return last;
            TapePlayer player = replay.At(point);
            lastPoint = [.. point];
            return last = new(
                reader.Read(point),
                player.Read(autocorrelation)[0],
                player.Read(deviations)[^1]
            );
        };
    }
}
