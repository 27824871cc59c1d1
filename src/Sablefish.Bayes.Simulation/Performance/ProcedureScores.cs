namespace Sablefish.Bayes.Simulation.Performance;

/// <summary>One model's measurements under one procedure: for each replicate, the value of each statistic.</summary>
internal sealed record ModelMeasurements(string Model, double Weight, IReadOnlyList<double[]> Replicates)
{
    /// <summary>The model that a scenario or case is set beside. One that has a reference plays no part in the composite.</summary>
    public string? Reference { get; init; }
}

/// <summary>A statistic in a scenario or case and in its reference, with the Monte Carlo error of their difference.</summary>
internal sealed record Effect(
    string Procedure,
    string Model,
    string Reference,
    string Scope,
    string Window,
    string Statistic,
    double Value,
    double ReferenceValue,
    double Mcse
);

/// <summary>The performance of one procedure in each model and in their composite, with Monte Carlo errors.</summary>
internal sealed class ProcedureScores
{
    public const string Composite = "Composite",
        AllRegions = "all";

    /// <summary>
    /// Each objective has three rows: its verdict, its margin, and whether the margin is within <see cref="CloseErrors"/> errors of 0.
    /// </summary>
    public const string Met = "_met",
        Margin = "_margin",
        WithinError = "_within_error";

    public const double CloseErrors = 2;

    private readonly Scorecard scorecard;
    private readonly Bootstrap bootstrap;
    private readonly IReadOnlyList<ModelMeasurements> models;

    // By resample, then by statistic. The composite comes first.
    private readonly List<(string Model, double[][] Summaries)> summaries;

    public ProcedureScores(Scorecard scorecard, Bootstrap bootstrap, IReadOnlyList<ModelMeasurements> models)
    {
        (this.scorecard, this.bootstrap, this.models) = (scorecard, bootstrap, models);
        double[][][] byModel = [.. models.Select(Summarise)];
        double[][] composite = ByResample(
            (resample, statistic) =>
            {
                double sum = 0,
                    weight = 0,
                    total = 0;
                for (int m = 0; m < models.Count; m++)
                {
                    if (models[m].Reference is not null)
                        continue;

                    // Where a model has no value, the others' weights are rescaled.
                    double value = byModel[m][resample][statistic];
                    if (!double.IsNaN(value))
                        (sum, weight, total) = (
                            sum + models[m].Weight * value,
                            weight + models[m].Weight,
                            total + value
                        );
                }
                return scorecard.Statistics[statistic].Reduction == Reduction.Total ? total : sum / weight;
            }
        );
        summaries = [(Composite, composite), .. models.Select((model, m) => (model.Model, byModel[m]))];
        foreach ((int s, Statistic statistic) in scorecard.Statistics.Index())
        {
            foreach (
                double[] values in statistic.FromSummaries is null
                    ? []
                    : summaries.SelectMany(each => each.Summaries)
            )
                values[s] = statistic.FromSummaries!(values);
        }
    }

    /// <summary>The composite margin of each objective in one resample; 0 is the sample itself.</summary>
    public double[] Margins(int resample) =>
        [.. scorecard.Objectives.Select(objective => MarginOf(objective, 0, resample))];

    public IEnumerable<Score> Rows(string procedure)
    {
        foreach ((int m, (string model, double[][] resamples)) in summaries.Index())
        {
            foreach ((int s, Statistic statistic) in scorecard.Statistics.Index())
            {
                double value = resamples[0][s];
                double error =
                    Evidence(model, s) > 1
                        ? bootstrap.Error(resamples.Select(values => values[s]))
                        : double.NaN;
                yield return new(
                    procedure,
                    model,
                    statistic.Scope,
                    statistic.Window,
                    statistic.Name,
                    value,
                    error
                );
            }
            foreach (Objective objective in scorecard.Objectives)
            {
                double margin = MarginOf(objective, m, 0);
                double error = bootstrap.Error(
                    resamples.Select((_, resample) => MarginOf(objective, m, resample))
                );
                bool close = IsUncertain(margin, error);
                var row = new Score(
                    procedure,
                    model,
                    AllRegions,
                    objective.Window,
                    objective.Name + Margin,
                    margin,
                    error
                );
                yield return row with
                {
                    Statistic = objective.Name + Met,
                    Value = Objective.IsMet(margin) ? 1 : 0,
                    Mcse = double.NaN,
                };
                yield return row;
                yield return row with
                {
                    Statistic = objective.Name + WithinError,
                    Value = close ? 1 : 0,
                    Mcse = double.NaN,
                };
            }
        }
    }

