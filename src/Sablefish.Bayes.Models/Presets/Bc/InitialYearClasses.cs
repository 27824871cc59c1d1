namespace Sablefish.Bayes.Models.Bc;

/// <summary>
/// The year classes that are alive in the first year varied like the later ones. Were they taken as average, the first years'
/// data would fix B0 at whatever the stock then happened to be, and not at its mean.
/// </summary>
internal sealed class InitialYearClasses
{
    public InitialYearClasses(BcSettings settings, double typicalMortality)
    {
        // The plus group is a sum of year classes with weights s^i, which shrinks its squared CV by (1 - s) / (1 + s).
        double survival = Math.Exp(-typicalMortality);
        double squaredCv = Math.Exp(settings.SigmaR * settings.SigmaR) - 1;
        double plusGroupSd = Math.Sqrt(Math.Log(1 + squaredCv * (1 - survival) / (1 + survival)));
        Sds = [.. Enumerable.Repeat(settings.SigmaR, settings.Ages - 1), plusGroupSd];
        Means = [.. Sds.Select(sd => settings.BiasCorrection == BiasCorrection.Always ? -sd / 2 : 0)];
        Names =
        [
            .. Enumerable
                .Range(1, settings.Ages)
                .Select(age => FormattableString.Invariant($"init_dev_{age}")),
        ];
    }

    /// <summary>Of the deviations, by age.</summary>
    public string[] Names { get; }

    /// <summary>Of ln numbers, by age. A deviation is multiplied by it.</summary>
    public double[] Sds { get; }

    /// <summary>Of the deviations, whose sd is 1.</summary>
    public double[] Means { get; }
}
