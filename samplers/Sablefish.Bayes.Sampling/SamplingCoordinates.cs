using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Sampling.Adaptation;
using Sablefish.Bayes.Sampling.Algebra;
using Sablefish.Bayes.Sampling.Ridges;
using Sablefish.Bayes.Sampling.Valleys;

namespace Sablefish.Bayes.Sampling;

/// <summary>Maps a point in place, and returns the log Jacobian of the map to the parameters there.</summary>
internal delegate double MapPoint(Span<double> point);

/// <summary>The coordinates in which the chains move. They are private: the mode and the draws are of the parameters.</summary>
/// <param name="CreateDensity">The density of the coordinates, Jacobian included. Like the maps, it makes an instance for one thread.</param>
/// <param name="CreateToParameters">The map from the coordinates.</param>
/// <param name="CreateFromParameters">Its inverse, whose result is not used.</param>
internal sealed record SamplingCoordinates(
    Func<ILogDensity> CreateDensity,
    Func<MapPoint> CreateToParameters,
    Func<MapPoint> CreateFromParameters
)
{
    /// <summary>Coordinates that sample better on a bent scale.</summary>
    public IReadOnlyList<Softplus> Bends { get; init; } = [];

    /// <summary>The coordinates whose scale the model knows, so that warm-up tries no other bend on them.</summary>
    public IReadOnlyList<int> Settled { get; init; } = [];

    /// <summary>The coordinates along which warm-up looks for other modes.</summary>
    public IReadOnlyList<int> ModeHints { get; init; } = [];

    /// <summary>Makes the model's jump between modes, in these coordinates.</summary>
    public Func<IJump>? CreateJump { get; init; }

    /// <summary>The parameters themselves.</summary>
    public static SamplingCoordinates Of(SamplingTarget target) =>
        new(target.CreateDensity, () => _ => 0, () => _ => 0) { Bends = target.Bends };

    /// <summary>From a map and its inverse, and the log density of the parameters, all as recorded code.</summary>
    public static SamplingCoordinates Record(
        int dimension,
        Func<Var, (Var Parameters, Var LogJacobian)> toParameters,
        Func<Var, Var> fromParameters,
        Func<Var, Var> logDensity
    )
    {
        Var input = Var.Input(1, dimension);
        (Var parameters, Var logJacobian) = toParameters(input);
        return Record(
            input,
            logDensity(parameters) + logJacobian,
            parameters,
            logJacobian,
            fromParameters(input)
        );
    }

    /// <summary>From arrays recorded at one input: three that take it as coordinates, and one that takes it as parameters.</summary>
    public static SamplingCoordinates Record(
        Var input,
        Var logDensity,
        Var parameters,
        Var logJacobian,
        Var coordinates
    )
    {
        Tape density = Tape.ForGradient(input, logDensity).ForManyReplays();
        return new(
            () => new RecordedDensity(density),
            RecordMap(input, parameters, logJacobian),
            RecordMap(input, coordinates, 0)
        );
    }

    /// <summary>A recorded map, which makes an instance for one thread.</summary>
    public static Func<MapPoint> RecordMap(Var input, Var mapped, Var logJacobian)
    {
        Tape tape = Tape.ForValues([input], [mapped, logJacobian]);
        return () =>
        {
            TapePlayer player = tape.CreatePlayer();
            Memory<double>[] rows = player.Rows(input, mapped, logJacobian);
            return point =>
            {
                point.CopyTo(rows[0].Span);
                player.Forward();
                rows[1].Span.CopyTo(point);
                return rows[2].Span[0];
            };
        };
    }

    /// <summary>With further bends, which warm-up is to leave as they are.</summary>
    public SamplingCoordinates WithSettled(IReadOnlyList<Softplus> bends) =>
        this with
        {
            Bends = [.. Bends, .. bends],
            Settled = [.. Settled, .. bends.Select(bend => bend.Index)],
        };

    public double[][] FromParameters(IEnumerable<double[]> points) => Apply(CreateFromParameters(), points);

    public double[][] ToParameters(IEnumerable<double[]> points) => Apply(CreateToParameters(), points);

    /// <summary>Carries a normal approximation of the parameters, which has no bends, into these coordinates.</summary>
    public Geometry Carry(Geometry normal)
    {
        const double Step = 1e-3;
        double[] Along(int column) =>
            [.. normal.Centre.Select((centre, i) => centre + Step * normal.Factor[i, column])];
        double[][] points = [normal.Centre, .. Enumerable.Range(0, normal.Dimension).Select(Along)];
        double[][] mapped = FromParameters(points);
        if (points.Zip(mapped).All(pair => pair.First.SequenceEqual(pair.Second)))
            return normal;

        Matrix slopes = new(normal.Dimension, normal.Dimension);
        for (int column = 0; column < normal.Dimension; column++)
        {
            Vectors.AddScaled(mapped[1 + column], 1 / Step, slopes.Row(column));
            Vectors.AddScaled(mapped[0], -1 / Step, slopes.Row(column));
        }

        return new(mapped[0], (slopes.Transpose() * slopes).Cholesky() ?? normal.Factor, []);
    }

    private static double[][] Apply(MapPoint map, IEnumerable<double[]> points)
    {
        double[][] copies = [.. points.Select(point => point.ToArray())];
        foreach (double[] copy in copies)
            map(copy);
        return copies;
    }
}
