namespace Sablefish.Bayes.Sampling.Dynamics;

/// <summary>What one step of a trajectory came to.</summary>
/// <param name="Stride">How it was taken.</param>
/// <param name="EnergyError">Since the start of the trajectory.</param>
internal readonly record struct Step(Stride Stride, double EnergyError)
{
    public bool Diverged => Stride == Stride.Failed || PhasePoint.IsDivergent(EnergyError);

    public bool IsOneWay => Stride == Stride.OneWay && !Diverged;

    public bool CanBeDrawn => !Diverged && !IsOneWay;

    /// <summary>A split counts as a rejection, or tuning would lengthen the step without end.</summary>
    public double Acceptance => Stride == Stride.Whole && !Diverged ? Math.Min(1, Math.Exp(-EnergyError)) : 0;

    public static Step Take(IIntegrator integrator, PhasePoint point, double size, double initialEnergy)
    {
        Stride stride = integrator.Take(point, size);
        return new(stride, point.Energy - initialEnergy);
    }
}
