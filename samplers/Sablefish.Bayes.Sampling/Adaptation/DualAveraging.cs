using Sablefish.Bayes.Sampling.Dynamics;

namespace Sablefish.Bayes.Sampling.Adaptation;

/// <summary>Tunes the step size to a mean acceptance (Hoffman and Gelman 2014).</summary>
/// <remarks>
/// Their trials start ten times too long and swing widely, which suits a thousand iterations. In a window of forty it leaves the step a
/// quarter too short. So here they start at the first guess, and move a fifth as far.
/// </remarks>
internal sealed class DualAveraging(
    double firstStepSize,
    double targetAcceptance,
    double longestStep = double.PositiveInfinity
)
{
    /// <summary>Above this, acceptance misses the target by so little that a short window hardly moves the step.</summary>
    public const double HighestTarget = 0.98;

    private const double Gamma = 0.25,
        Offset = 10,
        Kappa = 0.75;

    private readonly double attractor = Math.Log(firstStepSize);
    private double meanShortfall,
        meanLogStep = Math.Log(firstStepSize);
    private int count;

    /// <summary>For the next warm-up transition.</summary>
    public double StepSize { get; private set; } = firstStepSize;

    /// <summary>For sampling.</summary>
    public double AveragedStepSize => Math.Exp(meanLogStep);

    /// <summary>Doubles or halves from 1 until a single leapfrog step is accepted about 80% of the time.</summary>
    public static double FirstGuess(Leapfrog leapfrog, PhasePoint from, RandomStream random)
    {
        PhasePoint trial = new(leapfrog.Dimension);
        bool Accepted(double step)
        {
            trial.CopyFrom(from);
            random.FillNormal(trial.Momentum);
            double energy = trial.Energy;
            leapfrog.Take(trial, step);
            return energy - trial.Energy > Math.Log(0.8);
        }

        double stepSize = 1;
        bool growing = Accepted(stepSize);
        do
        {
            stepSize *= growing ? 2 : 0.5;
            if (stepSize > leapfrog.LongestStep)
                break;
            if (stepSize > 1e7)
            {
                throw new SamplingException(
                    "The density is flat in some direction, so it is not a proper posterior. Give every parameter a prior or data."
                );
            }

            if (stepSize == 0)
                throw new SamplingException(
                    "No step is small enough to be accepted. The density is discontinuous, or its gradient is wrong."
                );
        } while (Accepted(stepSize) == growing);
        return growing ? stepSize / 2 : stepSize;
    }

    public void Learn(double acceptance)
    {
        count++;
        meanShortfall += (targetAcceptance - acceptance - meanShortfall) / (count + Offset);
        double logStep = attractor - meanShortfall * Math.Sqrt(count) / Gamma;
        logStep = Math.Min(logStep, Math.Log(longestStep));
        meanLogStep += Math.Pow(count, -Kappa) * (logStep - meanLogStep);
        StepSize = Math.Exp(logStep);
    }
}
