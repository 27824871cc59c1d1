namespace Sablefish.Bayes.Models;

/// <summary>A parameter on its natural scale, with the log Jacobian of the map from its unconstrained one.</summary>
internal readonly record struct Bounded(Var Value, Var LogJacobian)
{
    public static Bounded Above(double lower, Var unconstrained) =>
        new(lower + Exp(unconstrained), unconstrained);

    public static Bounded Between(double lower, double upper, Var unconstrained)
    {
        Var share = Logistic(unconstrained);
        return new(lower + (upper - lower) * share, Log((upper - lower) * share * (1 - share)));
    }
}
