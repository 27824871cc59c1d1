using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Forecasting;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Monitoring;
using Sablefish.Bayes.Simulation.Procedures;

namespace Sablefish.Bayes.Simulation.AgeStructured;

/// <summary>One draw of an age-structured model, carried forward by the same equations as its fit.</summary>
internal sealed class AgeStructuredPopulation : IPopulation
{
    private readonly AgeStructuredOperatingModel model;
    private readonly Departures departures;
    private readonly ProjectionTools tools;
    private readonly YearStep step;
    private readonly Func<ReadOnlySpan<double>, ReadOnlySpan<double>> landingsAt;
    private readonly double tonnes;
    private readonly double millions;
    private readonly double[] yearClasses;
    private readonly double[] recruits;
    private readonly Observer[] observers;

    // By year. Null where natural mortality does not vary.
    private readonly RateValues[]? varyingRates;

    // By fishery.
    private readonly double[] targets;
    private readonly double[] f;

    // Counted from 0, the next to be fished.
    private int year;

    public AgeStructuredPopulation(
        AgeStructuredOperatingModel model,
        FittedStock stock,
        ProjectionTools tools,
        ReplicateNoise noise
    )
    {
        this.model = model;
        this.tools = tools;
        departures = model.Future.Departures;
        step = tools.Step;
        landingsAt = step.LandingsAt;
        tonnes = model.Parts.Units.Tonnes;
        millions = model.Parts.Units.Fish / 1e6;
        targets = new double[model.Shares.Length];
        f = new double[model.Shares.Length];
        recruits = new double[model.Years];

        Noise = noise;
        Stock = model.Future.RandomRecentRecruits ? WithRandomRecentRecruits(stock) : stock;
        Constants = [.. model.Constants.Select(constant => constant.Of(stock))];
        observers = [.. model.Surveys.Select(ObserverOf)];
        Collected = new(model, Stock, tools, noise);
        if (departures.MortalityError.Sd > 0)
        {
            RateValues Times(double factor) => Stock.Rates.WithM([.. Stock.Rates.M.Select(m => factor * m)]);
            varyingRates =
            [
                .. departures.MortalityError.Factors(noise.Normals("mortality", model.Years)).Select(Times),
            ];
        }

        yearClasses = stock.YearClasses.Strengths(noise.Normals("recruitment", model.Years));
        for (int t = 0; t < model.Years; t++)
            yearClasses[t] *= departures.RecruitmentFactor(FirstYear + t, FirstYear);
    }

    public double[] Constants { get; }

    public StockEstimate Truth { get; private set; }

    /// <summary>At the end of the history, with the rates of the projection.</summary>
    public FittedStock Stock { get; }

    /// <inheritdoc cref="AgeStructuredOperatingModel.Fitted"/>
    public AgeStructuredModel Fitted => model.Fitted;

    public ReplicateNoise Noise { get; }

    /// <summary>The data of the years projected so far, fleet by fleet.</summary>
    public CollectedData Collected { get; }

    /// <summary>By age and sex, at the end of the year last fished, in the model's units; so too the two that follow.</summary>
    public ReadOnlySpan<double> Survivors => year == 0 ? Stock.FinalSurvivors : step.Survivors;

    public double SpawningBiomass => year == 0 ? Stock.SpawningBiomass[^2] : step.SpawningBiomass;

    /// <summary>Of each year projected so far.</summary>
    public ReadOnlySpan<double> Recruits => recruits.AsSpan(0, year);

    private int FirstYear => model.History.LastYear + 1;

    /// <summary>Something that a procedure which reads the true stock makes once for this thread.</summary>
    public T Tool<T>(Func<RecordedModel, T> make)
        where T : notnull => tools.Of(make);

    public void Rewind()
    {
        step.Start(Stock);
        Collected.Rewind();
        year = 0;
        Truth = TruthAt(Stock.ExploitableBiomass[^1]);
    }

