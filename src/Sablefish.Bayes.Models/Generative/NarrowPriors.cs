namespace Sablefish.Bayes.Models;

/// <summary>Priors that can be drawn from, and that are narrow enough for their draws to be stocks.</summary>
internal static class NarrowPriors
{
    /// <summary>By name, for each free parameter or element that no process draws.</summary>
    /// <param name="model">With its own priors.</param>
    /// <param name="doublings">How far a start is moved towards a stock that can bear more catch.</param>
    public static IEnumerable<(string Name, Prior Prior)> Of(AgeStructuredModel model, int doublings)
    {
        ParameterSet parameters = model.Parameters;
        HashSet<string> drawn =
        [
            .. model.Objective.Recording.Processes.Select(process => process.Vector.Name),
        ];
        return from parameter in parameters.All
            where !drawn.Contains(parameter.Name)
            from column in parameter.Columns.Index()
            where parameters.IsFree(column.Item)
            select (
                column.Item[parameter.Range.Prefix.Length..],
                Narrow(parameter, parameter.StartOf(column.Index) + doublings * Math.Log(2) * parameter.Safer)
            );
    }

    /// <summary>A prior that is narrow already keeps its centre and sd. Any other is centred where the search for the mode starts.</summary>
    private static Prior Narrow(Parameter parameter, double start)
    {
        ParameterRange range = parameter.Range;
        double ownCentre = (parameter with { Start = null }).StartOf(0);
        double ownSd = parameter.Prior switch
        {
            NormalPrior normal when parameter.PriorScale == PriorScale.Unconstrained => normal.Sd,
            NormalPrior normal when parameter.PriorScale == PriorScale.Logarithm => normal.Sd
                * Math.Exp(normal.Mean)
                / Slope(range, Math.Exp(normal.Mean)),
            NormalPrior normal => normal.Sd / Slope(range, normal.Mean),
            LogNormalPrior logNormal => logNormal.Sd * logNormal.Median / Slope(range, logNormal.Median),
            _ => double.PositiveInfinity,
        };

        bool isNarrow = ownSd is > 0 and <= StandIns.PriorSd;
        double centre = range.ToNatural(isNarrow ? ownCentre : start);
        double sd = (isNarrow ? ownSd : StandIns.PriorSd) * Slope(range, centre);
        return range.Lower >= 0 ? new LogNormalPrior(centre, sd / centre) : new NormalPrior(centre, sd);
    }

    /// <summary>Of the natural value in the unconstrained one. It is 0 or less outside the range.</summary>
    private static double Slope(ParameterRange range, double natural) =>
        double.IsFinite(range.Upper)
            ? (natural - range.Lower) * (range.Upper - natural) / (range.Upper - range.Lower)
        : double.IsFinite(range.Lower) ? natural - range.Lower
        : 1;
}
