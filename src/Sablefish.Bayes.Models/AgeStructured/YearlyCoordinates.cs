namespace Sablefish.Bayes.Models;

/// <summary>
/// How the yearly numbers of a point are read. Here they are the parameters themselves. The chains move in others, each a free
/// parameter plus a shift that earlier years decide, so that the Jacobian is 1 and the dynamics need run only once.
/// </summary>
internal class YearlyCoordinates
{
    public static YearlyCoordinates OfParameters { get; } = new();

    /// <summary>The recruits at place t, from the curve's and the exponential of the point's number for that year.</summary>
    public virtual Var Recruits(int t, Var expected, Var strength) => expected * strength;

    /// <summary>What the point's harvest is divided by to give F, by fishery.</summary>
    public virtual Var HarvestScale(int t, YearRates rates, Var numbers) => rates.Landable(numbers);

    /// <summary>For each vector that is moved, its coordinates less its parameters.</summary>
    public virtual IEnumerable<(Parameter Vector, Var Shift)> Shifts(Recording recording, History history) =>
        [];
}
