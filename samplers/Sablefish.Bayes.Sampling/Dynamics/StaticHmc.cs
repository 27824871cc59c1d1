namespace Sablefish.Bayes.Sampling.Dynamics;

/// <summary>Hamiltonian Monte Carlo with a Metropolis test at the end of each trajectory.</summary>
internal sealed class StaticHmc(Leapfrog leapfrog, int maxSteps) : ITransition
{
    // A quarter of a standard normal's orbit gives independent draws.
    private const double IntegrationTime = Math.PI / 2;

    private readonly PhasePoint proposal = new(leapfrog.Dimension);

    public Transition Move(PhasePoint point, double stepSize, RandomStream random)
    {
        random.FillNormal(point.Momentum);
        proposal.CopyFrom(point);
        // A fixed length could match an orbit's period and go nowhere.
        int planned =
            1
            + random.Below((int)Math.Min(2 * Math.Max(1, Math.Floor(IntegrationTime / stepSize)), maxSteps));
        double initialEnergy = point.Energy;
        for (int step = 1; step <= planned; step++)
        {
            leapfrog.Take(proposal, stepSize);
            if (PhasePoint.IsDivergent(proposal.Energy - initialEnergy))
                return new(0, 0, step, Divergent: true);
        }

        double acceptance = Math.Min(1, Math.Exp(initialEnergy - proposal.Energy));
        if (random.Uniform() < acceptance)
            point.CopyFrom(proposal);
        return new(acceptance, 0, planned, Divergent: false);
    }
}
