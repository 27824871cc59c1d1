using Sablefish.Bayes.Models.Data;
using static System.FormattableString;

namespace Sablefish.Bayes.Models.Nsei;

/// <summary>The years, observations and parameters that settings and data give together.</summary>
internal sealed class NseiLayout
{
    /// <summary>Next year's recruitment is the mean of this many years, which end the year before the last.</summary>
    public const int YearsOfMeanRecruitment = 15;

    public const string LogRMean = "log_R_mean",
        LogNInit = "log_N_init",
        LogSigmaR = "log_sigma_R",
        LogFMean = "log_F_mean",
        LogM = "log_M";

    public NseiLayout(NseiSettings settings, NseiData data)
    {
        (Settings, Data) = (settings, data);
        (FirstYear, int end) = (data.Observed.Catches[0].Year, data.Observed.Catches[^1].Year);
        LastYear = settings.LastYear ?? end;
        if (LastYear > end || Years <= YearsOfMeanRecruitment)
        {
            throw new InvalidModelException(
                Invariant(
                    $"the last year, {LastYear}, must be from {FirstYear + YearsOfMeanRecruitment} to {end}: "
                )
                    + Invariant(
                        $"the catch runs from {FirstYear} to {end}, and the model needs {YearsOfMeanRecruitment + 1} years."
                    )
            );
        }

        foreach (
            (string fleet, int year) in settings.DroppedIndices.Except(
                data.Observed.Indices.Select(index => (index.Fleet, index.Year))
            )
        )
        {
            if (year <= LastYear)
                throw new InvalidModelException(
                    Invariant($"the {fleet} index has no value in {year} to drop.")
                );
        }

        RecruitmentDeviations =
        [
            .. Enumerable.Range(FirstYear, Years).Select(year => Invariant($"rec_dev_{year}")),
        ];
        InitialDeviations =
        [
            .. Enumerable
                .Range(Biology.FirstAge + 1, Biology.Ages - 2)
                .Select(age => Invariant($"init_dev_{age}")),
        ];
        FishingDeviations =
        [
            .. Enumerable.Range(FirstYear, Years).Select(year => Invariant($"F_dev_{year}")),
        ];
        FisheryCatchabilities =
        [
            .. Enumerable.Range(0, Years).Select(t => LogQ(NseiFleets.Fishery, t)).Distinct(),
        ];
        Parameters = new(Declare(), settings.Fixed);
    }

    public NseiSettings Settings { get; }

    public NseiData Data { get; }

    public NseiBiology Biology => Data.Biology;

    public int FirstYear { get; }

    public int LastYear { get; }

    public int Years => LastYear - FirstYear + 1;

    public ParameterList Parameters { get; }

    public string[] RecruitmentDeviations { get; }

    /// <summary>For the ages between the recruits and the plus group.</summary>
    public string[] InitialDeviations { get; }

    public string[] FishingDeviations { get; }

    public string[] FisheryCatchabilities { get; }

    public static string LogTheta(string fleet) => $"log_theta_{fleet}";

    /// <summary>The catchability of the year at place t. The fishery has one for each block of selectivity.</summary>
    public string LogQ(string fleet, int t = 0) =>
        fleet == NseiFleets.Fishery
            ? Invariant($"log_q_fishery_{Block(fleet, Sex.Female, t).FirstYear}")
            : $"log_q_{fleet}";

    /// <summary>The year after the last has the last one's.</summary>
    public SelectivityBlock Block(string fleet, Sex sex, int t) =>
        Data.Selectivity.First(block =>
            block.Fleet == fleet && block.Sex == sex && block.LastYear >= Math.Min(FirstYear + t, LastYear)
        );

    public IndexRecord[] Landings() =>
        [
            .. Data
                .Observed.Catches.Take(Years)
                .Select(row => new IndexRecord(row.Year, row.Fleet, row.LandedTonnes!.Value) { Cv = row.Cv }),
        ];

    public IndexRecord[] Index(string fleet) =>
        [
            .. Data.Observed.Indices.Where(row =>
                row.Fleet == fleet && Holds(row.Year) && !Settings.DroppedIndices.Contains((fleet, row.Year))
            ),
        ];

    public CompositionSample[] Samples(string fleet, Sex sex)
    {
        IEnumerable<CompositionSample> table = sex == Sex.Both ? Data.Observed.Ages : Data.Observed.Lengths;
        return [.. table.Where(row => row.Fleet == fleet && row.Sex == sex && Holds(row.Year))];
    }

    private bool Holds(int year) => year >= FirstYear && year <= LastYear;

    private List<(string Name, double Start)> Declare()
    {
        NseiPriors priors = Settings.Priors;
        static IEnumerable<(string, double)> At(double start, IEnumerable<string> names) =>
            names.Select(name => (name, start));
        return
        [
            .. At(priors.LogQFishery.Mean, FisheryCatchabilities),
            (LogQ(NseiFleets.Survey), priors.LogQSurvey.Mean),
            (LogQ(NseiFleets.MarkRecapture), priors.LogQMarkRecapture.Mean),
            (LogRMean, priors.LogRMean.Mean),
            .. At(0, RecruitmentDeviations),
            (LogNInit, priors.LogNInit.Mean),
            .. At(0, InitialDeviations),
            .. At(priors.LogSigmaR.Mean, Settings.SigmaR is null ? [LogSigmaR] : []),
            (LogFMean, priors.LogFMean.Mean),
            .. At(0, FishingDeviations),
            .. At(priors.LogM.Mean, Settings.EstimateM ? [LogM] : []),
            .. At(
                priors.LogTheta.Mean,
                Settings.AgeLikelihood == AgeLikelihood.DirichletMultinomial
                    ? NseiFleets.Sampled.Select(LogTheta)
                    : []
            ),
        ];
    }
}
