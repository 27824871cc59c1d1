using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Models;

/// <summary>Draws a model's parameters from their joint prior, for one thread. Each has one of <see cref="NarrowPriors"/>, or a process.</summary>
internal sealed class PriorSampler
{
    private const double Tolerance = 1e-10;

    private readonly ParameterSet parameters;
    private readonly RecordedModel objective;
    private readonly IReadOnlyList<RandomProcess> processes;
    private readonly Dictionary<string, int> places;
    private readonly Var otherPriors;
    private readonly Replay replay;

    public PriorSampler(AgeStructuredModel model)
    {
        parameters = model.Parameters;
        objective = model.Objective;
        processes = objective.Recording.Processes;
        places = model.ParameterNames.Index().ToDictionary(each => each.Item, each => each.Index);
        Var Misfit(FittedSeries fit) => 0.5 * SumOfSquares(fit.Residuals / fit.Sds);
        otherPriors =
            objective.Recording.OtherPriors
            + Total(KnownLandings(model.Parts).Select(data => Misfit((FittedSeries)objective.Fits[data])));
        replay = new(
            objective,
            [objective.Value, otherPriors, .. processes.SelectMany(each => each.Given.Append(each.Levels))]
        );
        if (processes.FirstOrDefault(each => parameters[each.Vector].Prior is not null) is { } twice)
            throw new InvalidModelException(
                $"{twice.Vector.Name} has both a process and a prior, and cannot be drawn from the two."
            );
    }

    /// <summary>Where F is solved from the landings, these are not simulated. Their likelihood only keeps out stocks that cannot give them.</summary>
    public static IEnumerable<Observed> KnownLandings(ModelParts parts) =>
        from fishery in parts.Fisheries.Index()
        where parts.Fishing.IsSolved(fishery.Index)
        from data in parts.Observations
        where
            data.Fleet == fishery.Item.Name
            && data.Source == "catch"
            && data.Years.Count > 0
            && !data.Parameters.Any()
        select data;

    /// <summary>
    /// The prior has no mass beyond a wall, as where the stock could not have given a catch that is taken as known, and less wherever a
    /// part adds a penalty. So all the parameters are drawn again until they pass: rejection sampling, which is exact.
    /// </summary>
    public double[] Draw(RandomStream random)
    {
        while (true)
        {
            if (Attempt(random) is { } point)
                return point;
        }
    }

    /// <summary>Whether enough attempts pass for <see cref="Draw"/> to end soon: 5 of the same 100.</summary>
    public bool IsOftenPossible()
    {
        RandomStream random = new(0, "", "attempts");
        return Enumerable.Range(0, 100).Where(_ => Attempt(random) is not null).Skip(4).Any();
    }

    /// <summary>Draws again until the value is in its range.</summary>
    private static double DrawUnconstrained(Prior prior, ParameterRange range, RandomStream random)
    {
        while (true)
        {
            double natural = prior switch
            {
                NormalPrior normal => normal.Mean + normal.Sd * random.Normal(),
                LogNormalPrior logNormal => logNormal.Median * Math.Exp(logNormal.Sd * random.Normal()),
                _ => throw new ArgumentException("The prior has not been narrowed.", nameof(prior)),
            };
            if (natural > range.Lower && natural < range.Upper)
                return range.ToUnconstrained(natural);
        }
    }

    private double[]? Attempt(RandomStream random)
    {
        double[] point = DrawConstants(random);
        if (!DrawProcesses(point, random))
            return null;

        TapePlayer player = replay.At(point);
        double penalty = player.Read(otherPriors)[0];
        if (penalty < 0)
            throw new InvalidModelException("a part adds a term to the prior that cannot be drawn from.");
        return double.IsFinite(player.Read(objective.Value)[0]) && random.Uniform() < Math.Exp(-penalty)
            ? point
            : null;
    }

    private double[] DrawConstants(RandomStream random)
    {
        double[] point = [.. parameters.Vector.Start];
        foreach (Parameter parameter in parameters.All)
        {
            foreach (string column in parameter.Columns.Where(parameters.IsFree))
            {
                if ((parameters.PriorOf(column) ?? parameter.Prior) is { } prior)
                    point[places[column]] = DrawUnconstrained(prior, parameter.Range, random);
            }
        }
        return point;
    }

    /// <summary>
    /// A process is of levels, such as ln F, and its parameter may be the level plus something that the stock decides, such as ln
    /// biomass. So the parameters are found a year at a time, each from the stock that the earlier ones leave. False if that is undefined.
    /// </summary>
    private bool DrawProcesses(double[] point, RandomStream random)
    {
        TapePlayer player = replay.At(point);
        Target[] targets =
        [
            .. from process in processes
            from level in process.Draw(player, random).Index()
            let index = process.Vector.Indices![level.Index]
            select new Target(
                index,
                places[process.Vector.ColumnOf(index)],
                process.Levels,
                level.Index,
                level.Item
            ),
        ];

        // Within a year one may wait for another, as an index's biomass does for F.
        foreach (
            IGrouping<int, Target> year in targets.GroupBy(target => target.Index).OrderBy(year => year.Key)
        )
        {
            for (int pass = 0; pass < year.Count(); pass++)
            {
                replay.At(point);
                Target[] missed =
                [
                    .. year.Where(target =>
                        double.IsFinite(Gap(target)) && Math.Abs(Gap(target)) > Tolerance
                    ),
                ];
                if (missed.Length == 0)
                    break;
                foreach (Target target in missed)
                    point[target.Place] += Gap(target);
            }
        }

        replay.At(point);
        return targets.All(target => Math.Abs(Gap(target)) < 100 * Tolerance);
    }

    private double Gap(Target target) => target.Level - replay.Player.Read(target.Levels)[target.Element];

    /// <summary>The level that was drawn for one element of a process, with its year or age and its place in the point.</summary>
    private sealed record Target(int Index, int Place, Var Levels, int Element, double Level);
}
