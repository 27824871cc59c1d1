using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Sampling.Algebra;

namespace Sablefish.Bayes.Models.Spatial;

/// <summary>
/// The coordinates in which the chains move. Each ln q is measured from its best value given the population, and each deviation from
/// R0 and not from the recruitment curve; both maps are triangular, with a unit Jacobian. Then come <see cref="DepletionScale"/> and
/// <see cref="YearClassPools"/>, which the mode shapes. A poor mode would cost speed, but the posterior is the same whatever it is.
/// </summary>
internal sealed class SpatialCoordinates
{
    // Where the catches have removed less than this share of what is left, there is no wall within reach.
    private const double LeastRemoved = 0.01;

    private readonly SpatialLayout layout;
    private readonly SpatialObjective model;
    private readonly List<string> names;
    private readonly YearClass[] classes;

    public SpatialCoordinates(SpatialLayout layout, SpatialObjective model)
    {
        this.layout = layout;
        this.model = model;
        names = [.. layout.Parameters.Names];
        classes =
        [
            .. layout
                .Stocks.SelectMany(
                    (_, stock) =>
                        layout.YearClasses.Select(year => new YearClass(
                            names.IndexOf(layout.Deviation(stock, year)),
                            stock,
                            year
                        ))
                )
                .Where(each => each.Place >= 0),
        ];
    }

    public SamplingCoordinates Around(double[] mode)
    {
        Var point = model.Point,
            levels = point + Shift(model);
        if (classes.Length == 0)
            return SamplingCoordinates.Record(point, -model.Value, point, logJacobian: 0, point);
        double[] centre = ValueAt(levels, mode);
        SpatialObjective inLevels = new(layout, point, inLevels: true);
        YearClassEffects effects = new(
            layout,
            classes,
            ValueAt(YearClassEffects.LogSizes(layout, classes, point), centre),
            Information(inLevels, centre)
        );
        YearClassPools pools = new(effects);
        DepletionScale? scale = ScaleAt(inLevels, centre);

        Var apart = pools.ToDeviations(point),
            scaled = scale?.ToParameters(apart) ?? apart,
            logJacobian = scale?.LogJacobian(apart) ?? 0;
        SpatialObjective moved = new(layout, scaled, inLevels: true);
        Var FromLevels(Var at) => pools.ToCoordinates(scale?.ToCoordinates(at) ?? at);

        YearClassSwaps.Pair[] pairs = YearClassSwaps.PairsOf(effects, centre);
        Func<MapPoint> toLevels = SamplingCoordinates.RecordMap(point, scaled, logJacobian),
            fromLevels = SamplingCoordinates.RecordMap(point, FromLevels(point), 0);
        return SamplingCoordinates.Record(
            point,
            logJacobian - moved.Value,
            scaled - Shift(moved),
            logJacobian,
            FromLevels(levels)
        ) with
        {
            ModeHints = [.. DomeHints()],
            CreateJump = pairs is [] ? null : () => new YearClassSwaps(pairs, toLevels(), fromLevels()),
        };
    }

    /// <summary>Old fish can be scarce in a catch because they have died or because it misses them, and each story can be a mode.</summary>
    private IEnumerable<int> DomeHints() =>
        from curve in layout.Data.Curves.Zip(layout.Declared.Curves)
        where curve.First.Form.Descent is not null
        let place = names.IndexOf(curve.Second[curve.First.Form.Descent!.Value].Column)
        where place >= 0
        select place;

    /// <summary>What turns the parameters into levels.</summary>
    private Var Shift(SpatialObjective objective)
    {
        Dictionary<int, int> cells = classes.ToDictionary(
            each => each.Place,
            each => (each.Year - layout.FirstYearClass) * layout.Stocks.Length + each.Stock
        );
        int? FleetOf(int place) =>
            Array.FindIndex(layout.IndexFleets, fleet => layout.Declared.Q[fleet].Column == names[place])
                is >= 0
                    and int found
                ? found
                : null;
        return objective.History.CurveShift.Arrange(1, names.Count, (_, place) =>
                cells.TryGetValue(place, out int cell) ? cell : null
            ) - objective.BestLogQ.Arrange(1, names.Count, (_, place) => FleetOf(place));
    }

    private double[] ValueAt(Var array, double[] point) => new Replay(model, [array]).At(point).Read(array);

    /// <summary>Fisher's, of the deviations: the products of their effects on the residuals, in standard deviations.</summary>
    private Matrix Information(SpatialObjective inLevels, double[] centre)
    {
        const double Step = 1e-4;
        SpatialDescription description = new(layout, inLevels);
        (_, double[] sds, double[] residuals) = description.Fit(centre);
        Matrix effects = new(classes.Length, Math.Max(sds.Length, 1));
        foreach ((int row, YearClass each) in classes.Index())
        {
            double[] nudged = description
                .Fit([.. centre.Select((value, place) => place == each.Place ? value + Step : value)])
                .Residual;
            for (int i = 0; i < sds.Length; i++)
                effects[row, i] = (nudged[i] - residuals[i]) / (Step * sds[i]);
        }

        return effects * effects.Transpose();
    }

    /// <summary>Null if a ln R0 is fixed, or if the catches have hardly touched the population.</summary>
    private DepletionScale? ScaleAt(SpatialObjective inLevels, double[] centre)
    {
        int[] r0 = [.. layout.Declared.R0.Select(each => names.IndexOf(each.Column))];
        if (r0.Contains(-1))
            return null;

        // F is a catch over what is left, and the fourth powers pick out the heaviest.
        double[] gradient = new double[centre.Length];
        Var logLeft = -0.25 * Log(SumOfSquares(Square(Stack(inLevels.History.Years.Select(year => year.F)))));
        Tape.ForGradient(model.Point, logLeft).CreatePlayer().Evaluate(centre, gradient);
        double Slope(YearClass each) => Math.Max(gradient[each.Place] / layout.Settings.SigmaR, 0);
        double[] slopes =
        [
            .. classes.Select(Slope),
            .. r0.Select(
                (place, stock) =>
                    Math.Max(gradient[place] - classes.Where(each => each.Stock == stock).Sum(Slope), 0)
            ),
        ];
        if (slopes.Sum() is not (> 1 + LeastRemoved and < double.PositiveInfinity))
            return null;

        Var LogSizes(Var point) =>
            point.Take([.. classes.Select(each => r0[each.Stock]), .. r0])
            + layout.Settings.SigmaR
                * point.Arrange(1, slopes.Length, (_, i) => i < classes.Length ? classes[i].Place : null);
        return new(
            [.. names.Select((_, place) => r0.Contains(place) ? 1.0 : 0)],
            LogSizes,
            ValueAt(LogSizes(model.Point), centre),
            slopes
        );
    }
}
