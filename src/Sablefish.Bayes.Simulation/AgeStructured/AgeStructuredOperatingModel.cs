using Sablefish.Bayes.Models;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Monitoring;
using static System.FormattableString;

namespace Sablefish.Bayes.Simulation.AgeStructured;

/// <summary>An index that goes on in the projection, with its place among those that a procedure sees.</summary>
internal sealed record Survey(AbundanceIndex Index, int Place)
{
    public string Name => Index.Fleet;
}

/// <summary>Any age-structured model as the truth of a simulation. The model works in its own units, and the loop in tonnes and millions.</summary>
internal sealed class AgeStructuredOperatingModel : IOperatingModel
{
    private readonly AgeStructuredModel fitted;
    private readonly AgeStructuredModel regulated;
    private readonly Benchmark benchmark;
    private readonly Lazy<YearTapes> year;
    private readonly Lazy<SamplingProgramme> programme;
    private readonly Lazy<SampleTapes> sampleTapes;

    /// <exception cref="InvalidModelException">The future does not suit the model.</exception>
    public AgeStructuredOperatingModel(LoopStock stock, Future future, int years)
    {
        fitted = stock.Model;
        regulated = future.Regulations.Apply(stock);
        year = new(() => new(regulated.Objective));
        benchmark = future.ProxySpr is null ? Benchmark.Msy : Benchmark.Proxy;
        Stock = stock;
        History = stock.History();
        Future = future;
        Years = years;
        Shares = [.. Parts.Fisheries.Select(fishery => fishery.Share)];
        if (future.Departures.FaultWith(Parts.Frame, years) is { } fault)
            throw new InvalidModelException($"{fault}.");
        if (future.ProxySpr is null && Parts.Recruitment.Steepness is null)
        {
            throw new InvalidModelException(
                "its recruitment does not depend on the spawners, so it has no Bmsy to judge procedures by. "
                    + "Give proxy_spr, such as 0.4 for the equilibrium at F40%."
            );
        }

        Surveys = [.. (future.Surveys ?? LatestIndices()).Select(SurveyOf)];
        string[] surveyed = [.. Surveys.Select(survey => survey.Name)];

        // A list of samples is checked at once. The usual ones are worked out only if a procedure asks for them.
        SamplingProgramme Planned() => new(stock, future.Sampling, surveyed);
        programme = future.Sampling.Schedules is null ? new(Planned) : new(Planned());
        sampleTapes = new(() => new(fitted, regulated, Programme));

        string[] fisheries = [.. Parts.Fisheries.Select(fishery => fishery.Name)];
        SeriesNames =
        [
            ClosedLoop.SpawningBiomass,
            stock.ExploitableSeries,
            "recruits_millions",
            ClosedLoop.Landings,
            "harvest_rate",
            "capped",
            .. fisheries.SelectMany(name =>
                (string[])[$"F_{name}", $"landings_{name}_t", $"releases_{name}_t"]
            ),
            .. Surveys.Select(survey => $"index_{survey.Name}"),
        ];
        Constants = [.. ChooseConstants()];
        ConstantNames = [.. Constants.Select(constant => constant.Name)];
    }

    public LoopStock Stock { get; }

    public ProcedureData History { get; }

    public SamplingProgramme Programme => programme.Value;

    public SampleTapes SampleTapes => sampleTapes.Value;

    /// <summary>As it was fitted, whatever the projection changes.</summary>
    public AgeStructuredModel Fitted => fitted;

    public IReadOnlyList<string> SeriesNames { get; }

    public IReadOnlyList<string> ConstantNames { get; }

    /// <summary>Each constant of a replicate, with the way that it is read from the stock.</summary>
    public IReadOnlyList<(string Name, Func<FittedStock, double> Of)> Constants { get; }

    /// <summary>As the projection has them, which may be with other regulations than the fit.</summary>
    public ModelParts Parts => regulated.Parts;

    public Future Future { get; }

    public int Years { get; }

    /// <summary>Of the limit, by fishery.</summary>
    public double[] Shares { get; }

    public Survey[] Surveys { get; }

    public Func<double[], ReplicateNoise, IPopulation> CreateConditioner()
    {
        Func<double[], FittedStock> read = CreateReader();
        ProjectionTools tools = new(regulated.Objective, year.Value);
        return (point, noise) =>
            read(point) is { Msy.SpawningBiomass: > 0 } stock
                ? new AgeStructuredPopulation(this, stock, tools, noise)
                : throw new InvalidModelException(
                    Invariant(
                        $"The draw of replicate {noise.Replicate + 1} has no {benchmark.Biomass} to judge procedures by."
                    )
                );
    }

    public double SurveySd(FittedStock stock, Survey survey) =>
        Future.SurveySd ?? stock.Indices[survey.Name].Sd;

