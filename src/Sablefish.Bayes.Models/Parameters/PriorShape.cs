namespace Sablefish.Bayes.Models;

internal static class PriorShape
{
    /// <summary>The prior's density of the parameter itself, scaled to a peak of 1 on the grid.</summary>
    public static double[] Of(Prior prior, double[] grid)
    {
        Var x = Var.Input(1, grid.Length);
        Var penalty = prior.Penalty(x) + (prior is JeffreysPrior ? Log(x) : 0 * x);
        TapePlayer player = Tape.ForValues([x], [penalty]).CreatePlayer();
        player.Set(x, grid);
        player.Forward();
        double[] penalties = player.Read(penalty);
        double least = penalties.Where(double.IsFinite).DefaultIfEmpty().Min();
        return Array.ConvertAll(penalties, value => double.IsFinite(value) ? Math.Exp(least - value) : 0);
    }
}
