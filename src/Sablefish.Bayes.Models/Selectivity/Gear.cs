using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models;

/// <summary>Which fish a fleet selects and keeps. Its curves over age and over length multiply.</summary>
/// <param name="Name">The fleet's.</param>
/// <param name="AtAge">By age and sex.</param>
internal sealed record Gear(string Name, Schedule AtAge) : IPart
{
    // Gives a mean of 0 to an age of which no fish is selected.
    private const double NoFish = 1e-100;

    /// <summary>Null for a model that knows no lengths, which has none of the three that follow.</summary>
    public AgeLengthKey? Key { get; init; }

    /// <summary>By length and sex. Null selects every length.</summary>
    public Schedule? AtLength { get; init; }

    /// <summary>Null keeps every fish.</summary>
    public Retention? Retention { get; init; }

    /// <summary>By length and sex. Null if no growth gives it.</summary>
    public Schedule? WeightAtLength { get; init; }

    /// <summary>By age and sex. Null leaves the weights of its fish to their lengths.</summary>
    public Schedule? WeightAtAge { get; init; }

    /// <summary>Those of its own curves are its fleet's.</summary>
    public IEnumerable<Parameter> Parameters =>
        [.. Key?.Parameters ?? [], .. WeightAtLength?.Parameters ?? []];

    /// <summary>By length and sex, the share of the fish that is selected and is in a part of the catch. Null if it is all of them.</summary>
    public Schedule? ShareIn(CatchPart part) =>
        Retention is null || part == CatchPart.All ? AtLength
        : part == CatchPart.Landed ? Derived.Product(AtLength, Retention.Kept)
        : Derived.Product(AtLength, new Derived([Retention.Kept], kept => 1 - kept[0]));

    /// <summary>The fleet by age and sex alone, as the year's equations need it.</summary>
    /// <param name="timing">Whose key sums over the lengths.</param>
    public Fleet ByAge(double? timing)
    {
        Schedule? MeanOf(Schedule? values) => values is null ? null : Key!.Mean(values, timing);
        static Schedule Per(Schedule total, Schedule? fish) =>
            fish is null ? total : new Derived([total, fish], x => x[0] / (x[1] + NoFish));

        Schedule? selected = MeanOf(AtLength);
        Schedule? landed = ShareIn(CatchPart.Landed);
        Schedule? fishLanded = Retention is null ? selected : MeanOf(landed);
        Fleet fleet = new(Name, Derived.Product(selected, AtAge))
        {
            Gear = this,
            Weight = WeightAtAge ?? Per(MeanOf(Derived.Product(landed, WeightAtLength!))!, fishLanded),
        };
        if (Retention is null)
            return fleet;

        Schedule released = ShareIn(CatchPart.Released)!;
        Schedule fishReleased = MeanOf(released)!;
        Schedule OfReleased(Schedule values) => Per(MeanOf(Derived.Product(released, values))!, fishReleased);
        Schedule dying = OfReleased(Retention.Dying);
        return fleet with
        {
            Retention = Per(fishLanded!, selected),
            ReleaseMortality = double.NaN,
            Releases = WeightAtAge is null
                ? new(
                    OfReleased(WeightAtLength!),
                    dying,
                    OfReleased(Derived.Product(WeightAtLength, Retention.Dying))
                )
                : new(WeightAtAge, dying, Derived.Product(WeightAtAge, dying)),
        };
    }
}
