using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using static System.FormattableString;

namespace Sablefish.Bayes.Simulation.Bc;

/// <summary>One fishery's release mortality and allocation in the projection. Null is the model's.</summary>
internal sealed record FisheryChange(string Name, double? ReleaseMortality = null, double? Allocation = null);

/// <summary>How the fishery is run in the projection, where that is not as it was in the history. Selectivity stays as fitted.</summary>
internal sealed record BcRegulations
{
    /// <summary>In cm. Null is the model's.</summary>
    public double? SizeLimit { get; init; }

    public IReadOnlyList<FisheryChange> Fisheries { get; init; } = [];

    /// <summary>The model as the projection has them.</summary>
    /// <exception cref="InvalidModelException">The changes do not suit the model.</exception>
    public BcModel Apply(BcModel model)
    {
        BcLayout fitted = model.Layout;
        if (SizeLimit is null && Fisheries.Count == 0)
            return model;
        string[] active =
        [
            .. fitted
                .Observed.Fisheries.Where(fishery => fishery.Landings.Count > 0)
                .Select(fishery => fishery.Fleet.Name),
        ];
        foreach (FisheryChange change in Fisheries.Where(change => !active.Contains(change.Name)))
            throw new InvalidModelException(
                $"'{change.Name}' is not a fishery with landings. Those are: {string.Join(", ", active)}."
            );
        if (
            SizeLimit is double limit
            && limit != fitted.Settings.SizeLimit
            && fitted.Settings is { LengthSums: LengthSums.Bins, LengthBins: var bins }
            && !bins.CanSplitAt(limit)
        )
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

        // The real releases were made under the old size limit, so the data are read with that.
        BcSettings settings = fitted.Settings with
        {
            Fleets = [.. fitted.Settings.Fleets.Select(fleet => Change(WithShare(fleet, fitted.Observed)))],
        };
        BcSettings regulated = settings with { SizeLimit = SizeLimit ?? settings.SizeLimit };
        return new(model.Data, new BcLayout(regulated, new(settings, model.Data), fitted.Coordinates));
    }

    /// <summary>A share of the recent landings as a fraction, so that a changed one can stand beside it.</summary>
    private static FleetSettings WithShare(FleetSettings fleet, BcObservations observed)
    {
        int fishery = observed.Fisheries.Select(each => each.Fleet.Name).ToList().IndexOf(fleet.Name);
        return fishery >= 0 && fleet.Allocation is null
            ? fleet with
            {
                Allocation = observed.Shares()[fishery],
            }
            : fleet;
    }

    private FleetSettings Change(FleetSettings fleet) =>
        Fisheries.FirstOrDefault(change => change.Name == fleet.Name) is { } own
            ? fleet with
            {
                ReleaseMortality = own.ReleaseMortality ?? fleet.ReleaseMortality,
                Allocation = own.Allocation ?? fleet.Allocation,
            }
            : fleet;
}
