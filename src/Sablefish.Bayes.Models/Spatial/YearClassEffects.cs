using Sablefish.Bayes.Sampling.Algebra;

namespace Sablefish.Bayes.Models.Spatial;

/// <summary>An estimated deviation's place among the parameters, and its stock and year.</summary>
internal sealed record YearClass(int Place, int Stock, int Year);

/// <summary>How strongly each year class shows in the data, and how alike any two look there.</summary>
internal sealed class YearClassEffects
{
    private readonly SpatialLayout layout;
    private readonly Matrix information;

    /// <param name="layout">The model.</param>
    /// <param name="classes">Those that are estimated.</param>
    /// <param name="logSizes">Their <see cref="LogSizes"/> at some point.</param>
    /// <param name="information">The Fisher information of their deviations there.</param>
    public YearClassEffects(SpatialLayout layout, YearClass[] classes, double[] logSizes, Matrix information)
    {
        (this.layout, this.information, Classes) = (layout, information, classes);
        Strengths = [.. classes.Select((_, i) => Math.Sqrt(information[i, i]))];
        LogWeights = [.. Strengths.Select((each, i) => each > 0 ? Math.Log(each) - logSizes[i] : 0)];
    }

    public YearClass[] Classes { get; }

    public double SigmaR => layout.Settings.SigmaR;

    /// <summary>How far a unit of each deviation moves the residuals at that point, in standard deviations.</summary>
    public IReadOnlyList<double> Strengths { get; }

    /// <summary>The logarithm of the strength for each recruit.</summary>
    public double[] LogWeights { get; }

    /// <summary>The logarithms of the classes' recruits, less a constant, where the deviations are from R0.</summary>
    public static Var LogSizes(SpatialLayout layout, IReadOnlyList<YearClass> classes, Var point) =>
        layout.Settings.SigmaR * point.Take(classes.Select(each => each.Place))
        + layout.Declared.Logs(point, [.. classes.Select(each => layout.Declared.R0[each.Stock])]);

    /// <summary>The logarithms of the strengths at any point, taking each to be in proportion to its recruits.</summary>
    public Var LogStrengths(Var point) => LogSizes(layout, Classes, point) + LogWeights;

    /// <summary>The cosines of the angles between the classes' effects on the data.</summary>
    public Matrix Likeness()
    {
        double[] inverses = [.. Strengths.Select(strength => strength > 0 ? 1 / strength : 0)];
        return information.Scaled(inverses, inverses);
    }
}