    public IReadOnlyList<(string Name, Array Values)> States(IReadOnlyList<double[]> points) =>
        StockStates.Of(Parts, [.. points.Select(CreateReader())]);

    public LostYield LostYield(IReadOnlyList<double[]> points)
    {
        LostLandings lost = new(fitted.Objective);
        double[] InTonnes(double[] point) =>
            [.. lost.At(point).Select(weight => Parts.Units.Tonnes * weight)];
        int from = Math.Clamp(Future.LostYieldFrom ?? fitted.FirstYear, fitted.FirstYear, fitted.LastYear);
        return new([.. points.Select(InTonnes)], from);
    }

    private IEnumerable<(string, Func<FittedStock, double>)> ChooseConstants()
    {
        double tonnes = Parts.Units.Tonnes;
        double millions = Parts.Units.Fish / 1e6;
        yield return ("B0_t", stock => tonnes * stock.Rates.B0 * stock.YearClasses.Mean);
        yield return ("R0_millions", stock => millions * stock.Rates.R0 * stock.YearClasses.Mean);
        if (Parts.Recruitment.Steepness is not null)
            yield return ("h", stock => stock.Rates.Steepness);
        yield return ("sigma_R", stock => stock.SigmaR);
        if (Parts.Recruitment.Deviations.Autocorrelation is not null)
            yield return ("rho_R", stock => stock.YearClasses.Autocorrelation);
        yield return (benchmark.Constant, stock => tonnes * stock.Msy.SpawningBiomass);
        yield return (benchmark.HarvestRate, stock => stock.Msy.HarvestRate);
        yield return ($"{benchmark.Yield}_t", stock => tonnes * stock.Msy.Yield);
        yield return ("last_spawning_biomass_t", stock => tonnes * stock.SpawningBiomass[^2]);
        foreach (Fleet fishery in Parts.Fisheries)
        {
            yield return ($"share_{fishery.Name}", _ => fishery.Share);
            yield return ($"release_mortality_{fishery.Name}", _ => fishery.ReleaseMortality);
        }
        foreach (Survey survey in Surveys)
        {
            // Catchability is given for each tonne, or for each million fish.
            double unit = (survey.Index.InNumbers ? millions : tonnes) / survey.Index.Scale;
            IndexEstimate Fitted(FittedStock stock) => stock.Indices[survey.Name];
            yield return ($"q_{survey.Name}", stock =>
                Fitted(stock).Catchability / Math.Pow(unit, Fitted(stock).Power)
            );
            yield return ($"sd_{survey.Name}", stock => SurveySd(stock, survey));
            yield return ($"timing_{survey.Name}", _ => survey.Index.Sampling.Timing ?? double.NaN);
            if (survey.Index.Power is not null)
                yield return ($"power_{survey.Name}", stock => Fitted(stock).Power);
        }
    }

    private IEnumerable<string> LatestIndices()
    {
        int? latest = Parts.Indices.Max(index => (int?)index.Years[^1]);
        return Parts.Indices.Where(index => index.Years[^1] == latest).Select(index => index.Fleet);
    }

    private Survey SurveyOf(string name) =>
        Parts.Indices.FirstOrDefault(index => index.Fleet == name) is { } found
            ? new(found, History.PlaceOfIndex(name))
            : throw new InvalidModelException(
                $"the survey '{name}' has no index in the data, which have: {string.Join(", ", History.IndexNames)}."
            );

    /// <summary>Makes a function, for one thread, that gives the stock of a point as the projection starts from it. A proxy takes the place of its MSY.</summary>
    private Func<double[], FittedStock> CreateReader()
    {
        StockReader ofFit = fitted.CreateStockReader();
        StockReader ofFuture = regulated == fitted ? ofFit : regulated.CreateStockReader();
        return point =>
        {
            FittedStock asFitted = ofFit.Read(point);
            FittedStock stock = asFitted with
            {
                Rates = ofFuture == ofFit ? asFitted.Rates : ofFuture.Read(point).Rates,
                YearClasses = asFitted.YearClasses with { Sd = Future.SigmaR ?? asFitted.SigmaR },
            };
            stock = Future.Departures.Apply(stock, Parts.Frame);

            bool afresh = Future.ProjectedReferencePoints;
            Conditions conditions = afresh
                ? ofFuture.With(stock.Rates, asFitted.Reference)
                : asFitted.Reference;
            if (Future.ProxySpr is double share)
                return stock with { Msy = (afresh ? ofFuture : ofFit).Equilibria.AtSpr(conditions, share) };
            return afresh ? stock with { Msy = ofFuture.Equilibria.Msy(conditions) } : stock;
        };
    }
}
