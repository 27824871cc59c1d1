using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Sampling.Algebra;

namespace Sablefish.Bayes.Simulation.Refit;

/// <summary>
/// Follows a mode from year to year, as its model gains data and parameters. It keeps the mode and the inverse of the curvature there,
/// which BFGS steps (Nocedal and Wright 2006) then correct for the new data alone.
/// </summary>
internal sealed class WarmSearch
{
    private const int MostSteps = 400;
    private const int MostHalvings = 30;
    private const double LongestStep = 1;
    private const double Probe = 1e-5;

    // Of the rise in log density that is still to be had, by the curvature in hand.
    private const double Tolerance = 2e-9;

    // Parameters are kept in the order in which they first appeared, so that new ones only add rows and columns.
    private readonly Dictionary<string, int> places;
    private readonly List<double[]> covariance;
    private double[] mode;

    /// <param name="names">Of the parameters.</param>
    /// <param name="mode">Their values.</param>
    /// <param name="factor">The Cholesky factor of their covariance.</param>
    public WarmSearch(IReadOnlyList<string> names, double[] mode, Matrix factor)
    {
        Matrix product = factor * factor.Transpose();
        places = names.Index().ToDictionary(each => each.Item, each => each.Index);
        covariance = [.. mode.Select((_, row) => product.Row(row).ToArray())];
        this.mode = [.. mode];
    }

    private WarmSearch(WarmSearch other)
    {
        places = new(other.places);
        covariance = other.covariance.ConvertAll(row => row.ToArray());
        mode = [.. other.mode];
    }

    /// <summary>The steps that the last climb took.</summary>
    public int Steps { get; private set; }

    public WarmSearch Copy() => new(this);

    /// <summary>The last mode in a later model's order, with that model's own start for what is new.</summary>
    public double[] StartOf(SamplingTarget target) =>
        [
            .. target.ParameterNames.Zip(target.Start, (name, start) =>
                places.TryGetValue(name, out int place) && place < mode.Length ? mode[place] : start
            ),
        ];

    /// <summary>Returns a later model's mode, or null if the search stalls. It can then serve only for <see cref="StartOf"/>.</summary>
    public double[]? Climb(SamplingTarget target)
    {
        Steps = 0;
        double[] start = StartOf(target);
        int known = covariance.Count;
        foreach (string name in target.ParameterNames)
            places.TryAdd(name, places.Count);
        if (places.Count != start.Length)
            return null;

        Reordered density = InOwnOrder(target);
        Point here = new(start.Length);
        density.FromModel(start, here.Position);
        here.Evaluate(density);
        if (!here.IsDefined || !AddParameters(density, here, known) || Ascend(density, here) is not { } top)
            return null;

        mode = top.Position;
        return density.ToModel(mode);
    }

    /// <summary>
    /// The variance of a function of the parameters at the mode last reached, by the delta method: s H⁻¹ s for its slopes s. The curvature
    /// in hand is only near H, so it serves to precondition conjugate gradients.
    /// </summary>
    public double Variance(SamplingTarget target, double[] slopes)
    {
        Reordered density = InOwnOrder(target);
        Point top = new(mode.Length);
        mode.CopyTo(top.Position, 0);
        top.Evaluate(density);

        Point moved = new(mode.Length);
        double[] residual = new double[mode.Length];
        double[] scaled = new double[mode.Length];
        double[] direction = new double[mode.Length];
        density.FromModel(slopes, residual);
        double variance = 0;
        double before = double.PositiveInfinity;
        for (int step = 0; step < MostSteps; step++)
        {
            Times(residual, scaled);
            double left = Vectors.Dot(residual, scaled);
            if (left <= 1e-6 * variance)
                return variance;
            for (int i = 0; i < direction.Length; i++)
                direction[i] = scaled[i] + left / before * direction[i];
            before = left;

            // H times the direction is the fall in the gradient along it.
            double length = Probe / Math.Sqrt(left);
            mode.CopyTo(moved.Position, 0);
            Vectors.AddScaled(direction, length, moved.Position);
            moved.Evaluate(density);
            double[] fall = [.. top.Gradient.Zip(moved.Gradient, (here, there) => (here - there) / length)];

            double share = left / Vectors.Dot(direction, fall);
            if (!(share > 0))
                break;
            variance += share * left;
            Vectors.AddScaled(fall, -share, residual);
        }
        return double.NaN;
    }

    private Reordered InOwnOrder(SamplingTarget target) =>
        new(target.CreateDensity(), [.. target.ParameterNames.Select(name => places[name])]);

