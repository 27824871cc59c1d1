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

    /// <summary>The same for a point that holds F itself.</summary>
    public virtual Var FScale(int t, YearRates rates, Var numbers) => 1;

    /// <summary>For each vector that is moved, its coordinates less its parameters.</summary>
    public virtual IEnumerable<(Parameter Vector, Var Shift)> Shifts(Recording recording, History history) =>
        [];

    /// <summary>The same for the whole point.</summary>
    public Var AllShifts(RecordedModel objective)
    {
        IReadOnlyList<string> names = objective.Recording.Parameters.Vector.Names;
        Var total = new double[names.Count];
        foreach ((Parameter vector, Var shift) in Shifts(objective.Recording, objective.History))
        {
            Dictionary<string, int> places = vector
                .Columns.Index()
                .ToDictionary(each => each.Item, each => each.Index);
            total += shift.Arrange(1, names.Count, (_, i) =>
                places.TryGetValue(names[i], out int place) ? place : null
            );
        }
        return total;
    }
}
