using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;
using static System.FormattableString;

namespace Sablefish.Bayes.Reports.Views;

/// <summary>The report's words for the model's things.</summary>
internal static class Words
{
    public const double Million = 1e6;

    public static string Of(Sex sex) =>
        sex switch
        {
            Sex.Male => "male",
            Sex.Female => "female",
            _ => "both",
        };

    public static string Of(Prior prior) =>
        prior switch
        {
            NormalPrior p => Invariant($"normal(mean {p.Mean:G6}, sd {p.Sd:G6})"),
            LogNormalPrior p => Invariant($"log-normal(median {p.Median:G6}, sd {p.Sd:G6})"),
            LogNormalByMode p => Invariant($"log-normal(mode {p.Mode:G6}, sd {p.Sd:G6})"),
            ScaledBeta p => Invariant($"beta(mean {p.Mean:G6}, sd {p.Sd:G6})"),
            BetaPrior p => Invariant($"beta({p.A:G6}, {p.B:G6})"),
            JeffreysPrior p => Invariant($"Jeffreys(weight {p.Weight:G6})"),
            _ => prior.ToString(),
        };

    public static string FleetAndSex(Observation of) =>
        string.Join(
            ", ",
            new[] { of.Fleet, of.Sex == Sex.Both ? null : Of(of.Sex), of.Sample }.OfType<string>()
        );

    public static string Heading(string name) =>
        name is "" or "spr"
            ? name.ToUpperInvariant()
            : char.ToUpperInvariant(name[0]) + name[1..].Replace('_', ' ');

    public static string WithUnit(string name, string unit) => IsBare(unit) ? name : $"{name} ({unit})";

    /// <summary>To three significant digits, but with every digit before the point, in groups of three.</summary>
    public static string Number(double value) =>
        Math.Abs(value) >= 999.5 && double.IsFinite(value)
            ? Invariant($"{value:N0}")
            : Table.Rounded(value, 3);

    /// <summary>The same, but in millions where it has them.</summary>
    public static string Rough(double value) =>
        Math.Abs(value) >= Million && double.IsFinite(value)
            ? $"{Number(value / Million)} million"
            : Number(value);

    public static string Amount(Estimate estimate) =>
        IsBare(estimate.Unit) ? Rough(estimate.Value) : $"{Rough(estimate.Value)} {estimate.Unit}";

    /// <summary>The first few of some names, and how many more there are.</summary>
    public static string Some(IReadOnlyList<string> names) =>
        names.Count <= 4
            ? string.Join(", ", names)
            : Invariant($"{string.Join(", ", names.Take(3))} and {names.Count - 3} more");

    private static bool IsBare(string unit) => unit is "" or "fraction" or "ratio" or "probability";
}
