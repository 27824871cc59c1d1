using Sablefish.Bayes.Models;

namespace Sablefish.Bayes.Simulation.AgeStructured;

/// <summary>One fishery's release mortality and allocation in the projection. Null is the model's.</summary>
internal sealed record FisheryChange(string Name, double? ReleaseMortality = null, double? Allocation = null);

/// <summary>How the fishery is run in the projection, where that is not as it was in the history. Selectivity stays as fitted.</summary>
internal sealed record Regulations
{
    /// <summary>In cm. Null is the model's.</summary>
    public double? SizeLimit { get; init; }

    public IReadOnlyList<FisheryChange> Fisheries { get; init; } = [];

    /// <summary>The model as the projection has them.</summary>
    /// <exception cref="InvalidModelException">The changes do not suit the model.</exception>
    public AgeStructuredModel Apply(LoopStock stock)
    {
        if (SizeLimit is null && Fisheries.Count == 0)
            return stock.Model;
        ModelParts parts = SizeLimit is double limit ? stock.WithSizeLimit(limit) : stock.Model.Parts;
        string[] active =
        [
            .. parts
                .Fisheries.Where(fishery => fishery.Landings!.Any(landed => landed > 0))
                .Select(fishery => fishery.Name),
        ];
        if (Fisheries.FirstOrDefault(change => !active.Contains(change.Name)) is { } unknown)
            throw new InvalidModelException(
                $"'{unknown.Name}' is not a fishery with landings. Those are: {string.Join(", ", active)}."
            );

        double AllocationOf(Fleet fishery) => ChangeOf(fishery)?.Allocation ?? stock.AllocationOf(fishery);
        double total = parts.Fisheries.Sum(AllocationOf);
        if (total == 0)
            throw new InvalidModelException(
                "No fishery that has landings has an allocation, so there is no maximum sustainable yield."
            );

        Fleet Changed(Fleet fishery) =>
            fishery with
            {
                ReleaseMortality = ChangeOf(fishery)?.ReleaseMortality ?? fishery.ReleaseMortality,
                Share = AllocationOf(fishery) / total,
            };
        return new(
            parts with
            {
                Fleets = [.. parts.Fleets.Select(fleet => fleet.IsFishery ? Changed(fleet) : fleet)],
            }
        );
    }

    private FisheryChange? ChangeOf(Fleet fishery) =>
        Fisheries.FirstOrDefault(change => change.Name == fishery.Name);
}