    /// <summary>
    /// Borders the covariance W with the new parameters, whose curvature is C, and B against the old. Given the old, the new have the
    /// slope K = -C⁻¹ B on them, and so the covariances K W and C⁻¹ + K W Kᵀ.
    /// </summary>
    private bool AddParameters(Reordered density, Point here, int known)
    {
        int size = here.Position.Length;
        int added = size - known;
        if (added == 0)
            return true;

        Matrix own = new(added, added);
        Matrix against = new(added, known);
        Point moved = new(size);
        for (int k = 0; k < added; k++)
        {
            here.Position.CopyTo(moved.Position, 0);
            moved.Position[known + k] += Probe;
            moved.Evaluate(density);
            for (int i = 0; i < size; i++)
            {
                double curvature = (here.Gradient[i] - moved.Gradient[i]) / Probe;
                if (i < known)
                    against[k, i] = -curvature;
                else
                    own[k, i - known] = curvature;
            }
        }

        own.Symmetrise();
        if (MadePositive(own).Cholesky()?.InvertLower() is not Matrix root)
            return false;

        Matrix inverse = root.Transpose() * root;
        Matrix slopes = inverse * against;
        for (int i = 0; i < known; i++)
        {
            double[] row = new double[size];
            covariance[i].CopyTo(row, 0);
            for (int k = 0; k < added; k++)
                row[known + k] = Vectors.Dot(covariance[i], slopes.Row(k));
            covariance[i] = row;
        }

        for (int k = 0; k < added; k++)
        {
            double[] row = new double[size];
            for (int i = 0; i < known; i++)
                row[i] = covariance[i][known + k];
            for (int other = 0; other < added; other++)
                row[known + other] = inverse[k, other] + Vectors.Dot(row.AsSpan(0, known), slopes.Row(other));
            covariance.Add(row);
        }
        return true;
    }

    /// <summary>Far from their own optimum, the density may curve up along new parameters. Twice the ridge that just hides that is added.</summary>
    private static Matrix MadePositive(Matrix curvature)
    {
        double added = 0;
        for (double ridge = 0.1; ridge < 1e12 && curvature.Cholesky() is null; ridge *= 2)
        {
            curvature.ScaleAndShift(1, ridge);
            added += ridge;
        }
        return curvature.ScaleAndShift(1, added);
    }

    private Point? Ascend(Reordered density, Point here)
    {
        int size = here.Position.Length;
        Point next = new(size);
        double[] move = new double[size];
        double[] fall = new double[size];
        double[] expected = new double[size];
        Times(here.Gradient, here.Direction);

        for (; Steps < MostSteps; Steps++)
        {
            double rise = Vectors.Dot(here.Gradient, here.Direction);
            if (rise / 2 < Tolerance)
                return rise >= 0 ? here : null;
            if (!StepUp(density, here, next, rise))
                return null;

            Times(next.Gradient, next.Direction);
            for (int i = 0; i < size; i++)
            {
                move[i] = next.Position[i] - here.Position[i];
                fall[i] = here.Gradient[i] - next.Gradient[i];
                expected[i] = here.Direction[i] - next.Direction[i];
            }
            Learn(move, fall, expected, next);
            (here, next) = (next, here);
        }
        return null;
    }

    private static bool StepUp(Reordered density, Point here, Point next, double rise)
    {
        double length = Math.Min(1, LongestStep / here.Direction.Max(Math.Abs));
        for (int halvings = 0; halvings <= MostHalvings; halvings++, length /= 2)
        {
            here.Position.CopyTo(next.Position, 0);
            Vectors.AddScaled(here.Direction, length, next.Position);
            next.Evaluate(density);
            if (next.IsDefined && next.LogDensity >= here.LogDensity + 1e-4 * length * rise)
                return true;
        }
        return false;
    }

    /// <summary>The BFGS update, after which W turns the fall in the gradient into the move that caused it.</summary>
    /// <param name="move">The step taken.</param>
    /// <param name="fall">Of the gradient over it.</param>
    /// <param name="expected">W times that fall. It is overwritten.</param>
    /// <param name="reached">Its direction is corrected too.</param>
    private void Learn(double[] move, double[] fall, double[] expected, Point reached)
    {
        double curvature = Vectors.Dot(move, fall);
        double foreseen = Vectors.Dot(expected, fall);
        if (!(curvature > 1e-8 * foreseen))
            return;

        // W gains move × other + other × move.
        double[] other = expected;
        double share = (1 + foreseen / curvature) / 2;
        for (int i = 0; i < other.Length; i++)
            other[i] = (share * move[i] - expected[i]) / curvature;
        for (int i = 0; i < other.Length; i++)
        {
            Vectors.AddScaled(other, move[i], covariance[i]);
            Vectors.AddScaled(move, other[i], covariance[i]);
        }
        Vectors.AddScaled(move, Vectors.Dot(other, reached.Gradient), reached.Direction);
        Vectors.AddScaled(other, Vectors.Dot(move, reached.Gradient), reached.Direction);
    }

    private void Times(double[] vector, double[] product)
    {
        for (int i = 0; i < product.Length; i++)
            product[i] = Vectors.Dot(covariance[i], vector);
    }

    private sealed class Point(int size)
    {
        public double[] Position { get; } = new double[size];

        public double[] Gradient { get; } = new double[size];

        /// <summary>W times the gradient.</summary>
        public double[] Direction { get; } = new double[size];

        public double LogDensity { get; private set; }

        public bool IsDefined => double.IsFinite(LogDensity + Vectors.Norm(Gradient));

        public void Evaluate(Reordered density) => LogDensity = density.Evaluate(Position, Gradient);
    }

    /// <summary>A model's density, with its parameters at these places.</summary>
    private sealed class Reordered(ILogDensity model, int[] places)
    {
        private readonly double[] modelGradient = new double[places.Length];

        public double Evaluate(double[] position, double[] gradient)
        {
            double logDensity = model.Evaluate(ToModel(position), modelGradient);
            FromModel(modelGradient, gradient);
            return logDensity;
        }

        public double[] ToModel(double[] values) => Array.ConvertAll(places, place => values[place]);

        public void FromModel(double[] values, double[] reordered)
        {
            for (int i = 0; i < places.Length; i++)
                reordered[places[i]] = values[i];
        }
    }
}
