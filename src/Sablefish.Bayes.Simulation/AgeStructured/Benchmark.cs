using Sablefish.Bayes.Simulation.Loop;

namespace Sablefish.Bayes.Simulation.AgeStructured;

/// <summary>The equilibrium that a projection is judged against, by the names of its biomass, harvest rate and yield.</summary>
internal sealed record Benchmark(string Biomass, string HarvestRate, string Yield)
{
    public static Benchmark Msy { get; } = new("Bmsy", "Umsy", "MSY");

    /// <summary>The equilibrium at a share of the unfished spawning biomass per recruit.</summary>
    public static Benchmark Proxy { get; } = new("Bproxy", "Uproxy", "proxy_yield");

    /// <summary>The constant of the trajectories that holds its biomass.</summary>
    public string Constant => $"{Biomass}_t";

    /// <summary>Null if the trajectories have none.</summary>
    public static Benchmark? Of(TrajectoryLayout layout) =>
        ((Benchmark[])[Msy, Proxy]).FirstOrDefault(each => layout.Constants.Contains(each.Constant));
}
