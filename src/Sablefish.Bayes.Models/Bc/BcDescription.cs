using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Models.Kernels;
using static System.FormattableString;

namespace Sablefish.Bayes.Models.Bc;

/// <summary>The model's fitted values and curves, read from the same recorded equations as its objective.</summary>
internal sealed class BcDescription : IStockDescription
{
    private const int YieldSteps = 24;

    private readonly BcLayout layout;
    private readonly BcObjective model;
    private readonly (string Source, string Fleet, FittedSeries Fit)[] series;
    private readonly (string Source, string Fleet, ICompositionFit Fit)[] compositions;
    private readonly Lazy<TapePlayer> fits,
        rates;
    private readonly Lazy<BcEquilibrium> equilibrium;
    private readonly Lazy<RecruitmentReader> recruitment;

    public BcDescription(BcLayout layout, BcObjective model)
    {
        (this.layout, this.model) = (layout, model);
        IEnumerable<(string, string, FittedSeries)> Each(string source, Func<BcFleetFit, FittedSeries?> of) =>
            model
                .Fleets.Where(fleet => of(fleet) is not null)
                .Select(fleet => (source, fleet.Fleet.Name, of(fleet)!));
        series =
        [
            .. Each("index", fleet => fleet.Index),
            .. Each("catch", fleet => fleet.Landings),
            .. Each("release", fleet => fleet.Releases),
        ];
        compositions =
        [
            .. model.Fleets.SelectMany(fleet => fleet.Ages.Select(fit => ("age", fleet.Fleet.Name, fit))),
            .. model.Fleets.SelectMany(fleet =>
                fleet.Lengths.Select(fit => ("length", fleet.Fleet.Name, fit))
            ),
        ];
        Observations = [.. ListObservations()];
        fits = new(() =>
            Tape.ForValues(
                    [model.Point],
                    [
                        .. series.SelectMany(each => (Var[])[each.Fit.LogExpected, each.Fit.Sd]),
                        .. compositions.SelectMany(each => each.Fit.Described),
                    ]
                )
                .CreatePlayer()
        );
        rates = new(() =>
            Tape.ForValues(
                    [model.Point],
                    [
                        .. model.Rates.All,
                        model.Parameters.Selectivity,
                        model.Parameters.SelectivityAtSize,
                        model.YearClassStrength,
                    ]
                )
                .CreatePlayer()
        );
        equilibrium = new(() => new(layout));
        recruitment = new(() => new(model.Point, new(model.Rates.Steepness, model.Rates.R0, model.Rates.B0)));
    }

    public IReadOnlyList<Observation> Observations { get; }

    public IReadOnlyList<ParameterInfo> Parameters => BcParameterInfo.Of(layout);

    public StatusNames Status
    {
        get
        {
            string b = Invariant($"B{layout.Observed.LastYear + 1}"),
                u = Invariant($"U{layout.Observed.LastYear}");
            return new(b, "Bmsy", $"{b}/Bmsy", "Umsy", $"{u}/Umsy")
            {
                ReferencePoints =
                [
                    ("limit reference point", BcQuantities.LimitReference),
                    ("upper stock reference", BcQuantities.UpperReference),
                    ("target reference point", 1),
                ],
            };
        }
    }

    public FittedValues Fit(double[] point)
    {
        var fitted = new FittedWriter(Observations, Play(fits, point));
        foreach ((_, _, FittedSeries fit) in series)
            fitted.AddLogNormal(fit.LogExpected, fit.Sd);
        foreach ((_, _, ICompositionFit fit) in compositions)
            fitted.Add(fit);
        return fitted.Values;
    }

