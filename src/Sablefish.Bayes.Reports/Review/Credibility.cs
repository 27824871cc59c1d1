using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Runs;
using static System.FormattableString;

namespace Sablefish.Bayes.Reports.Review;

/// <summary>
/// Tells a fit that explains its data by a collapse of the stock from one that merely differs. Depletion alone cannot: a stock may
/// truly be depleted, so the fit must also lie far below the reference fit of the same stock.
/// </summary>
internal static class Credibility
{
    private const double Depleted = 0.2,
        FarBelow = 0.5;

    public static string Rule =>
        Invariant(
            $"A fit is not credible if it fails, or if its last spawning biomass is under {100 * Depleted}% of its unfished level "
        ) + Invariant($"and also under {100 * FarBelow}% of the reference fit's in that year.");

    /// <summary>Why the fit is not credible, or null if it is.</summary>
    public static string? Doubt(ReviewedFit fit, ReviewedFit reference)
    {
        if (fit.Failure is { } failure)
            return failure;
        int year = Math.Min(fit.LastYear, reference.LastYear);
        double depletion = Depletion(fit, year),
            relative = Biomass(fit, year) / Biomass(reference, year);
        return depletion < Depleted && relative < FarBelow
            ? Invariant($"the stock collapses, to {100 * depletion:F0}% of unfished in {year} ")
                + Invariant($"and {100 * relative:F0}% of its level in {reference.Name}.")
            : null;
    }

    /// <summary>What must stand beside every table of a study.</summary>
    public static IEnumerable<string> Caveats(IReadOnlyList<ReviewedFit> fits, ReviewedFit reference)
    {
        string Names(Func<ReviewedFit, bool> where) =>
            fits.All(where) && fits.Count > 1
                ? "every fit"
                : string.Join(", ", fits.Where(where).Select(fit => fit.Name));
        if (Names(fit => !fit.Fit.Record.Succeeded) is [_, ..] failed)
            yield return $"NOT CONVERGED: {failed}. Do not rely on these numbers.";
        if (Names(fit => fit.Fit.Member.ModeOnly) is [_, ..] modes)
            yield return $"MODE ONLY: {modes}. These are values at the mode with delta-method standard errors, not a posterior.";
        foreach (ReviewedFit fit in fits)
        {
            if (Doubt(fit, reference) is { } doubt)
                yield return $"NOT CREDIBLE: {fit.Name}: {doubt}";
        }
        foreach (
            string collapse in Collapse.Caveats(
                fits.Where(fit => Doubt(fit, reference) is null).Select(fit => fit.Fit)
            )
        )
            yield return collapse;
    }

    /// <summary>Those that the fits' configs ask for.</summary>
    public static IEnumerable<string> Declared(IEnumerable<ReviewedFit> fits) =>
        fits.Select(fit => fit.Caveat).OfType<string>().Distinct();

    /// <summary>The warning that a figure of these fits carries.</summary>
    public static string? Stamp(IReadOnlyList<ReviewedFit> fits)
    {
        string[] own =
            fits.Any(fit => !fit.Fit.Record.Succeeded) ? ["NOT CONVERGED"]
            : fits.Any(fit => !fit.HasDraws) ? ["MODE ONLY"]
            : [];
        return Views.RunView.StampOf([.. own, .. Declared(fits)]);
    }

    private static double Biomass(ReviewedFit fit, int year) =>
        fit.Find(ReviewRules.Biomass, year)?.Value ?? double.NaN;

    private static double Depletion(ReviewedFit fit, int year) =>
        Biomass(fit, year) / (fit.Find("B0")?.Value ?? Biomass(fit, fit.Model.Model.FirstYear));
}
