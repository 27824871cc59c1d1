using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Simulation.AgeStructured;

/// <summary>A model and its data, as the closed loop takes them. A preset overrides what its parts do not say.</summary>
internal class LoopStock(AgeStructuredModel model, FisheryData data)
{
    public AgeStructuredModel Model => model;

    public FisheryData Data => data;

    /// <summary>The real data as a procedure sees them.</summary>
    public virtual ProcedureData History() => ProcedureHistory.Of(model.Parts, data, this);

    /// <summary>The name of the series of the biomass that harvest rates are shares of.</summary>
    public virtual string ExploitableSeries => "exploitable_biomass_t";

    /// <summary>The number that a changed allocation of another fishery is set beside.</summary>
    public virtual double AllocationOf(Fleet fishery) => fishery.Share;

    /// <summary>The model's parts under another size limit, in cm.</summary>
    /// <exception cref="InvalidModelException">The model cannot have that limit.</exception>
    public virtual ModelParts WithSizeLimit(double limit) =>
        throw new InvalidModelException(
            "this model's retention does not come from a size limit, so size_limit cannot change it."
        );

    /// <summary>The first age at which females spawn half as much for their weight as they ever do.</summary>
    public virtual double AgeAtMaturity(RateValues rates)
    {
        Cohorts cohorts = model.Parts.Frame.Cohorts;

        // Females, where there are sexes, come last.
        double[] fecundity = rates[nameof(YearRates.Fecundity)][^cohorts.Ages..];
        double[] weight = rates[nameof(YearRates.StockWeight)][^cohorts.Ages..];
        double[] mature = [.. fecundity.Zip(weight, (spawn, kg) => kg > 0 ? spawn / kg : 0)];
        return cohorts.FirstAge + Array.FindIndex(mature, share => share >= mature.Max() / 2);
    }
}
