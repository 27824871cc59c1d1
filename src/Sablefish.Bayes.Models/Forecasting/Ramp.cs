namespace Sablefish.Bayes.Models.Forecasting;

/// <summary>The share of the full rate of fishing that a stock's status allows: none at the lower control point, and all at the upper.</summary>
/// <param name="Lower">A status.</param>
/// <param name="Upper">Likewise.</param>
/// <param name="OfCatch">Whether it is the catch, and not the rate, that rises in a straight line between them.</param>
/// <param name="AtLower">The share that is left at the lower point. It falls to 0 with the stock.</param>
internal readonly record struct Ramp(double Lower, double Upper, bool OfCatch = false, double AtLower = 0)
{
    public double At(double status)
    {
        if (status >= Upper)
            return 1;
        if (status <= Lower)
            return AtLower > 0 && status > 0 ? AtLower * status / Lower : 0;
        double risen = (status - Lower) / (Upper - Lower);
        return AtLower + (1 - AtLower) * (OfCatch ? risen * Upper / status : risen);
    }
}
