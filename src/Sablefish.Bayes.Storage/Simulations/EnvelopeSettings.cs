using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>The <c>[exceptional_circumstances]</c> of a config: how far new data may lie from what a simulation expected.</summary>
/// <param name="Probability">The envelope is this central share of the replicates.</param>
/// <param name="CatchTolerance">Widens that of landings by this share, since simulated fleets land their limit exactly.</param>
internal sealed record EnvelopeSettings(double Probability = 0.95, double CatchTolerance = 0.1)
{
    private static readonly EnvelopeSettings Usual = new();
    private static readonly NumberKey ProbabilityKey = new(
        "probability",
        Usual.Probability,
        new(0, 1, OpenMin: true),
        "the central share of replicates that is not exceptional"
    );
    private static readonly NumberKey ToleranceKey = new(
        "catch_tolerance",
        Usual.CatchTolerance,
        Interval.Unit,
        "the share by which landings may lie beyond that envelope"
    );

    public static readonly TableKey Table = new("exceptional_circumstances", [ProbabilityKey, ToleranceKey]);

    public static EnvelopeSettings Read(ConfigReader root)
    {
        ConfigReader table = root.Table(Table);
        return new(table.Read(ProbabilityKey), table.Read(ToleranceKey));
    }
}