    public IReadOnlyList<SelectivityCurve> Selectivity(double[] point)
    {
        TapePlayer player = Play(rates, point);
        BcSettings settings = layout.Settings;
        double[] ages = [.. Enumerable.Range(1, settings.Ages).Select(age => (double)age)];
        Memory<double>[] atAge = player.Rows(model.Parameters.Selectivity),
            atSize = player.Rows(model.Parameters.SelectivityAtSize);
        List<SelectivityCurve> curves = [];
        foreach ((int g, SelectivityPeriod period) in layout.Periods.Index())
        {
            for (int x = 0; x < settings.Sexes.Count; x++)
                curves.Add(
                    new(
                        period.Label,
                        settings.Sexes[x].Sex,
                        "Age",
                        ages,
                        atAge[g].Slice(x * ages.Length, ages.Length).ToArray()
                    )
                );
            if (!settings.SelectivityAtMeanLength)
                curves.Add(
                    new(period.Label, Sex.Both, "Length (cm)", layout.Biology.Midpoints, atSize[g].ToArray())
                );
        }
        return curves;
    }

    /// <summary>Up to five times the F of maximum yield, or until the stock is lost.</summary>
    public YieldCurve? Yield(double[] point)
    {
        TapePlayer player = Play(rates, point);
        equilibrium.Value.SetRates(player.Rows(model.Rates.All));
        double best = equilibrium.Value.MaximumYield().F.Sum();
        if (double.IsNaN(best))
            return null;
        // A yield that rises for ever is all but level by then.
        if (double.IsInfinity(best))
            best = 20;

        // The steps are closest where the curve bends, and the eighth is its peak.
        return YieldCurve.Through(
            player.Read(model.Rates.B0)[0],
            Enumerable
                .Range(1, YieldSteps)
                .Select(step => equilibrium.Value.At(best * Math.Pow(step / 8.0, 1.5)))
                .Select(at => (at.HarvestRate, at.SpawningBiomass, at.Yield))
        );
    }

    public RecruitmentCurve Recruitment(double[] point, double[] spawningBiomass) =>
        new(spawningBiomass, recruitment.Value.Recruits(point, spawningBiomass), Lag: 1);

    public IReadOnlyList<string> Inconsistencies(double[] point)
    {
        if (layout.Settings.BiasCorrection == BiasCorrection.Always || layout.RecruitmentYears.Length == 0)
            return [];

        double[] strengths = Play(rates, point).Read(model.YearClassStrength);
        double fitted = layout.RecruitmentYears.Average(year =>
            strengths[year - 1 - layout.Observed.FirstYear]
        );
        double expected = Math.Exp(Math.Pow(layout.Settings.SigmaR, 2) / 2);
        return
        [
            "As in Johnson et al. (2025), the recruitment curve is the median of the history, but the mean of the projections and of "
                + Invariant(
                    $"B0, Bmsy and MSY. By the history's rule, mean recruitment is {expected:F2} times the curve. "
                )
                + Invariant(
                    $"The year classes fitted here average {fitted:F2} times it, so at the same spawning biomass the future "
                )
                + Invariant(
                    $"has {1 / fitted:0%} of the recruits of the past. With bias_correction = \"always\" they have one mean."
                ),
        ];
    }

    private TapePlayer Play(Lazy<TapePlayer> tape, double[] point)
    {
        tape.Value.Set(model.Point, point);
        tape.Value.Forward();
        return tape.Value;
    }

    private IEnumerable<Observation> ListObservations()
    {
        foreach ((string source, string fleet, FittedSeries fit) in series)
        {
            for (int i = 0; i < fit.Observed.Count; i++)
                yield return new(
                    source,
                    fleet,
                    fit.Observed.Years[i],
                    fit.Observed.Values[i],
                    source == "index" ? "" : "kt"
                );
        }
        foreach ((string source, string fleet, ICompositionFit fit) in compositions)
        {
            Scatter scatter = fit is DirichletMultinomial ? Scatter.Counts : Scatter.LogisticNormal;
            foreach (
                (BinnedSample sample, Bin bin) in fit.Samples.SelectMany(sample =>
                    sample.Bins.Select(bin => (sample, bin))
                )
            )
            {
                yield return new(source, fleet, sample.Year, bin.Observed, "proportion", scatter)
                {
                    Sex = sample.Sex,
                    Pooled = bin.IsPool,
                    Class =
                        bin.IsPool ? null
                        : source == "age" ? bin.Classes[0] + 1
                        : layout.Settings.LengthBins.Midpoints()[bin.Classes[0]],
                };
            }
        }
    }
}
