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

/// <summary>The 2009 model as the truth of a simulation.</summary>
internal sealed class Bc2009OperatingModel : IOperatingModel
{
    public const string Depletion = "depletion",
        Cpue = "cpue";

    private readonly Bc2009Model model;

    public Bc2009OperatingModel(Bc2009Model model, Bc2009Future future, int years)
    {
        (this.model, Future, Years, History) = (model, future, years, HistoryOf(model.Layout));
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

        string[] fleets = [.. Layout.Settings.Fleets.Select(fleet => fleet.Name)];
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

    public Bc2009Layout Layout => model.Layout;

    public Bc2009Future Future { get; }

    public int Years { get; }

    public double SigmaR => Future.SigmaR ?? Layout.Settings.SigmaR;

    /// <summary>The real data as a procedure sees them. A plus group younger than the model's is left out of its sample.</summary>
    public static ProcedureData HistoryOf(Bc2009Layout layout)
    {
        FleetRecords fleets = new FleetRecords(layout.Dynamics, [], []).WithRoom(0, layout.Years) with
        {
            Landings = layout.Catches,
        };
        List<(string, double[])> indices = [];
        foreach ((int g, Bc2009Observations observed) in layout.Observed.Index())
        {
            foreach (BinnedSample sample in observed.Ages)
            foreach (Bin bin in sample.Bins.Where(bin => bin.Classes.Length == 1))
                fleets.Ages[sample.Year - layout.FirstYear][g][bin.Classes[0]] = bin.Observed;
            if (observed.Index.Count > 0)
                indices.Add(
                    (
                        observed.Fleet.Name,
                        ProcedureData.ByYear(observed.Index, layout.FirstYear, layout.Years)
                    )
                );
        }
        double[] landings = [.. layout.Catches.Select(year => year.Sum())];
        return new(layout.FirstYear, [(ProcedureScores.AllRegions, landings)], indices) { Fleets = fleets };
    }

    public Func<double[], ReplicateNoise, IPopulation> CreateConditioner()
    {
        Func<double[], Func<string, int, double[]>, IPopulation> condition = CreateConditionerOnNormals();
        return (point, noise) => condition(point, noise.Normals);
    }

    /// <summary>The same, for any source of standard normal numbers by stream and count.</summary>
    public Func<double[], Func<string, int, double[]>, IPopulation> CreateConditionerOnNormals()
    {
        (Bc2009StockReader reader, Bc2009Projection projection) = (
            model.CreateStockReader(),
            new(Layout.Dynamics)
        );
        return (point, normals) => new Bc2009Population(this, reader.Read(point), projection, normals);
    }

    /// <summary>In the order of <see cref="ConstantNames"/>.</summary>
    public double[] ConstantsOf(Bc2009Stock stock) =>
        [
            stock.B0,
            stock.R0 / 1e6,
            stock.Steepness,
            SigmaR,
            stock.Bmsy,
            stock.Msy.HarvestRate,
            stock.B0 * stock.Msy.Yield,
            stock.SpawningBiomass[^2],
            stock.LastDeviation,
            .. Layout.Shares,
            .. stock
                .Indices.OfType<IndexScale>()
                .SelectMany(index => (double[])[index.Catchability, index.Power]),
        ];

    public IReadOnlyList<(string Name, Array Values)> States(IReadOnlyList<double[]> points)
    {
        (Bc2009StockReader reader, Bc2009Dynamics dynamics) = (model.CreateStockReader(), Layout.Dynamics);
        double[][] numbers = [.. points.Select(point => reader.Read(point).Numbers[^1])];
        T[] Each<T>(Func<double[], int, T> value) =>
            [.. numbers.SelectMany(_ => Enumerable.Range(0, Layout.Settings.Ages), value)];
        return
        [
            ("age", Each((_, age) => age + 1)),
            ("numbers_millions", Each((fish, age) => fish[age] / 1e6)),
            ("M", Each((_, _) => Layout.Settings.M)),
            ("length_cm", Each((_, age) => dynamics.Length[age])),
            ("weight_kg", Each((_, age) => 1000 * dynamics.Weight[age])),
            ("maturity", Each((_, age) => dynamics.Maturity[age])),
            .. Layout.Settings.Fleets.Select(
                (fleet, g) =>
                    ($"selectivity_{fleet.Name}", (Array)Each((_, age) => dynamics.Selectivity[g][age]))
            ),
        ];
    }

    public LostYield? LostYield(IReadOnlyList<double[]> points) => null;
}
