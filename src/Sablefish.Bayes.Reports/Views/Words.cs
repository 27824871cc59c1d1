using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;
using static System.FormattableString;

namespace Sablefish.Bayes.Reports.Views;

/// <summary>The report's words for the model's things.</summary>
internal static class Words
{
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
            NormalPrior p => Invariant($"normal(mean {p.Mean}, sd {p.Sd})"),
            LogNormalPrior p => Invariant($"log-normal(median {p.Median}, sd {p.Sd})"),
            LogNormalByMode p => Invariant($"log-normal(mode {p.Mode}, sd {p.Sd})"),
            ScaledBeta p => Invariant($"beta(mean {p.Mean}, sd {p.Sd})"),
            BetaPrior p => Invariant($"beta({p.A}, {p.B})"),
            JeffreysPrior p => Invariant($"Jeffreys(weight {p.Weight})"),
            _ => prior.ToString(),
        };

    public static string FleetAndSex(Observation of) =>
        of.Sex == Sex.Both ? of.Fleet : $"{of.Fleet}, {Of(of.Sex)}";

    public static string Heading(string name) =>
        name.Length == 0 ? "" : char.ToUpperInvariant(name[0]) + name[1..].Replace('_', ' ');

    public static string WithUnit(string name, string unit) =>
        unit is "" or "fraction" or "ratio" or "probability" ? name : $"{name} ({unit})";
}
