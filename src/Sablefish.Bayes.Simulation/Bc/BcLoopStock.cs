using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Simulation.AgeStructured;
using static System.FormattableString;

namespace Sablefish.Bayes.Simulation.Bc;

/// <summary>What only a <c>bc</c> model brings to the closed loop: a size limit, and allocations in its config's own units.</summary>
internal sealed class BcLoopStock(BcModel model) : LoopStock(model, model.Data)
{
    public override string ExploitableSeries => "legal_biomass_t";

    private BcSettings Settings => model.Layout.Settings;

    public override double AllocationOf(Fleet fishery) =>
        fishery.Share > 0
            ? Settings.Fleets.First(fleet => fleet.Name == fishery.Name).Allocation ?? fishery.Share
            : 0;

    public override double AgeAtMaturity(RateValues rates) => Settings.MaturityAge50;

    public override ModelParts WithSizeLimit(double limit)
    {
        LengthBins bins = Settings.LengthBins;
        if (limit != Settings.SizeLimit && Settings.LengthSums == LengthSums.Bins && !bins.CanSplitAt(limit))
        {
            throw new InvalidModelException(
                Invariant(
                    $"a size limit of {limit} cm lies within a length bin, and this model lands or releases a bin whole. "
                )
                    + Invariant(
                        $"Its bins have edges at {bins.LowerEdge}, {bins.LowerEdge + bins.Width} and so on."
                    )
            );
        }

        // The real releases were made under the old size limit, so the data stay as they were read with that.
        BcLayout regulated = new(
            Settings with
            {
                SizeLimit = limit,
            },
            model.Layout.Observed,
            model.Layout.Coordinates
        );
        return new BcParts(regulated).Choose();
    }
}
