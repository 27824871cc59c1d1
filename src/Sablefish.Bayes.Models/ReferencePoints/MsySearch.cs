namespace Sablefish.Bayes.Models;

/// <summary>The search for the equilibrium of greatest yield: MSY, Bmsy and Fmsy.</summary>
internal static class MsySearch
{
    private const double Spacing = PerRecruit.Spacing;
    private const double Tolerance = 1e-8;

    // Yield may rise for ever, as where fish spawn before they can be caught. Past this effort, and with a slope in its
    // logarithm under this share of the yield, it is at its limit.
    private const double VastEffort = 1e3;
    private const double LevelSlope = 1e-7;

    // What rounding leaves of the slope at a peak.
    private const double NoSlope = 1e-11;

    /// <summary>
    /// Effort has no bound: where yield rises for ever, this is its limit, and F is infinite. All NaN if the search fails, or if yield
    /// still rises where the model's cap on harvest begins to bind.
    /// </summary>
    public static Equilibrium Of(PerRecruit stock)
    {
        Equilibrium best = Climb(stock, Math.Log(0.1));
        foreach (double logEffort in WavesBeyond(stock, best))
        {
            Equilibrium crest = Climb(stock, logEffort);
            if (crest.Yield > best.Yield)
                best = crest;
        }
        return best;
    }

    /// <summary>To the nearest peak, by Newton's method on ln effort while the split among the fisheries settles.</summary>
    private static Equilibrium Climb(PerRecruit stock, double logEffort)
    {
        stock.ResetSplits();
        double longestStep = 0.5;
        double previous = 0;
        for (int pass = 0; pass < PerRecruit.MostPasses; pass++)
        {
            // Moving the effort and the split together is quick, but they can chase each other.
            bool settled = pass < PerRecruit.BoldPasses ? stock.Evaluate(logEffort) : stock.Settle(logEffort);
            double yield = stock.Yield(1);
            double slope = (stock.Yield(2) - stock.Yield(0)) / (2 * Spacing);
            double curvature = (stock.Yield(2) - 2 * yield + stock.Yield(0)) / (Spacing * Spacing);
            double step = Math.Clamp(
                slope / (Math.Abs(curvature) + double.Epsilon),
                -longestStep,
                longestStep
            );
            if (!double.IsFinite(step) || (pass >= PerRecruit.BoldPasses && !settled))
                break;

            // Where the stock is lost or the cap binds, the slope is no guide, and the peak is at a lower effort.
            if (yield <= 0 || stock.IsBeyondCap)
                step = -longestStep;
            else if (settled && logEffort > Math.Log(VastEffort) && Math.Abs(slope) < LevelSlope * yield)
                return stock.AsLimit(stock.Current);
            else if (settled && (Math.Abs(step) < Tolerance || Math.Abs(slope) < NoSlope * yield))
                return stock.Current;

            // Long steps back and forth would never end. If they shrink to nothing, they have closed on the cap, and not on a peak.
            if (step * previous < 0 && Math.Abs(step) == longestStep)
                longestStep /= 2;
            if (longestStep < 100 * Tolerance)
                break;
            previous = step;
            logEffort += step;
        }
        return Equilibrium.Undefined(stock.Fisheries);
    }

    /// <summary>
    /// At an effort that takes whole age classes, yield rises in waves as it reaches each younger one. Returns an ln effort near each
    /// further crest, until the yield has halved.
    /// </summary>
    private static List<double> WavesBeyond(PerRecruit stock, Equilibrium peak)
    {
        const double Step = 0.25;
        List<double> crests = [];
        if (!(peak.Effort > 0.7))
            return crests;

        double before = peak.Yield;
        bool wasRising = false;
        for (
            double logEffort = Math.Log(peak.Effort) + Step;
            logEffort < 2 * Math.Log(VastEffort);
            logEffort += Step
        )
        {
            stock.Evaluate(logEffort);
            double yield = stock.Yield(1);
            bool isOver = !(yield > peak.Yield / 2) || stock.IsBeyondCap;
            bool isRising = !isOver && yield > before * (1 + LevelSlope);
            if (wasRising && !isRising)
                crests.Add(logEffort - Step);
            (before, wasRising) = (yield, isRising);
            if (isOver)
                break;
        }

        if (wasRising)
            crests.Add(2 * Math.Log(VastEffort));
        return crests;
    }
}
