using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Sampling.Adaptation;

namespace Sablefish.Bayes.Models;

/// <summary>The coordinates in which the chains move the free recruitment deviations.</summary>
/// <remarks>
/// Data fix the size of a year class, so its deviation d falls as the level m of ln recruitment rises. Without data, d is in
/// proportion to σ instead. Each year lies between the two, by the share w of its precision that the prior gives it at the mode
/// (partial non-centring: Papaspiliopoulos et al. 2007). With m and σ measured from the mode, the coordinate is
/// u = (d + (1 - w) m) / σ^w. Any bounds on d are first moved to infinity.
/// </remarks>
internal sealed class DeviationCoordinates
{
    private readonly AgeStructuredModel model;
    private readonly double[] mode;
    private readonly int[] years;
    private readonly int[] places;
    private readonly double sigma;
    private readonly double[] ofPrior;

    public DeviationCoordinates(AgeStructuredModel model, double[] mode)
    {
        this.model = model;
        this.mode = mode;
        Parameter deviations = Process.Deviations;
        List<string> names = [.. model.ParameterNames];

        // Those that sum to zero depend on each other, and stay as they are.
        years =
        [
            .. deviations
                .Indices!.Except(Process.SumToZero)
                .Where(year => names.Contains(deviations.ColumnOf(year))),
        ];
        places = [.. years.Select(year => names.IndexOf(deviations.ColumnOf(year)))];
        sigma = Replay.Value(model.Objective, model.Objective.Recording.Value(Process.Sd), mode);
        ILogDensity density = new RecordedDensity(
            Tape.ForGradient(model.Objective.Point, -model.Objective.WithoutWalls)
        );
        ofPrior = [.. places.Select(place => 1 / Math.Max(1, sigma * sigma * Precision(density, place)))];
    }

    private YearlyProcess Process => model.Parts.Recruitment.Deviations;

    /// <summary>Linear in year classes above one prior sd below the curve. Warm-up refines this.</summary>
    public IReadOnlyList<Bend> Bends =>
        [.. places.Where((_, i) => ofPrior[i] < 0.5).Select(place => new Bend(place, -sigma, Rate: 1))];

    /// <summary>The point with deviations in place of their coordinates, and the log Jacobian.</summary>
    public (Var Point, Var LogJacobian) ToParameters(Var point)
    {
        if (years.Length == 0)
            return (point, 0);
        (Var shift, Var logScale) = ShiftAndScale(point);
        Var unbounded = point.Take(places) * Exp(logScale) - shift;
        if (Process.Bounds is not { } bounds)
            return (Replace(point, unbounded), Sum(logScale));

        // Nearly the identity until it nears a bound, where a logit would bend it everywhere.
        Var below = 1 + Exp(bounds.Lower - unbounded);
        Var above = 1 + Exp(unbounded - bounds.Upper);
        Var logSlopes = Math.Log(1 - Math.Exp(bounds.Lower - bounds.Upper)) - Log(below * above);
        return (Replace(point, unbounded + Log(below / above)), Sum(logScale + logSlopes));
    }

    public Var FromParameters(Var point)
    {
        if (years.Length == 0)
            return point;
        (Var shift, Var logScale) = ShiftAndScale(point);
        Var d = point.Take(places);

        // The mode may lie on a bound.
        Var Gap(Var distance) => Max(1 - Exp(-distance), 1e-12);
        Var unbounded = Process.Bounds is { } bounds
            ? d + Log(Gap(d - bounds.Lower) / Gap(bounds.Upper - d))
            : d;
        return Replace(point, (unbounded + shift) / Exp(logScale));
    }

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

    /// <summary>(1 - w) m and w ln σ. Neither depends on a deviation that is moved, so the map is triangular.</summary>
    private (Var Shift, Var LogScale) ShiftAndScale(Var point)
    {
        (Var level, Var logSd) = LevelAndLogSd(point);
        (Var levelAtMode, Var logSdAtMode) = LevelAndLogSd(mode);
        Var w = ofPrior;
        return ((1 - w) * (level - levelAtMode), w * (logSd - logSdAtMode));
    }

    private (Var Level, Var LogSd) LevelAndLogSd(Var point)
    {
        Recording recording = new(
            model.Parts.Frame,
            model.Parameters,
            Replace(point, new double[places.Length])
        );
        Var rho = Process.Autocorrelation is null ? 0 : recording.Value(Process.Autocorrelation);
        return (
            Log(recording.Value(model.Parts.Recruitment.Size)) + Process.Effects(recording, years)[..],
            Log(recording.Value(Process.Sd)) - 0.5 * Log(1 - Square(rho))
        );
    }

    private Var Replace(Var point, Var values)
    {
        int? Element(int place) => Array.IndexOf(places, place) is >= 0 and int i ? i : null;
        return point.Arrange(1, mode.Length, (_, place) => Element(place) is null ? place : null)
            + values.Arrange(1, mode.Length, (_, place) => Element(place));
    }
}
