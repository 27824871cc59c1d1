namespace Sablefish.Bayes.Models.Nsei;

/// <summary>A stretch of a season in which catches are checked for marks. All but the days are numbers of fish.</summary>
/// <param name="Days">Its length.</param>
/// <param name="Checked">Fish looked at.</param>
/// <param name="Marks">Marked fish among them.</param>
/// <param name="OtherTags">Tags removed in other ways.</param>
/// <param name="Catch">All fish removed.</param>
internal sealed record MarkPeriod(double Days, double Checked, double Marks, double OtherTags, double Catch);

/// <summary>What the counts of marks cannot say.</summary>
/// <param name="M">Natural mortality, per year.</param>
/// <param name="PriorSd">Of the starting abundance, in fish. Null is as large as the prior's mean.</param>
/// <param name="Precision">Of the beta distribution of the marked share in each period.</param>
/// <param name="SurveyDays">From marking to the end of the survey, where a season has only totals.</param>
/// <param name="FisheryDays">From then to the end of the fishery.</param>
internal sealed record MarkSettings(
    double M,
    double? PriorSd,
    double Precision,
    double SurveyDays,
    double FisheryDays
)
{
    /// <summary>At this precision the marks are as good as binomial.</summary>
    public const double Binomial = 1e9;

    public static MarkSettings Sablefish { get; } =
        new(M: 0.1, PriorSd: 1e6, Precision: 10_000, SurveyDays: 75, FisheryDays: 90);
}

/// <summary>A posterior's mean, sd and central 95% interval.</summary>
internal sealed record Abundance(double Mean, double Sd, double Q025, double Q975);

/// <summary>
/// One year's abundance from marked fish (Sullivan et al. 2020). Marks are beta-binomial in each period, the stock falls by
/// natural mortality and the catch, and the one unknown is its size at the start.
/// </summary>
/// <param name="Year">The year of marking.</param>
/// <param name="Tags">Those released and large enough for the fishery, less those lost before the first period.</param>
/// <param name="Periods">The survey, then stretches of the fishery.</param>
internal sealed record MarkRecapture(int Year, double Tags, IReadOnlyList<MarkPeriod> Periods)
{
    // The density is taken as 0 where its logarithm is this far below its peak.
    private const double Negligible = 40;

    public MarkSettings Settings { get; private init; } = MarkSettings.Sablefish;

    /// <summary>Of the starting abundance. Null takes Chapman's estimate.</summary>
    public double? PriorMean { get; init; }

    /// <summary>Whether the periods are assumed, from a season's totals.</summary>
    public bool IsApproximate { get; init; }

    /// <summary>Assumes a survey, then five equal stretches of the fishery, with every fish caught being checked.</summary>
    public static MarkRecapture FromTotals(
        int year,
        double tags,
        (double Checked, double Marks, double OtherTags) survey,
        (double Checked, double Marks, double OtherTags) fishery
    )
    {
        const int Stretches = 5;
        MarkPeriod first = new(
            MarkSettings.Sablefish.SurveyDays,
            survey.Checked,
            survey.Marks,
            survey.OtherTags,
            Catch: survey.Checked
        );
        double fish = fishery.Checked / Stretches;
        MarkPeriod stretch = new(
            MarkSettings.Sablefish.FisheryDays / Stretches,
            fish,
            fishery.Marks / Stretches,
            fishery.OtherTags / Stretches,
            Catch: fish
        );
        return new(year, tags, [first, .. Enumerable.Repeat(stretch, Stretches)]) { IsApproximate = true };
    }

    private double Centre => PriorMean ?? Chapman().Abundance;

    private double Spread => Settings.PriorSd ?? Centre;

    /// <summary>The same counts under other settings.</summary>
    public MarkRecapture Under(MarkSettings settings)
    {
        MarkPeriod Timed(MarkPeriod period, int place) =>
            period with
            {
                Days = place == 0 ? settings.SurveyDays : settings.FisheryDays / (Periods.Count - 1),
            };
        return this with
        {
            Settings = settings,
            Periods = IsApproximate ? [.. Periods.Select(Timed)] : Periods,
        };
    }

