using Sablefish.Bayes.Models.Data;
using static System.FormattableString;

namespace Sablefish.Bayes.Models.Spatial;

/// <summary>The model's fitted values and curves, read from the same recorded equations as its objective.</summary>
internal sealed class SpatialDescription : IStockDescription
{
    private readonly SpatialLayout layout;
    private readonly SpatialObjective model;
    private readonly List<Observation> observations = [];
    private readonly Var[] surprises;
    private readonly Lazy<TapePlayer> fits,
        curves;

    public SpatialDescription(SpatialLayout layout, SpatialObjective model)
    {
        (this.layout, this.model) = (layout, model);
        IReadOnlyList<SpatialFleet> fleets = layout.Data.Fleets;
        observations.AddRange(
            layout.Indices.Select(index => new Observation(
                "index",
                fleets[index.Fleet].Name,
                index.Year,
                index.Value,
                ""
            ))
        );
        observations.AddRange(
            model
                .Ages.SelectMany(series => series.Samples)
                .SelectMany(sample =>
                    sample.Proportions.Select(
                        (share, bin) =>
                            new Observation(
                                "age",
                                fleets[sample.Fleet].Name,
                                sample.Year,
                                share,
                                "proportion",
                                Scatter.Counts
                            )
                            {
                                Class = sample.FirstAge + bin,
                            }
                    )
                )
        );
        surprises =
        [
            .. model.Ages.SelectMany(series =>
                series.Samples.Select((_, row) => series.NegativeLogLikelihood(row, 1))
            ),
        ];
        Var[] outputs =
        [
            model.LogIndices ?? 0,
            .. surprises,
            .. model.Ages.SelectMany(series => (Var[])[series.Expected, series.Theta]),
        ];
        fits = new(() => Tape.ForValues([model.Point], outputs).CreatePlayer());
        curves = new(() => Tape.ForValues([model.Point], model.History.Selectivity.Heights).CreatePlayer());
    }

    public IReadOnlyList<Observation> Observations => observations;

    public IReadOnlyList<ParameterInfo> Parameters => [.. ListParameters()];

    /// <summary>The number of fish that a multinomial sample would need to say as much.</summary>
    public static double EffectiveSize(double theta, double size) => (1 + theta * size) / (1 + theta);

    public FittedValues Fit(double[] point)
    {
        TapePlayer player = Replay(fits.Value, point);
        List<(double Expected, double Sd)> values = [];
        if (model.LogIndices is Var logs)
            values.AddRange(
                player
                    .Read(logs)
                    .Zip(layout.Indices, (log, index) =>
                        (Math.Exp(log), index.SdLog + layout.Settings.IndexAddedSd)
                    )
            );
        foreach (AgeSeries series in model.Ages)
        {
            (double theta, int bins) = (player.Read(series.Theta)[0], series.Expected.Columns);
            values.AddRange(
                player
                    .Read(series.Expected)
                    .Select(share =>
                        (share + SpatialObjective.ProportionFloor)
                        / (1 + SpatialObjective.ProportionFloor * bins)
                    )
                    .Select(
                        (share, i) =>
                            (
                                share,
                                Math.Sqrt(
                                    share
                                        * (1 - share)
                                        / EffectiveSize(theta, series.Samples[i / bins].SampleSize)
                                )
                            )
                    )
            );
        }

        FittedValues fitted = new(
            [.. values.Select(value => value.Expected)],
            [.. values.Select(value => value.Sd)],
            [
                .. observations.Zip(values, (one, fit) =>
                    one.IsComposition ? one.Observed - fit.Expected : Math.Log(one.Observed / fit.Expected)
                ),
            ]
        );
        for (int i = 0; i < layout.Indices.Length; i++)
            fitted.LogProbability[i] = Likelihoods.LogDensityOfResiduals(
                Math.Pow(fitted.Residual[i], 2),
                1,
                fitted.Sd[i]
            );
        int place = layout.Indices.Length;
        foreach (
            (SpatialAgeSample sample, Var surprise) in model
                .Ages.SelectMany(series => series.Samples)
                .Zip(surprises)
        )
            (fitted.LogProbability[place], place) = (
                -player.Read(surprise)[0],
                place + sample.Proportions.Count
            );
        return fitted;
    }

