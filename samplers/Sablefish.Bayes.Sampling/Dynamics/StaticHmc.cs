using System.Numerics;

namespace Sablefish.Bayes.Sampling.Dynamics;

/// <summary>Hamiltonian Monte Carlo with a Metropolis test at the end of each trajectory (Neal 2011).</summary>
/// <param name="integrator">Takes its steps.</param>
/// <param name="maxDepth">A trajectory has no more steps than one of NUTS with this many doublings.</param>
/// <param name="time">The range of a trajectory's length. A fixed one could match an orbit's period and go nowhere.</param>
internal sealed class StaticHmc(IIntegrator integrator, int maxDepth, (double Least, double Most) time)
    : ITransition
{
    private readonly PhasePoint proposal = new(integrator.Dimension);

    public Transition Move(PhasePoint point, double stepSize, RandomStream random)
    {
        random.FillNormal(point.Momentum);
        proposal.CopyFrom(point);
        double initialEnergy = point.Energy;
        long earlierLeapfrogs = integrator.Leapfrogs;

        double length = double.Lerp(time.Least, time.Most, random.Uniform());
        int planned = (int)Math.Clamp(Math.Round(length / stepSize), 1, (1 << maxDepth) - 1);
        int steps = 0;
        double acceptance = 0;
        Step last;
        do
        {
            last = Step.Take(integrator, proposal, stepSize, initialEnergy);
            acceptance += last.Acceptance;
            steps++;
        } while (steps < planned && last.CanBeDrawn);

        if (last.CanBeDrawn && random.Uniform() < Math.Exp(-last.EnergyError))
            point.CopyFrom(proposal);
        int depth = 1 + BitOperations.Log2((uint)steps);
        return new(acceptance / steps, depth, (int)(integrator.Leapfrogs - earlierLeapfrogs), last.Diverged)
        {
            Irreversible = last.IsOneWay,
        };
    }
}
