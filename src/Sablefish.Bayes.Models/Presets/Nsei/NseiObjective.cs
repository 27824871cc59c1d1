using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models.Nsei;

/// <summary>The whole NSEI model, recorded at a point. Its priors are stated on the parameters' own scale, so it has no Jacobian.</summary>
internal sealed class NseiObjective : IRecordedObjective
{
    /// <summary>Searches stop here: as sigma and the deviations go to 0 the objective falls, with next to no posterior mass.</summary>
    public const double LeastSigma = 0.01;

    public NseiObjective(NseiLayout layout, Var point)
    {
        (NseiSettings settings, Point) = (layout.Settings, point);
        History = new(layout, point);
        Sigma = SigmaAt(layout, point);
        Compositions =
        [
            .. NseiFleets.Sampled.Select(fleet => new NseiCompositions(layout, History, fleet, Sex.Both)),
            .. from fleet in NseiFleets.Sampled
            from sex in new[] { Sex.Male, Sex.Female }
            select new NseiCompositions(layout, History, fleet, sex),
        ];

        Var Lognormal(IndexRecord[] observed, Var predicted)
        {
            if (observed.Length == 0)
                return 0;
            Var values = observed.Select(row => row.Value).ToArray(),
                cvs = observed.Select(row => row.Cv!.Value).ToArray();
            Var expected = predicted.Take(observed.Select(row => row.Year - layout.FirstYear));
            return 0.5
                * SumOfSquares(
                    (Log(values + settings.SmallConstant) - Log(expected + settings.SmallConstant)) / cvs
                );
        }

        RecordedTerm Term(string component, string? source, Var value) =>
            new(component, source, value, settings.Weights.GetValueOrDefault(NameOf(component, source), 1));
        Likelihood =
        [
            Term("catch", NseiFleets.Fishery, Lognormal(layout.Landings(), History.Landings)),
            .. NseiFleets.All.Select(fleet =>
                Term("index", fleet, Lognormal(layout.Index(fleet), History.Indices[fleet]))
            ),
            .. Compositions.Select(series => Term(series.Component, series.Source, series.Fit(point))),
        ];
        Prior = [.. Priors(layout)];

        Var floor = settings.SigmaR is null ? Select(LeastSigma - Sigma, double.PositiveInfinity, 0) : 0;
        Value = Total(Likelihood.Concat(Prior).Select(term => term.Weight * term.Value)) + floor;
    }

    /// <summary>The names that weights are given under.</summary>
    public static IReadOnlyList<string> Components { get; } =
    [
        "catch",
        .. NseiFleets.All.Select(fleet => $"index_{fleet}"),
        .. NseiFleets.Sampled.Select(fleet => $"age_{fleet}"),
        .. NseiFleets.Sampled.SelectMany(fleet => new[] { $"length_{fleet}_male", $"length_{fleet}_female" }),
    ];

    public Var Point { get; }

    public NseiHistory History { get; }

    /// <summary>The sd of the recruitment and initial deviations.</summary>
    public Var Sigma { get; }

    public IReadOnlyList<NseiCompositions> Compositions { get; }

    public IReadOnlyList<RecordedTerm> Likelihood { get; }

    public IReadOnlyList<RecordedTerm> Prior { get; }

    public Var LogJacobian { get; } = 0;

    public Var Value { get; }

    public static string NameOf(string component, string? source) =>
        component == "catch" ? component : $"{component}_{source}";

    public static Var SigmaAt(NseiLayout layout, Var point) =>
        layout.Settings.SigmaR ?? Exp(layout.Parameters.Read(point, NseiLayout.LogSigmaR));

    private IEnumerable<RecordedTerm> Priors(NseiLayout layout)
    {
        (NseiSettings settings, NseiPriors priors) = (layout.Settings, layout.Settings.Priors);
        bool published = settings.Preset == NseiPreset.Published;
        Var Of(NormalPrior prior, params IReadOnlyList<string> names) =>
            Sum(prior.Penalty(layout.Parameters.Read(Point, names)));

        yield return new("F", null, Of(priors.FDeviation, layout.FishingDeviations));
        Var deviations = layout.Parameters.Read(
            Point,
            [.. layout.RecruitmentDeviations, .. layout.InitialDeviations]
        );
        Var variance = Square(Sigma),
            mean = (published ? 0.5 : -0.5) * variance;
        Var recruitment = deviations.Length * Log(Sigma) + 0.5 * SumOfSquares(deviations - mean) / variance;
        yield return new("recruitment", null, recruitment, Weight: published ? 2 : 1);
        yield return new("q_fishery", null, Of(priors.LogQFishery, layout.FisheryCatchabilities));
        yield return new("q_survey", null, Of(priors.LogQSurvey, layout.LogQ(NseiFleets.Survey)));
        yield return new(
            "q_mark_recapture",
            null,
            Of(priors.LogQMarkRecapture, layout.LogQ(NseiFleets.MarkRecapture))
        );
        if (!published)
        {
            Var levels =
                Of(priors.LogRMean, NseiLayout.LogRMean)
                + Of(priors.LogNInit, NseiLayout.LogNInit)
                + Of(priors.LogFMean, NseiLayout.LogFMean);
            yield return new("levels", null, levels);
            if (settings.SigmaR is null)
                yield return new("sigma_R", null, Of(priors.LogSigmaR, NseiLayout.LogSigmaR));
        }

        if (settings.EstimateM)
            yield return new("M", null, Of(priors.LogM, NseiLayout.LogM));
        if (settings.AgeLikelihood == AgeLikelihood.DirichletMultinomial)
            yield return new(
                "theta",
                null,
                Of(priors.LogTheta, [.. NseiFleets.Sampled.Select(NseiLayout.LogTheta)])
            );
    }
}
