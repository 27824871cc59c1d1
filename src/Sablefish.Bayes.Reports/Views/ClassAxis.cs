using Sablefish.Bayes.Models;
using Sablefish.Bayes.Reports.Figures;

namespace Sablefish.Bayes.Reports.Views;

/// <summary>The classes of one source, with a place beyond them for the pooled bin.</summary>
internal sealed class ClassAxis
{
    public const string Pool = "Beyond this, the pooled classes";

    private readonly double last;

    public ClassAxis(string source, Observation[] all)
    {
        double[] classes =
        [
            .. all.Where(each => !each.Pooled)
                .Select(each => each.Class.GetValueOrDefault())
                .DefaultIfEmpty()
                .Distinct()
                .Order(),
        ];
        Step = classes.Skip(1).Select((each, i) => each - classes[i]).DefaultIfEmpty(1).Min();
        (last, HasPool) = (classes[^1], all.Any(each => each.Pooled));
        Scale = new(source == "length" ? "Length (cm)" : "Age (years)")
        {
            Min = classes[0] - 1.5 * Step,
            Max = last + (HasPool ? 4.5 : 1.5) * Step,
            Whole = true,
        };
    }

    public Scale Scale { get; }

    public double Step { get; }

    public bool HasPool { get; }

    public double Divide => last + 1.5 * Step;

    public double Place(Observation bin) => bin.Class ?? last + 3 * Step;
}
