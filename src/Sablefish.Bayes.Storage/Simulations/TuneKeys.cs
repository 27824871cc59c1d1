using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>The keys of <c>[simulation.tune]</c>.</summary>
internal static class TuneKeys
{
    private static readonly TuningBracket Usual = new();

    private static readonly TextKey Procedure = new(
        "procedure",
        null,
        "what --tune tunes, unless --procedures names one"
    )
    {
        IsOptional = true,
    };
    private static readonly NumberKey LowestRate = new(
        "lowest_rate",
        Usual.Lowest,
        Interval.Unit,
        "the lowest max_rate that tuning tries; 0.001 for your own stock"
    );
    private static readonly NumberKey HighestRate = new(
        "highest_rate",
        Usual.Highest,
        new(0, 1, OpenMin: true),
        "the highest max_rate that tuning tries; 1 for your own stock"
    );
    private static readonly NumberKey Tolerance = new(
        "tolerance",
        Usual.Tolerance,
        new(1e-8, 0.1),
        "the rate found is a multiple of this"
    );

    public static string? ReadProcedure(ConfigReader table, IReadOnlyCollection<string> procedures) =>
        table.Has(Procedure) ? table.Read(Procedure, among: procedures) : null;

    public static TuningBracket ReadBracket(ConfigReader table, bool isSablefish)
    {
        TuningBracket usual = isSablefish ? Usual : TuningBracket.AnyRate;
        double lowest = table.Read(LowestRate with { Default = usual.Lowest });
        double highest = table.Read(
            HighestRate with
            {
                Default = usual.Highest,
                Range = new(lowest, 1, OpenMin: true),
            }
        );
        return new(lowest, highest, table.Read(Tolerance with { Default = usual.Tolerance }));
    }
}
