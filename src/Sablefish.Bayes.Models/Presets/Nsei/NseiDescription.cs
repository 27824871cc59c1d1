using Sablefish.Bayes.Models.Data;
using static System.FormattableString;

namespace Sablefish.Bayes.Models.Nsei;

/// <summary>The model's fitted values and curves, read from the same recorded equations as its objective.</summary>
internal sealed class NseiDescription : IStockDescription
{
    private readonly NseiLayout layout;
    private readonly NseiObjective model;
    private readonly List<Observation> observations = [];
    private readonly List<(Var Expected, Var Sd)> fits = [];
    private readonly Lazy<TapePlayer> player;
    private readonly Lazy<SelectivityCurve[]> curves;

    public NseiDescription(NseiLayout layout, NseiObjective model)
    {
        (this.layout, this.model) = (layout, model);
        foreach (string fleet in NseiFleets.All)
            AddSeries("index", "", layout.Index(fleet), model.History.Indices[fleet]);
        AddSeries("catch", "t", layout.Landings(), model.History.Landings);
        foreach (NseiCompositions series in model.Compositions.Where(series => series.Samples.Count > 0))
            AddSamples(series);
        player = new(() =>
            Tape.ForValues([model.Point], fits.SelectMany(fit => (Var[])[fit.Expected, fit.Sd]))
                .CreatePlayer()
        );
        curves = new(() => [.. ListCurves()]);
    }

    public IReadOnlyList<Observation> Observations => observations;

    public IReadOnlyList<ParameterInfo> Parameters => [.. ListParameters()];

    public FittedValues Fit(double[] point)
    {
        player.Value.Set(model.Point, point);
        player.Value.Forward();
        double[] expected = [.. fits.SelectMany(fit => player.Value.Read(fit.Expected))];
        double[] sds = [.. fits.SelectMany(fit => player.Value.Read(fit.Sd))];
        double small = layout.Settings.SmallConstant;
        double Residual(Observation one, double mean) =>
            one.IsComposition ? one.Observed - mean : Math.Log((one.Observed + small) / (mean + small));
        return new(expected, sds, [.. observations.Zip(expected, Residual)]);
    }

    public IReadOnlyList<SelectivityCurve> Selectivity(double[] point) => curves.Value;

    private void AddSeries(string source, string unit, IndexRecord[] rows, Var predicted)
    {
        if (rows.Length == 0)
            return;
        observations.AddRange(
            rows.Select(row => new Observation(source, row.Fleet, row.Year, row.Value, unit))
        );
        fits.Add(
            (
                predicted.Take(rows.Select(row => row.Year - layout.FirstYear)),
                rows.Select(row => row.Cv!.Value).ToArray()
            )
        );
    }

    private void AddSamples(NseiCompositions series)
    {
        double[,] observed = series.Observed();
        observations.AddRange(
            series.Samples.SelectMany(
                (sample, i) =>
                    Enumerable
                        .Range(0, observed.GetLength(1))
                        .Select(bin => new Observation(
                            series.Component,
                            series.Fleet,
                            sample.Year,
                            observed[i, bin],
                            "proportion",
                            Scatter.Normal
                        )
                        {
                            Sex = series.Sex,
                            Class =
                                series.Sex == Sex.Both ? layout.Biology.AgeOf(bin) : layout.Data.Lengths[bin],
                        })
            )
        );
        Var expected = series.Expected(series.Samples.Select(sample => sample.Year));
        fits.Add(
            (
                expected,
                Sqrt(
                    (expected + layout.Settings.SmallConstant)
                        * (1 - expected)
                        / series.EffectiveSizes(model.Point)
                )
            )
        );
    }

