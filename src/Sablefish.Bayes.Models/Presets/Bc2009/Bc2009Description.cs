using Sablefish.Bayes.Models.Data;
using static System.FormattableString;

namespace Sablefish.Bayes.Models.Bc2009;

/// <summary>The model's fitted values and curves, read from the same recorded equations as its objective.</summary>
internal sealed class Bc2009Description(Bc2009Layout layout, Bc2009Objective model) : IStockDescription
{
    private const int StepsToPeak = 10,
        YieldSteps = 40;

    private readonly Lazy<Bc2009StockReader> reader = new(() => new(layout, model));
    private readonly Lazy<RecruitmentReader> recruitment = new(() => new(model.Point, model.Curve));
    private readonly Lazy<TapePlayer> fits = new(() =>
        Tape.ForValues([model.Point], FittedArrays(model)).CreatePlayer()
    );

    public IReadOnlyList<Observation> Observations { get; } =
    [
        .. from fleet in layout.Observed
        from record in fleet.Index
        select new Observation("index", record.Fleet, record.Year, record.Value, ""),
        .. from fleet in layout.Observed
        from sample in fleet.Ages
        from bin in sample.Bins
        select new Observation(
            "age",
            fleet.Fleet.Name,
            sample.Year,
            bin.Observed,
            "proportion",
            Scatter.LogisticNormal
        )
        {
            Class = bin.Classes[0] + 1,
        },
    ];

    public IReadOnlyList<ParameterInfo> Parameters => [.. ListParameters()];

    public StatusNames Status
    {
        get
        {
            string b = Invariant($"B{layout.LastYear + 1}");
            return new(b, "Bmsy", $"{b}/Bmsy", "Umsy", Invariant($"U{layout.LastYear}/Umsy"))
            {
                ReferencePoints = [("Bmsy", 1)],
            };
        }
    }

    public FittedValues Fit(double[] point)
    {
        TapePlayer player = fits.Value;
        player.Set(model.Point, point);
        player.Forward();
        int next = 0;
        var fitted = new FittedWriter(Observations.Count, player);
        foreach (Bc2009IndexFit fit in model.Indices.OfType<Bc2009IndexFit>())
        foreach (double logExpected in player.Read(fit.LogExpected))
            fitted.Put(
                Math.Exp(logExpected),
                player.Read(fit.Fit.Sd)[0],
                Math.Log(Observations[next++].Observed) - logExpected
            );
        foreach (LogisticNormalFit fit in model.Ages.OfType<LogisticNormalFit>())
            fit.Describe(fitted);
        return fitted.Values;
    }

    public IReadOnlyList<SelectivityCurve> Selectivity(double[] point)
    {
        double[] ages = [.. Enumerable.Range(1, layout.Settings.Ages).Select(age => (double)age)];
        return
        [
            .. layout.Settings.Fleets.Select(
                (fleet, g) =>
                    new SelectivityCurve(fleet.Name, Sex.Both, "Age", ages, layout.Dynamics.Selectivity[g])
            ),
        ];
    }

    /// <summary>Up to four times the rate of maximum yield, or until the stock is lost.</summary>
    public YieldCurve? Yield(double[] point)
    {
        Bc2009Stock stock = reader.Value.Read(point);
        if (!double.IsFinite(stock.Msy.HarvestRate))
            return null;
        return YieldCurve.Through(
            stock.B0,
            Enumerable
                .Range(1, YieldSteps)
                .Select(step =>
                    reader.Value.Equilibrium.At(stock.Steepness, stock.Msy.HarvestRate * step / StepsToPeak)
                )
                .Select(at => (at.HarvestRate, stock.B0 * at.SpawningBiomass, stock.B0 * at.Yield))
        );
    }

    public RecruitmentCurve Recruitment(double[] point, double[] spawningBiomass) =>
        new(
            spawningBiomass,
            [.. recruitment.Value.Recruits(point, spawningBiomass).Select(fish => fish / 1e6)],
            Lag: 1
        );

    private static Var[] FittedArrays(Bc2009Objective model) =>
        [
            .. model.Indices.OfType<Bc2009IndexFit>().SelectMany(fit => (Var[])[fit.LogExpected, fit.Fit.Sd]),
            .. model.Ages.OfType<LogisticNormalFit>().SelectMany(fit => fit.Described),
        ];

    private IEnumerable<ParameterInfo> ListParameters()
    {
        Bc2009Settings settings = layout.Settings;
        ParameterInfo Describe(
            string name,
            string meaning,
            string column,
            Prior? prior,
            Func<double, double> natural,
            string? note = null
        ) =>
            settings.Fixed.TryGetValue(column, out double held) ? new(name, meaning) { Value = natural(held) }
            : prior is FixedValue known ? new(name, meaning) { Value = known.Value }
            : new(name, meaning)
            {
                Columns = [column],
                Natural = natural,
                Prior = prior,
                Note = note,
            };

        yield return Describe(
            "B0",
            "unfished spawning biomass, t",
            Bc2009Layout.LogB0,
            settings.B0,
            Math.Exp
        );
        static double Steepness(double logit) => 0.2 + 0.8 / (1 + Math.Exp(-logit));
        yield return Describe(
            "h",
            "steepness",
            Bc2009Layout.LogitSteepness,
            settings.Steepness,
            Steepness,
            "from 0.2 to 1"
        );
        yield return new("M", "natural mortality, per year") { Value = settings.M };
        foreach ((Bc2009Fleet fleet, _, _) in layout.Observed.Where(fleet => fleet.Index.Count > 0))
        {
            string column = Bc2009Layout.Power(fleet),
                note = Invariant($"uniform from 0 to {Bc2009Layout.HighestPower}");
            Prior? prior = fleet.Power is double power ? new FixedValue(power) : null;
            yield return Describe(column, "the power of biomass in the index", column, prior, x => x, note);
        }

        const string Deviation = "deviation of ln recruitment";
        ILookup<bool, string> isHeld = layout
            .RecruitmentYears.Select(Bc2009Layout.RecruitmentDeviation)
            .ToLookup(settings.Fixed.ContainsKey);
        if (isHeld[false].Any())
        {
            yield return new("rec_dev", Invariant($"{Deviation}, {layout.FirstYear + 1}-{layout.LastYear}"))
            {
                Columns = [.. isHeld[false]],
                Note = Invariant(
                    $"normal with sd {settings.SigmaR} and autocorrelation {settings.Autocorrelation}"
                ),
            };
        }
        foreach (string name in isHeld[true])
            yield return new(name, Deviation) { Value = settings.Fixed[name] };
    }
}
