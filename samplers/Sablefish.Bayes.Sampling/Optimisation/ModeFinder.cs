using Sablefish.Bayes.Sampling.Adaptation;
using Sablefish.Bayes.Sampling.Algebra;
using Sablefish.Bayes.Sampling.Dynamics;
using Sablefish.Bayes.Sampling.Optimisation;
using static System.FormattableString;

namespace Sablefish.Bayes.Sampling;

/// <summary>Finds the highest mode by climbs from several starts.</summary>
internal sealed class ModeFinder
{
    /// <summary>Optima whose log densities are closer than this are taken to be one.</summary>
    public const double SameOptimum = 1e-3;

    private const int FurtherStarts = 4,
        GuessedStarts = 100;

    private const int FirstStageRounds = 4;

    // These two are spent only if the usual climbs end at no mode, or above the highest that they found.
    private const int MostResumptions = 10,
        LastStarts = 12;

    private readonly SamplingTarget target;
    private readonly ILogDensity density;
    private readonly CancellationToken cancellation;
    private readonly List<Summit> summits = [];
    private int resumptions;

    private ModeFinder(SamplingTarget target, CancellationToken cancellation)
    {
        density = (target.CreateSearchDensity ?? target.CreateDensity)();
        this.target = target with { Start = DefinedStart(target, density) };
        this.cancellation = cancellation;
    }

    /// <summary>The highest mode, or the highest point if there is none.</summary>
    private Summit Best => summits.MaxBy(summit => (summit.IsMode, summit.LogDensity))!;

    private IEnumerable<double> Optima =>
        summits.Where(summit => summit.IsMode).Select(summit => summit.LogDensity);

    public static Mode Find(SamplingTarget target, long seed, CancellationToken cancellation) =>
        new ModeFinder(target, cancellation).Search(new(seed, target.Name, "mode"));

    private Mode Search(RandomStream random)
    {
        ClimbInStages(target.FirstStages[0]);
        ResumeHighest();
        if (!target.SingleClimb)
        {
            foreach (string[] moved in target.FirstStages.Skip(1))
                ClimbInStages(moved);
            ClimbFromNearby(random);
            ResumeHighest();
            ClimbFromScattered(random);
            ClimbFromRivals();
            ResumeHighest();
        }

        Summit best = Best;
        Matrix? covarianceFactor = best.IsMode ? best.Curvature.Factor : null;
        return new(best.Position, best.LogDensity, best.IsMode, covarianceFactor, [.. Describe(best)])
        {
            Anchor = best.IsMode ? best.Position : target.Start,
        };
    }

    private void ClimbInStages(string[] movedFirst) =>
        summits.Add(Summit.Climb(density, AfterFirstStage(movedFirst), cancellation));

    private double[] AfterFirstStage(string[] moved)
    {
        int[] places =
        [
            .. target
                .ParameterNames.Index()
                .Where(each => moved.Contains(each.Item))
                .Select(each => each.Index),
        ];
        if (places.Length == 0 || places.Length == density.Dimension)
            return target.Start;

        // Roughly is enough.
        PartialDensity partial = new(density, target.Start, places);
        double[] position = partial.Start;
        for (int round = 0; round < FirstStageRounds; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            Geometry geometry = new(
                [.. position],
                Curvature.At(partial, position, null, central: false).Factor,
                []
            );
            double[] whitened = new double[position.Length];
            double slope = Lbfgs
                .Maximise(new WhitenedDensity(partial, geometry), whitened, Summit.IterationsPerHessian, 0.01)
                .Slope;
            geometry.Colour(whitened, position);
            if (slope <= 0.01)
                break;
        }
        return partial.Whole(position);
    }

    /// <summary>Goes on from the highest point for as long as it still rises, since a narrow, curved ridge takes many rounds.</summary>
    private void ResumeHighest()
    {
        while (
            resumptions < MostResumptions
            && summits.MaxBy(summit => summit.LogDensity) is { Ending: Ending.Unfinished } highest
        )
        {
            resumptions++;
            summits[summits.IndexOf(highest)] = Summit.Climb(density, highest.Position, cancellation);
        }
    }

    private void ClimbFromNearby(RandomStream random)
    {
        for (int attempt = 0; attempt < FurtherStarts; attempt++)
        {
            // Starts around one mode seldom find another, so every second one is near the first start instead.
            double[] centre = attempt % 2 == 0 && Best.IsMode ? Best.Position : target.Start;
            Explore(new(centre, Best.Curvature.Factor, []), Normal(random, sd: 2));
        }
    }

