using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Nsei;

namespace Sablefish.Bayes.Nsei;

/// <summary>What the user says of a marked stock. NSEI Sablefish's values stand for the rest only if the marks are its own.</summary>
internal sealed record MarkOptions
{
    // The year and the tags at large, from Table 2 of Sullivan et al. (2020).
    private static readonly (int Year, double Tags)[] SablefishReleases =
    [
        (2005, 7109),
        (2006, 5322),
        (2007, 6053),
        (2008, 5408),
        (2009, 7047),
        (2010, 7303),
        (2012, 7525),
        (2013, 7897),
        (2015, 6764),
        (2017, 6930),
        (2018, 9147),
        (2019, 10202),
    ];

    public bool IsSablefish { get; init; }

    public double? M { get; init; }

    public double? PriorSd { get; init; }

    public double? Precision { get; init; }

    public double? SurveyDays { get; init; }

    public double? FisheryDays { get; init; }

    public MarkSettings For(IReadOnlyList<MarkRecapture> years, string path)
    {
        bool hasOnlyTotals = years[0].IsApproximate;
        if (!hasOnlyTotals && (SurveyDays ?? FisheryDays) is not null)
            throw new InputException(
                path,
                null,
                "this file gives each period's days. --survey-days and --fishery-days are for one of totals."
            );

        MarkSettings usual = MarkSettings.Sablefish;
        if (!IsSablefish && !years.Any(year => SablefishReleases.Contains((year.Year, year.Tags))))
        {
            List<string> missing = [];
            if (M is null)
                missing.Add("--natural-mortality");
            if (hasOnlyTotals && SurveyDays is null)
                missing.Add("--survey-days");
            if (hasOnlyTotals && FisheryDays is null)
                missing.Add("--fishery-days");
            if (missing.Count > 0)
                throw new InputException(
                    path,
                    null,
                    $"this stock needs its own values of {string.Join(", ", missing)}. "
                        + $"If it is NSEI Sablefish, add --stock {NseiStock.Sablefish}, and they take its values."
                );
            usual = usual with { PriorSd = null, Precision = MarkSettings.Binomial };
        }

        return new(
            M ?? usual.M,
            PriorSd ?? usual.PriorSd,
            Precision ?? usual.Precision,
            SurveyDays ?? usual.SurveyDays,
            FisheryDays ?? usual.FisheryDays
        );
    }
}
