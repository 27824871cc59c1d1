using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Models;

/// <summary>The coordinates in which the chains move the free recruitment deviations.</summary>
/// <remarks>
/// <para>
/// Data fix the size of a year class, so its deviation d falls as its expected logarithm m rises. Without data, d is in
/// proportion to σ instead. Each year lies between the two, by the share w of its precision that the prior gives it at the mode
/// (partial non-centring: Papaspiliopoulos et al. 2007). With m and σ measured from the mode, the coordinate is
/// u = (d + (1 - w) m) / σ^w. Any bounds on d are first moved to infinity.
/// </para>
/// <para>
/// Ages fix the ratios of year classes better than their common scale, which is skewed: the catches bound it below, and little does
/// above. So the mean u of the best known, the anchors, is one coordinate, and the others and the stock's size are measured against
/// it. Warm-up can then bend that scale alone, and a bend that it gives a year class holds at every scale.
/// </para>
/// </remarks>
internal sealed class DeviationCoordinates
{
    // A year that the data say less of does not follow the spawners, which saves work in the year loop.
    private const double MostOfPrior = 0.8;

    private readonly RecordedModel objective;
    private readonly double[] mode;
    private readonly int[] years;
    private readonly int[] places;
    private readonly double[] ofPrior;
    private readonly int[] anchors;
    private readonly double[] levelsAtMode;
    private readonly double logSdAtMode;

    public DeviationCoordinates(RecordedModel objective, double[] mode)
    {
        this.objective = objective;
        this.mode = mode;
        Parameter deviations = Process.Deviations;
        List<string> names = [.. objective.Recording.Parameters.Vector.Names];

        // Those that sum to zero depend on each other, and stay as they are.
        years =
        [
            .. deviations
                .Indices!.Except(Process.SumToZero)
                .Where(year => names.Contains(deviations.ColumnOf(year))),
        ];
        places = [.. years.Select(year => names.IndexOf(deviations.ColumnOf(year)))];
        logSdAtMode = Replay.Value(objective, LogSd(objective.Recording), mode);
        ILogDensity density = new RecordedDensity(Tape.ForGradient(objective.Point, -objective.WithoutWalls));
        ofPrior =
        [
            .. places.Select(place => 1 / Math.Max(1, Math.Exp(2 * logSdAtMode) * Precision(density, place))),
        ];

        anchors =
        [
            .. places
                .Zip(ofPrior)
                .OrderBy(each => each.Second)
                .Take(years.Length / 4)
                .Select(each => each.First),
        ];
        Var levels = years.Length == 0 ? 0 : Levels();
        levelsAtMode = new Replay(objective, [levels]).At(mode).Read(levels);
    }

    private ModelParts Parts => objective.History.Parts;

    private YearlyProcess Process => Parts.Recruitment.Deviations;

    private Var AllButFirstAnchor => mode.Select((_, place) => place == anchors[0] ? 0.0 : 1).ToArray();

    /// <summary>How far each other element of the point follows the common scale.</summary>
    private Var PerScale
    {
        get
        {
            double[] follows =
            [
                .. objective.Recording.Parameters.Vector.Names.Select(name =>
                    name == Parts.Recruitment.Size.Column ? 1.0 : 0
                ),
            ];
            foreach ((int place, double w) in places.Zip(ofPrior))
                follows[place] = 1 - w;
            follows[anchors[0]] = 0;
            return follows;
        }
    }

    private Var OfData => 1 - (Var)ofPrior;

    /// <summary>Records the model with its point in these coordinates, and any F that is a parameter in its own.</summary>
    public SamplingCoordinates ForSampler()
    {
        YearlyCoordinates fishing = Parts.Fishing is YearlyRates estimated
            ? new CatchCoordinates(objective, estimated, mode)
            : YearlyCoordinates.OfParameters;
        Var input = objective.Point;
        Moving moving = new(this, fishing);
        RecordedModel moved = new(Parts, objective.Recording.Parameters, moving.Point, moving);
        Var logJacobian = moving.LogJacobian();
        return SamplingCoordinates.Record(
            input,
            logJacobian - moved.Value,
            moving.Point - moving.AllShifts(moved),
            logJacobian,
            (years.Length == 0 ? input : AgainstCommonScale(Replace(input, Coordinates())))
                + fishing.AllShifts(objective)
        );
    }

    private bool FollowsSpawners(int element) =>
        Parts.Recruitment.Steepness is not null
        && years[element] > Parts.Frame.FirstYear
        && ofPrior[element] < MostOfPrior;

    /// <summary>Of one parameter at the mode, with the others held still.</summary>
    private double Precision(ILogDensity density, int place)
    {
        const double Step = 1e-3;
        double[] gradient = new double[mode.Length];
        double Slope(double offset)
        {
            density.Evaluate([.. mode.Select((x, i) => i == place ? x + offset : x)], gradient);
            return gradient[place];
        }

        double precision = (Slope(-Step) - Slope(Step)) / (2 * Step);
        return double.IsFinite(precision) ? precision : 0;
    }

    private Var LogSd(Recording recording)
    {
        Var rho = Process.Autocorrelation is null ? 0 : recording.Value(Process.Autocorrelation);
        return Log(recording.Value(Process.Sd)) - 0.5 * Log(1 - Square(rho));
    }

    private Var LogScales(Recording recording) => ofPrior * (LogSd(recording) - logSdAtMode);

