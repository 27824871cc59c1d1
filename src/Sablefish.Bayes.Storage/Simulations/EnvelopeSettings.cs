using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>The <c>[exceptional_circumstances]</c> of a config: how far new data may lie from what a simulation expected.</summary>
/// <param name="Probability">The envelope is this central share of the replicates.</param>
/// <param name="CatchTolerance">Widens that of landings by this share, since simulated fleets land their limit exactly.</param>
internal sealed record EnvelopeSettings(double Probability = 0.95, double CatchTolerance = 0.1)
{
    private const string Key = "exceptional_circumstances";

    public static EnvelopeSettings Read(ConfigReader root)
    {
        var usual = new EnvelopeSettings();
        if (!root.Has(Key))
            return usual;
        ConfigReader table = root.Table(Key);
        return new(
            table.Number(
                "probability",
                usual.Probability,
                new(0, 1, OpenMin: true),
                "the central share of replicates that is not exceptional"
            ),
            table.Number(
                "catch_tolerance",
                usual.CatchTolerance,
                Interval.Unit,
                "the share by which landings may lie beyond that envelope"
            )
        );
    }
}
