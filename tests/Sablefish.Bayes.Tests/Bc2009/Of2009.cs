using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc2009;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Tests.Bc2009;

/// <summary>The ready config, and its check values.</summary>
internal static class Of2009
{
    public static Assessment Ready { get; } = AssessmentLoader.Load(new("bc-2009"));

    public static SimulationConfig Config => Ready.Simulation;

    public static ProcedureData History => Config.Family.History(Ready.Models[0]);

    public static Bc2009Model Model(string name) => (Bc2009Model)Ready.Model(name).Model;

    public static Bc2009Model Variant(string name, string keys) =>
        (Bc2009Model)Ready.Derive(Ready.Model(name), "variant", keys).Model;

    public static double[] ModeOf(Bc2009Model model)
    {
        Mode mode = ModeFinder.Find(model.Target("test"), seed: 1, CancellationToken.None);
        Assert.True(mode.Converged);
        return mode.Point;
    }

    /// <summary>At a steepness, and with yield and biomass as shares of B0. Nothing else that is estimated bears on it.</summary>
    public static Equilibrium MaximumYield(Bc2009Model model, double steepness)
    {
        RateValues rates = model.StartingRates;
        return MsySearch.Of(
            model
                .CreateStockReader()
                .Under(rates.With("Steepness", [steepness]).With("R0", [rates.R0 / rates.B0]).With("B0", [1]))
        );
    }

    public static List<Dictionary<string, string>> Golden(string file) =>
        Csv.Rows(File.ReadAllText(Places.Repository($"tests/golden/bc-2009/{file}")));

    public static void AssertClose(double expected, double actual, double relative) =>
        Assert.Equal(expected, actual, relative * Math.Abs(expected));
}