    /// <summary>The curvature where a climb failed says nothing of the parameters' scales, so these starts do without it.</summary>
    private void ClimbFromScattered(RandomStream random)
    {
        double[][] centres = [target.Start, .. target.SaferStarts];
        Matrix unscaled = Matrix.Identity(density.Dimension);
        // A level top is no failure of the search.
        for (
            int attempt = 0;
            attempt < LastStarts && Best.Ending is Ending.Stalled or Ending.Unfinished;
            attempt++
        )
            Explore(new(centres[attempt % centres.Length], unscaled, []), Normal(random, sd: 0.3));
    }

    /// <summary>The model's rival starts, again from each higher mode that they lead to.</summary>
    private void ClimbFromRivals()
    {
        double tried = double.NegativeInfinity;
        while (Best is { IsMode: true } mode && mode.LogDensity > tried + SameOptimum)
        {
            tried = mode.LogDensity;
            foreach (double[] rival in target.Rivals(mode.Position))
                Explore(new(rival, mode.Curvature.Factor, []), new double[density.Dimension]);
        }
    }

    private double[] Normal(RandomStream random, double sd)
    {
        double[] offset = new double[density.Dimension];
        random.FillNormal(offset);
        return Array.ConvertAll(offset, z => sd * z);
    }

    // A short climb first, since most starts lead back to a known optimum.
    private void Explore(Geometry geometry, double[] position)
    {
        cancellation.ThrowIfCancellationRequested();
        (double reached, double slope) = Lbfgs.Maximise(
            new WhitenedDensity(density, geometry),
            position,
            2 * Summit.IterationsPerHessian,
            0.01
        );
        bool better = reached > Best.LogDensity + SameOptimum || (!Best.IsMode && double.IsFinite(reached));
        if (!better && (slope > 0.01 || Optima.Any(known => Math.Abs(known - reached) < 10 * SameOptimum)))
            return;

        double[] start = new double[density.Dimension];
        geometry.Colour(position, start);
        summits.Add(Summit.Climb(density, start, cancellation));
    }

    /// <summary>Ever further out. A guess can be undefined where the other parameters are held at values that do not suit it.</summary>
    private static IEnumerable<double[]> AroundGuess(SamplingTarget target)
    {
        RandomStream random = new(0, target.Name, "start");
        for (int attempt = 1; attempt <= GuessedStarts && target.StartIsGuessed; attempt++)
        {
            double[] offset = new double[target.Start.Length];
            random.FillNormal(offset);
            yield return [.. target.Start.Zip(offset, (start, z) => start + 0.03 * attempt * z)];
        }
    }

    private static double[] DefinedStart(SamplingTarget target, ILogDensity density)
    {
        if (density.Dimension != target.Start.Length)
            throw new ArgumentException(
                $"The density has {density.Dimension} parameters, but the start has {target.Start.Length}."
            );
        IEnumerable<double[]> starts = target.SaferStarts.Prepend(target.Start).Concat(AroundGuess(target));
        if (starts.FirstOrDefault(start => PhasePoint.At(start, density).IsFinite) is double[] defined)
            return defined;

        PhasePoint first = PhasePoint.At(target.Start, density);
        if (!double.IsFinite(first.LogDensity))
            throw new SamplingException(
                $"The log density is not finite at the start{target.ExplainUndefined(target.Start)}."
            );
        string parameter = target.ParameterNames[
            Array.FindIndex(first.Gradient, slope => !double.IsFinite(slope))
        ];
        throw new SamplingException($"The gradient for {parameter} is not finite at the start.");
    }

    private IEnumerable<string> Describe(Summit best)
    {
        if (!best.IsMode)
        {
            yield return best.Explain(density, target);
            yield break;
        }

        List<double> gaps = [0];
        foreach (double optimum in Optima.OrderDescending())
        {
            if (best.LogDensity - optimum >= gaps[^1] + SameOptimum)
                gaps.Add(best.LogDensity - optimum);
        }

        if (gaps.Count > 1)
        {
            string listed = string.Join(", ", gaps.Skip(1).Select(gap => Invariant($"{gap:G3}")));
            yield return $"The posterior has other local modes, lower in log density by {listed}. The chains start around the highest.";
        }

        double excess = summits.Max(summit => summit.LogDensity) - best.LogDensity;
        if (excess > SameOptimum)
            yield return Invariant(
                $"This mode is only a local one: another climb went {excess:G3} higher in log density, and ended at no mode."
            );
    }
}
