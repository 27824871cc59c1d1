namespace Sablefish.Bayes.Sampling.Ridges;

/// <summary>
/// A bend: a softplus transform. It samples a parameter q through u, where exp(rate (q - knee)) = ln(1 + exp(u)). Well below the knee u is linear in q, and
/// well above it in exp(rate q). Data that fix a sum of exponentials leave a curved ridge in q, but a straight one in u.
/// </summary>
internal readonly record struct Softplus(int Index, double Knee, double Rate)
{
    /// <summary>
    /// Beyond this u, q goes on in a straight line. Otherwise a tail on that side would be exponentially long, and a chain that
    /// entered it would stay for hundreds of draws.
    /// </summary>
    public double Limit { get; init; } = double.PositiveInfinity;

    /// <summary>Returns q, with dq/du, its logarithm less a constant, and that logarithm's derivative.</summary>
    public double ToParameter(double u, out double slope, out double logJacobian, out double jacobianGradient)
    {
        if (u > Limit)
        {
            double atLimit = ToParameter(Limit, out slope, out logJacobian, out _);
            jacobianGradient = 0;
            return atLimit + slope * (u - Limit);
        }

        // ln(1 + e^u) and its derivative, in a form that neither overflows nor loses the digits of a small e^-|u|.
        double small = Math.Exp(-Math.Abs(u));
        double logOnePlus = small < 1e-5 ? small * (1 - small * (0.5 - small / 3)) : Math.Log(1 + small);
        double softplus = Math.Max(u, 0) + logOnePlus,
            logSoftplus = Math.Log(softplus);
        double logistic = (u > 0 ? 1 : small) / (1 + small);
        slope = logistic / (softplus * Rate);
        jacobianGradient = 1 - logistic - logistic / softplus;
        logJacobian = Math.Min(u, 0) - logOnePlus - logSoftplus;
        return Knee + logSoftplus / Rate;
    }

    /// <summary>u at q, and there the gradient in u of the density of u, given the gradient in q of the density of q.</summary>
    public (double Position, double Gradient) Pull(double q, double gradient)
    {
        double softplus = Math.Exp(Rate * (q - Knee));
        double logistic = softplus < 1e-5 ? softplus * (1 - softplus / 2) : 1 - Math.Exp(-softplus);
        double u = softplus + Math.Log(logistic);
        if (u > Limit)
        {
            double atLimit = ToParameter(Limit, out double slope, out _, out _);
            return (Limit + (q - atLimit) / slope, gradient * slope);
        }

        double ratio = logistic / softplus;
        return (u, gradient * ratio / Rate + 1 - logistic - ratio);
    }

    public double FromParameter(double q) => Pull(q, 0).Position;

    /// <summary>The same bend, but straight beyond a value of q.</summary>
    public Softplus StraightBeyond(double q) => this with { Limit = FromParameter(q) };
}
