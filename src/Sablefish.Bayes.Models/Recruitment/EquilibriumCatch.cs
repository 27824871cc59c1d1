namespace Sablefish.Bayes.Models;

/// <summary>What a fishery landed each year before the model's first, which informs its initial F. It is scored as landings are.</summary>
/// <param name="Fishery">Its place among the fisheries.</param>
/// <param name="Amount">In the unit of its catch.</param>
/// <param name="Sd">Of the logarithm.</param>
/// <param name="Weight">Multiplies its term.</param>
/// <param name="Units">Of each fishery's catch.</param>
internal sealed record EquilibriumCatch(
    int Fishery,
    double Amount,
    double Sd,
    double Weight,
    CatchUnits Units
)
{
    public void AddPrior(Recording recording, YearRates rates, Var f, Var exposed)
    {
        Var expected = (f * Units.Landable(rates, exposed))[Fishery];
        Var residual = Log(1.1 * Amount / (expected + 0.1 * Amount));
        recording.AddPrior("equilibrium_catch", Weight * 0.5 * Square(residual / Sd));
    }
}