    /// <summary>Chapman's estimate, which needs only the totals.</summary>
    public (double Abundance, double Sd) Chapman()
    {
        double tags = Tags - Periods[0].OtherTags;
        double n = Periods.Sum(period => period.Checked),
            k = Periods.Sum(period => period.Marks);
        double variance = (tags + 1) * (n + 1) * (tags - k) * (n - k) / ((k + 1) * (k + 1) * (k + 2));
        return ((tags + 1) * (n + 1) / (k + 1) - 1, Math.Sqrt(variance));
    }

    /// <summary>The log posterior, not a number outside its support, and the season's mean abundance, for each starting abundance.</summary>
    public (Var LogDensity, Var Abundance) Record(Var start)
    {
        static Var LogBeta(Var a, Var b) => LogGamma(a) + LogGamma(b) - LogGamma(a + b);
        Var logDensity = -0.5 * Square((start - Centre) / Spread);
        Var fish = start,
            total = 0;
        double tags = Tags;
        foreach (MarkPeriod period in Periods)
        {
            double survival = Math.Exp(-Settings.M / 365 * period.Days);
            (fish, tags) = (fish * survival, tags * survival);
            Var alpha = Settings.Precision * tags / fish,
                beta = Settings.Precision - alpha;
            logDensity += Select(beta, 0, double.NaN);
            logDensity +=
                LogBeta(alpha + period.Marks, beta + (period.Checked - period.Marks)) - LogBeta(alpha, beta);
            total += fish;
            fish -= period.Catch;
            tags = tags - period.Marks - period.OtherTags;
        }

        return (logDensity + Select(fish, 0, double.NaN), (total + fish) / (Periods.Count + 1));
    }

    /// <summary>By quadrature, on a grid that is narrowed until it holds little but the posterior.</summary>
    public Abundance Posterior()
    {
        const int Points = 4001;
        Var start = Var.Input(1, Points);
        (Var logDensity, Var abundance) = Record(start);
        TapePlayer player = Tape.ForValues([start], [logDensity, abundance]).CreatePlayer();
        double low = 0;
        double high =
            Math.Max(Centre, Chapman().Abundance) + 2 * Periods.Sum(period => period.Catch) + 10 * Spread;
        while (true)
        {
            double[] grid = MathNet.Numerics.Generate.LinearSpaced(Points, low, high);
            player.Set(start, grid);
            player.Forward();
            double[] logs = Array.ConvertAll(player.Read(logDensity), log =>
                double.IsFinite(log) ? log : double.NegativeInfinity
            );
            double peak = logs.Max();
            if (!double.IsFinite(peak))
                throw new InvalidModelException(
                    FormattableString.Invariant($"No abundance fits the marks of {Year}.")
                );
            bool Matters(double log) => log > peak - Negligible;
            (int first, int last) = (Array.FindIndex(logs, Matters), Array.FindLastIndex(logs, Matters));
            if (low == 0 && last == Points - 1)
            {
                high *= 2;
                continue;
            }
            if (last - first > Points / 2 || high - low < 1)
            {
                if (logs[first] == peak)
                    throw new InvalidModelException(
                        FormattableString.Invariant(
                            $"The marks of {Year} imply fewer fish than were caught. Check its tags, marks and catch."
                        )
                    );
                return Summarise(player.Read(abundance), Array.ConvertAll(logs, log => Math.Exp(log - peak)));
            }
            (low, high) = (grid[Math.Max(first - 1, 0)], grid[Math.Min(last + 1, Points - 1)]);
        }
    }

    private static Abundance Summarise(double[] values, double[] density)
    {
        double total = density.Sum(),
            mean = values.Zip(density, (value, weight) => value * weight).Sum() / total;
        double Quantile(double share)
        {
            // Each point stands for the step of the grid about it.
            (int i, double left) = (0, share * total);
            for (; left > density[i]; i++)
                left -= density[i];
            return values[i] + (left / density[i] - 0.5) * (values[1] - values[0]);
        }

        double variance =
            values.Zip(density, (value, weight) => (value - mean) * (value - mean) * weight).Sum() / total;
        return new(mean, Math.Sqrt(variance), Quantile(0.025), Quantile(0.975));
    }
}