    private IEnumerable<SelectivityCurve> ListCurves()
    {
        double[] ages =
        [
            .. Enumerable.Range(layout.Biology.FirstAge, layout.Biology.Ages).Select(age => (double)age),
        ];
        foreach (string fleet in NseiFleets.Sampled)
        {
            Var byYear = model.History.Dynamics.Selectivity(fleet);
            TapePlayer tape = Tape.ForValues([model.Point], [byYear]).CreatePlayer();
            foreach (
                SelectivityBlock block in layout.Data.Selectivity.Where(each =>
                    each.Fleet == fleet && each.FirstYear <= layout.LastYear
                )
            )
            {
                Memory<double> bothSexes = tape.Row(byYear, block.FirstYear - layout.FirstYear);
                double[] selected = bothSexes.Slice((int)block.Sex * ages.Length, ages.Length).ToArray();
                string label = Invariant(
                    $"{fleet} {block.FirstYear}-{Math.Min(block.LastYear, layout.LastYear)}"
                );
                yield return new(label, block.Sex, "Age", ages, selected);
            }
        }
    }

    private IEnumerable<ParameterInfo> ListParameters()
    {
        (NseiSettings settings, NseiPriors priors) = (layout.Settings, layout.Settings.Priors);
        bool published = settings.Preset == NseiPreset.Published;
        ParameterInfo Logged(string column, string meaning, NormalPrior? prior, double? leftOut = null) =>
            (settings.Fixed.TryGetValue(column, out double held) ? Math.Exp(held) : leftOut) is double value
                ? new(column["log_".Length..], meaning) { Value = value }
                : new(column["log_".Length..], meaning)
                {
                    Columns = [column],
                    Natural = Math.Exp,
                    Prior = prior is null
                        ? new JeffreysPrior(0)
                        : new LogNormalPrior(Math.Exp(prior.Mean), prior.Sd),
                };
        IEnumerable<ParameterInfo> Group(string name, string meaning, string[] columns, string prior)
        {
            string[] free = [.. columns.Except(settings.Fixed.Keys)];
            if (free.Length > 0)
                yield return new(name, meaning) { Columns = free, Note = prior };
            foreach (string held in columns.Except(free))
                yield return new(held, meaning) { Value = settings.Fixed[held] };
        }

        string deviation = published
            ? "normal about +sigma_R²/2 with sd sigma_R, counted twice"
            : "normal about -sigma_R²/2, with sd sigma_R";
        return
        [
            Logged(
                NseiLayout.LogSigmaR,
                "sd of ln recruitment",
                published ? null : priors.LogSigmaR,
                settings.SigmaR
            ),
            Logged(
                NseiLayout.LogM,
                "natural mortality, per year",
                priors.LogM,
                settings.EstimateM ? null : settings.M
            ),
            Logged(NseiLayout.LogRMean, "mean recruitment, fish", published ? null : priors.LogRMean),
            Logged(
                NseiLayout.LogNInit,
                "mean recruitment before the first year, fish",
                published ? null : priors.LogNInit
            ),
            Logged(
                NseiLayout.LogFMean,
                "typical fishing mortality, per year",
                published ? null : priors.LogFMean
            ),
            .. layout.FisheryCatchabilities.Select(column =>
                Logged(column, "catchability of the fishery from that year", priors.LogQFishery)
            ),
            Logged(layout.LogQ(NseiFleets.Survey), "catchability of the survey", priors.LogQSurvey),
            Logged(
                layout.LogQ(NseiFleets.MarkRecapture),
                "mark-recapture estimate over exploitable numbers",
                priors.LogQMarkRecapture
            ),
            .. NseiFleets
                .Sampled.Select(NseiLayout.LogTheta)
                .Where(layout.Parameters.Declares)
                .Select(column =>
                    Logged(column, "Dirichlet-multinomial precision for each fish aged", priors.LogTheta)
                ),
            .. Group("rec_dev", "recruitment deviation", layout.RecruitmentDeviations, deviation),
            .. Group(
                "init_dev",
                "deviation of the first year's numbers at age",
                layout.InitialDeviations,
                deviation
            ),
            .. Group(
                "F_dev",
                "deviation of ln F",
                layout.FishingDeviations,
                Invariant($"normal about {priors.FDeviation.Mean}, with sd {priors.FDeviation.Sd:G3}")
            ),
        ];
    }
}