    public void Advance(ReadOnlySpan<double> limits, ProcedureData data, Span<double> series)
    {
        if (varyingRates is not null)
            step.SetRates(varyingRates[year]);
        step.Recruit(yearClasses[year]);
        recruits[year] = step.Recruits;

        for (int g = 0; g < targets.Length; g++)
            targets[g] = departures.LandingsOverLimit * limits[0] / tonnes * model.Shares[g];
        bool taken = CatchEquation.Solve(targets, step.LandableBiomass, landingsAt, model.Future.MaxF, f);
        step.Fish(f);

        double landed = 0;
        foreach (double landings in step.Landings)
            landed += tonnes * landings;
        data.RecordLandings(
            region: 0,
            departures.OverageReported ? landed : landed / departures.LandingsOverLimit
        );

        double exploitable = tonnes * step.ExploitableBiomass;
        Record(ref series, tonnes * step.SpawningBiomass, exploitable, millions * recruits[year]);
        Record(ref series, landed, landed / exploitable, taken ? 0 : 1);
        for (int g = 0; g < f.Length; g++)
            Record(ref series, f[g], tonnes * step.Landings[g], tonnes * step.Releases[g]);
        for (int s = 0; s < observers.Length; s++)
        {
            series[s] = observers[s].Index(year);
            data.RecordIndex(model.Surveys[s].Place, series[s]);
        }

        Collected.AddYear(varyingRates?[year] ?? Stock.Rates, step.Numbers, f, series[..observers.Length]);
        year++;
        Truth = TruthAt(step.ExploitableBiomass);
    }

    private static void Record(ref Span<double> series, params scoped ReadOnlySpan<double> values)
    {
        values.CopyTo(series);
        series = series[values.Length..];
    }

    private StockEstimate TruthAt(double exploitable) =>
        StockEstimate.True(
            tonnes * exploitable,
            SpawningBiomass / Stock.Msy.SpawningBiomass,
            Stock.Msy.HarvestRate
        );

    // The survey has a bias correction only if its likelihood has.
    private Observer ObserverOf(Survey survey)
    {
        IndexEstimate fitted = Stock.Indices[survey.Name];
        double sd = model.SurveySd(Stock, survey);
        double shift = survey.Index.Likelihood.Errors.IsOfMean ? -sd * sd / 2 : 0;
        double Catchability(double error, int t) =>
            fitted.Catchability
            * Math.Exp(sd * error + shift)
            * departures.CatchabilityFactor(FirstYear + t, FirstYear);
        double[] errors = Noise.Normals($"index {survey.Name}", model.Years);
        return new([.. errors.Select(Catchability)], step.Vulnerable(survey.Name), fitted.Power);
    }

    /// <summary>Varies the youngest ages, which the fit left on the curve for want of a deviation.</summary>
    private FittedStock WithRandomRecentRecruits(FittedStock fitted)
    {
        Frame frame = model.Parts.Frame;
        int ages = frame.Cohorts.Ages;
        int lastFitted = YearClassOutlook.LastFitted(model.Parts.Recruitment.Deviations, frame)
            ?? frame.FirstYear;
        int count = Math.Clamp(frame.LastYear - lastFitted, 0, ages - 1);
        YearClassOutlook afresh = fitted.YearClasses with { Carried = 0, CarriedVariance = 0 };
        double[] strengths = afresh.Strengths(Noise.Normals("recent recruitment", count));
        double Scaled(double survivors, int cell) =>
            cell % ages < count ? survivors * strengths[cell % ages] : survivors;
        return fitted with { FinalSurvivors = [.. fitted.FinalSurvivors.Select(Scaled)] };
    }

    /// <summary>I = q V^power.</summary>
    /// <param name="Catchability">By year, with that year's error. It is NaN where there is no survey.</param>
    /// <param name="Vulnerable">Holds the V of the year last fished.</param>
    /// <param name="Power">Of V.</param>
    private readonly record struct Observer(
        double[] Catchability,
        ReadOnlyMemory<double> Vulnerable,
        double Power
    )
    {
        public double Index(int year) =>
            Catchability[year] * (Power == 1 ? Vulnerable.Span[0] : Math.Pow(Vulnerable.Span[0], Power));
    }
}