    /// <summary>The part of m that needs no history: the bias correction, any covariate, and the stock's size in place of the curve.</summary>
    private Var LevelsBeforeCurve(Var point)
    {
        Recording flat = new(
            Parts.Frame,
            objective.Recording.Parameters,
            Replace(point, new double[places.Length])
        );
        double[] usesSize = [.. years.Select((_, i) => FollowsSpawners(i) ? 0.0 : 1)];
        return usesSize * Log(flat.Value(Parts.Recruitment.Size)) + Process.Effects(flat, years)[..];
    }

    /// <summary>m, at a point of the parameters.</summary>
    private Var Levels()
    {
        History history = objective.History;
        Var logCurves = Log(history.Recruitment / history.Strengths)
            .Arrange(1, years.Length, (_, i) => FollowsSpawners(i) ? years[i] - Parts.Frame.FirstYear : null);
        return LevelsBeforeCurve(objective.Point) + logCurves;
    }

    /// <summary>The mean u of the anchors takes the place of the best known one, and everything else is measured against it.</summary>
    private Var AgainstCommonScale(Var point)
    {
        if (anchors.Length == 0)
            return point;
        Var scale = Sum(point.Take(anchors)) / anchors.Length;
        return AllButFirstAnchor * point + PerScale * -scale + (1 - AllButFirstAnchor) * scale;
    }

    /// <summary>The inverse of <see cref="AgainstCommonScale"/>. It is linear, and its Jacobian is the number of anchors.</summary>
    private Var WithCommonScale(Var point)
    {
        if (anchors.Length == 0)
            return point;
        Var scale = point[anchors[0]];
        Var others = AllButFirstAnchor * point + PerScale * scale;
        return others + (1 - AllButFirstAnchor) * (anchors.Length * scale - Sum(others.Take(anchors)));
    }

    private Var Coordinates()
    {
        Var d = objective.Point.Take(places);

        // The mode may lie on a bound.
        static Var Gap(Var distance) => Max(1 - Exp(-distance), 1e-12);
        Var unbounded = Process.Bounds is { } bounds
            ? d + Log(Gap(d - bounds.Lower) / Gap(bounds.Upper - d))
            : d;
        return (unbounded + OfData * (Levels() - levelsAtMode)) / Exp(LogScales(objective.Recording));
    }

    /// <summary>Nearly the identity until it nears a bound, where a logit would bend it everywhere.</summary>
    private Bounded Bound(Var unbounded)
    {
        if (Process.Bounds is not { } bounds)
            return new(unbounded, 0);
        Var below = 1 + Exp(bounds.Lower - unbounded);
        Var above = 1 + Exp(unbounded - bounds.Upper);
        return new(
            unbounded + Log(below / above),
            Math.Log(1 - Math.Exp(bounds.Lower - bounds.Upper)) - Log(below * above)
        );
    }

    private Var Replace(Var point, Var values)
    {
        int? Element(int place) => Array.IndexOf(places, place) is >= 0 and int i ? i : null;
        return point.Arrange(1, mode.Length, (_, place) => Element(place) is null ? place : null)
            + values.Arrange(1, mode.Length, (_, place) => Element(place));
    }

    /// <summary>One recording. A deviation that follows the spawners is 0 in its point, and is found when the year loop has them.</summary>
    private sealed class Moving : YearlyCoordinates
    {
        private readonly DeviationCoordinates of;
        private readonly YearlyCoordinates fishing;
        private readonly Var logScales = 0;
        private readonly Var[] unbounded = [];

        public Moving(DeviationCoordinates of, YearlyCoordinates fishing)
        {
            this.of = of;
            this.fishing = fishing;
            Point = of.WithCommonScale(of.objective.Point);
            if (of.years.Length == 0)
                return;

            logScales = of.LogScales(of.objective.Recording);
            Var row =
                Point.Take(of.places) * Exp(logScales)
                - of.OfData * (of.LevelsBeforeCurve(Point) - of.levelsAtMode);
            Var column = row.Arrange(row.Length, 1, (i, _) => i);
            unbounded = [.. of.years.Select((_, i) => column.Row(i))];
            Point = of.Replace(
                Point,
                of.Bound(row).Value * of.years.Select((_, i) => of.FollowsSpawners(i) ? 0.0 : 1).ToArray()
            );
        }

        public Var Point { get; }

        /// <summary>Once the history has been run. Each deviation depends only on earlier ones, so the slopes multiply.</summary>
        public Var LogJacobian() =>
            unbounded.Length == 0
                ? 0
                : Sum(logScales)
                    + Sum(of.Bound(Stack(unbounded)[..]).LogJacobian)
                    + Math.Log(Math.Max(of.anchors.Length, 1));

        public override Var Recruits(int t, Var expected, Var strength)
        {
            int i = Array.IndexOf(of.years, of.Parts.Frame.FirstYear + t);
            if (i < 0 || !of.FollowsSpawners(i))
                return expected * strength;
            unbounded[i] -= (1 - of.ofPrior[i]) * Log(expected);
            return expected * strength * Exp(of.Bound(unbounded[i]).Value);
        }

        public override Var FScale(int t, YearRates rates, Var numbers) => fishing.FScale(t, rates, numbers);

        public override IEnumerable<(Parameter Vector, Var Shift)> Shifts(
            Recording recording,
            History history
        )
        {
            if (unbounded.Length == 0)
                return fishing.Shifts(recording, history);
            Parameter vector = of.Process.Deviations;
            int? Element(int year) =>
                Array.IndexOf(of.years, year) is >= 0 and int i && of.FollowsSpawners(i) ? i : null;
            Var found = of.Bound(Stack(unbounded)[..])
                .Value.Arrange(1, vector.Indices!.Count, (_, k) => Element(vector.Indices[k]));
            return fishing.Shifts(recording, history).Append((vector, -found));
        }
    }
}