    /// <summary>Both sides meet the same random numbers and resamples, so the error of a difference is less than that of either.</summary>
    public IEnumerable<Effect> Effects(string procedure)
    {
        foreach ((int m, ModelMeasurements model) in models.Index())
        {
            if (model.Reference is not { } reference)
                continue;
            (double[][] own, double[][] other) = (
                summaries[m + 1].Summaries,
                summaries.Single(each => each.Model == reference).Summaries
            );
            Effect Of(
                string scope,
                string window,
                string name,
                Func<double[], double> value,
                bool hasError = true
            ) =>
                new(
                    procedure,
                    model.Model,
                    reference,
                    scope,
                    window,
                    name,
                    value(own[0]),
                    value(other[0]),
                    hasError
                        ? bootstrap.Error(own.Zip(other, (here, there) => value(here) - value(there)))
                        : double.NaN
                );

            foreach ((int s, Statistic statistic) in scorecard.Statistics.Index())
            {
                yield return Of(
                    statistic.Scope,
                    statistic.Window,
                    statistic.Name,
                    values => values[s],
                    hasError: Evidence(model.Model, s) > 1 && Evidence(reference, s) > 1
                );
            }
            foreach ((string name, _, string window, Func<double[], double> margin) in scorecard.Objectives)
            {
                yield return Of(
                    AllRegions,
                    window,
                    name + Met,
                    values => Objective.IsMet(margin(values)) ? 1 : 0,
                    hasError: false
                );
                yield return Of(AllRegions, window, name + Margin, margin);
            }
        }
    }

    /// <summary>
    /// Resampling shows no error where a few replicates agree, though what none of n has shown may still happen in 3 of n (the rule
    /// of three). It takes 60 to rule out one in twenty, and with under ten the error itself is a guess.
    /// </summary>
    private bool IsUncertain(double margin, double error)
    {
        int n = bootstrap.Replicates;
        double unseen = n < 60 ? 3.0 / n : 0;
        return n < 10 || double.IsNaN(error) || Math.Abs(margin) < Math.Max(CloseErrors * error, unseen);
    }

    private double MarginOf(Objective objective, int model, int resample) =>
        model == 0 && objective.InEveryModel
            ? summaries
                .Skip(1)
                .Where((_, m) => models[m].Reference is null)
                .Min(each => objective.Margin(each.Summaries[resample]))
            : objective.Margin(summaries[model].Summaries[resample]);

    // The replicates that have a value. Resampling one alone would show no error at all.
    private int Evidence(string model, int statistic) =>
        Enumerable
            .Range(0, bootstrap.Replicates)
            .Count(replicate =>
                models.Any(each =>
                    (model == Composite ? each.Reference is null : each.Model == model)
                    && !double.IsNaN(each.Replicates[replicate][statistic])
                )
            );

    private double[][] Summarise(ModelMeasurements model)
    {
        double[][] byStatistic =
        [
            .. scorecard.Statistics.Select(
                (statistic, s) =>
                    bootstrap.Summarise(
                        [.. model.Replicates.Select(values => values[s])],
                        statistic.Reduction
                    )
            ),
        ];
        return ByResample((resample, statistic) => byStatistic[statistic][resample]);
    }

    private double[][] ByResample(Func<int, int, double> value) =>
        [
            .. Enumerable
                .Range(0, Bootstrap.Resamples + 1)
                .Select(resample =>
                    Enumerable
                        .Range(0, scorecard.Statistics.Count)
                        .Select(statistic => value(resample, statistic))
                        .ToArray()
                ),
        ];
}
