using static System.FormattableString;

namespace Sablefish.Bayes.Models.Bc;

/// <summary>The years of a model in which a fleet has one curve of selectivity: all of them, unless it has blocks.</summary>
/// <param name="Fleet">Whose curve it is.</param>
/// <param name="Name">As in the names of its parameters: <c>trap</c> for the first, and <c>trap_1990</c> for a block from 1990.</param>
/// <param name="FirstYear">Within the model's years.</param>
/// <param name="LastYear">Likewise.</param>
/// <param name="Alpha">The prior of its first parameter.</param>
/// <param name="Beta">And of its second.</param>
internal sealed record SelectivityPeriod(
    FleetSettings Fleet,
    string Name,
    int FirstYear,
    int LastYear,
    Prior Alpha,
    Prior Beta
)
{
    public string LogAlpha => "log_alpha_" + Name;

    public string LogBeta => "log_beta_" + Name;

    /// <summary>For a figure.</summary>
    public string Label =>
        Fleet.Blocks.Count == 0 ? Fleet.Name : Invariant($"{Fleet.Name} {FirstYear}-{LastYear}");

    /// <summary>In order of year. A block that lies outside these years, as it may in a peel, is left out.</summary>
    public static IEnumerable<SelectivityPeriod> Of(FleetSettings fleet, int firstYear, int lastYear) =>
        fleet
            .Blocks.Prepend(new(From: int.MinValue))
            .Select(
                (block, i) =>
                    new SelectivityPeriod(
                        fleet,
                        i == 0 ? fleet.Name : Invariant($"{fleet.Name}_{block.From}"),
                        Math.Max(block.From, firstYear),
                        i < fleet.Blocks.Count ? Math.Min(fleet.Blocks[i].From - 1, lastYear) : lastYear,
                        block.Alpha ?? fleet.Alpha,
                        block.Beta ?? fleet.Beta
                    )
            )
            .Where(period => period.FirstYear <= period.LastYear);
}
