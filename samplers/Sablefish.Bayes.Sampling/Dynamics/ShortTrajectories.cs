namespace Sablefish.Bayes.Sampling.Dynamics;

/// <summary>
/// Leaves out the search for a U-turn where its place is known. In a whitened posterior that is nearly normal, a little over a quarter of
/// an orbit gives a draw that is independent of the last, in its square too (the aim of ChEES: Hoffman et al. 2021). NUTS goes
/// twice as far, and often lands opposite its start: the mean gains, but the square, which R-hat also judges, does not.
/// </summary>
internal sealed class ShortTrajectories(IIntegrator integrator, int maxDepth, Nuts nuts) : ITransition
{
    // A posterior that needs shorter steps than this is too far from a normal.
    private const double LongStep = 0.125;

    private readonly StaticHmc hmc = new(integrator, maxDepth, time: (0.5 * Math.PI, 0.75 * Math.PI));

    public Transition Move(PhasePoint point, double stepSize, RandomStream random) =>
        stepSize >= LongStep ? hmc.Move(point, stepSize, random) : nuts.Move(point, stepSize, random);
}