    public IReadOnlyList<SelectivityCurve> Selectivity(double[] point)
    {
        TapePlayer player = Replay(curves.Value, point);
        double[] ages = [.. Enumerable.Range(0, layout.Biology.Ages).Select(age => (double)age)];
        return
        [
            .. layout.Data.Curves.Zip(model.History.Selectivity.Heights, (curve, heights) =>
                curve.IsByLength
                    ? new SelectivityCurve(
                        curve.Name,
                        Sex.Both,
                        "Length (cm)",
                        layout.Biology.Midpoints,
                        player.Read(heights)
                    )
                    : new(curve.Name, Sex.Both, "Age", ages, player.Read(heights))
            ),
        ];
    }

    private TapePlayer Replay(TapePlayer player, double[] point)
    {
        player.Set(model.Point, point);
        player.Forward();
        return player;
    }

    private IEnumerable<ParameterInfo> ListParameters()
    {
        (SpatialSettings settings, SpatialData data) = (layout.Settings, layout.Data);
        ParameterInfo One(
            string column,
            string meaning,
            Func<double, double> natural,
            Prior? prior,
            double input = double.NaN
        )
        {
            ParameterInfo info = new(column[(column.IndexOf('_') + 1)..], meaning);
            return !layout.Parameters.Declares(column) ? info with { Value = input }
                : settings.Fixed.TryGetValue(column, out double held) ? info with { Value = natural(held) }
                : info with { Columns = [column], Natural = natural, Prior = prior };
        }

        ParameterInfo Logged(
            string column,
            string meaning,
            double centre,
            double sd,
            double input = double.NaN
        ) => One(column, meaning, Math.Exp, new LogNormalPrior(Math.Round(Math.Exp(centre), 6), sd), input);

        foreach ((int k, SpatialStock stock) in data.Stocks.Index())
        {
            yield return Logged(
                layout.LogR0(k),
                "unfished recruitment, thousands",
                layout.LogR0Centres[k],
                settings.LogR0Sd
            );
            yield return Logged(
                layout.LogM(k),
                "natural mortality, per year",
                Math.Log(layout.M[k]),
                settings.LogMSd,
                layout.M[k]
            );
            yield return One(
                layout.LogitSteepness(k),
                "steepness",
                logit => 0.2 + 0.8 / (1 + Math.Exp(-logit)),
                null,
                stock.Steepness
            ) with
            {
                Note = settings.EstimateSteepness
                    ? Invariant($"(h - 0.2) / 0.8 is beta({settings.Steepness.A}, {settings.Steepness.B})")
                    : null,
            };
        }

        foreach (int fleet in layout.IndexFleets)
            yield return Logged(layout.LogQ(fleet), "catchability", settings.LogQ.Mean, settings.LogQ.Sd);
        foreach ((int c, SpatialCurve curve) in data.Curves.Index())
        {
            string unit = curve.IsByLength ? "cm" : "years";
            string[] meanings = curve.IsDome
                ?
                [
                    $"peak of selectivity, {unit}",
                    $"its sd below the peak, {unit}",
                    $"its sd above the peak, {unit}",
                    "its floor above the peak",
                ]
                : [$"50% selectivity, {unit}", $"scale of its rise, {unit}"];
            foreach ((int i, double value) in curve.Values.Index())
                yield return Logged(
                    layout.LogCurveValue(c, i),
                    meanings[i],
                    Math.Log(value),
                    curve.PriorSds[i],
                    value
                );
        }

        foreach (int fleet in layout.AgeFleets)
        {
            (string column, NormalPrior prior) = (layout.LogTheta(fleet), settings.LogTheta);
            double size = layout
                .Ages.Where(sample => sample.Fleet == fleet)
                .Average(sample => sample.SampleSize);
            yield return Logged(
                column,
                "Dirichlet-multinomial precision for each fish aged",
                prior.Mean,
                prior.Sd
            );
            yield return One(
                column,
                Invariant($"effective size of its mean sample of {size:F0} fish"),
                log => EffectiveSize(Math.Exp(log), size),
                null
            ) with
            {
                Name = $"effective_n_{data.Fleets[fleet].Name}",
                Note = "follows from theta",
            };
        }

        foreach ((int k, SpatialStock stock) in data.Stocks.Index())
        {
            const string Meaning = "recruitment deviation, in units of sigma_R";
            string[] columns = [.. layout.YearClasses.Select(year => layout.Deviation(k, year))];
            if (columns.Except(settings.Fixed.Keys).ToArray() is [_, ..] free)
                yield return new($"rec_dev_{stock.Name}", Meaning)
                {
                    Columns = free,
                    Note = "standard normal",
                };
            foreach (string held in columns.Intersect(settings.Fixed.Keys))
                yield return new(held, Meaning) { Value = settings.Fixed[held] };
        }
    }
}
