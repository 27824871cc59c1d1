using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc2009;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Procedures;

namespace Sablefish.Bayes.Simulation.Bc2009;

/// <summary>One point of the 2009 model, carried forward by the same equations as its fit. Every random factor has a mean of 1.</summary>
internal sealed class Bc2009Population : IPopulation
{
    private readonly Bc2009Settings settings;
    private readonly FittedStock stock;
    private readonly YearStep step;
    private readonly double b0;
    private readonly double[] yearClasses;
    private readonly double[] shares;
    private readonly double[] f;
    private readonly FutureIndex cpue;
    private readonly FutureIndex[] surveys;
    private readonly (int Fleet, double[] Selectivity, double[] Errors)[] ageSamples;
    private int year;

    public Bc2009Population(
        Bc2009OperatingModel model,
        FittedStock stock,
        YearStep step,
        Func<string, int, double[]> normals
    )
    {
        this.step = step;
        settings = model.Model.Settings;
        this.stock = stock;
        b0 = stock.Rates.B0;
        shares = [.. model.Model.Parts.Fleets.Select(fleet => fleet.Share)];
        f = new double[shares.Length];
        Constants = model.ConstantsOf(stock);
        yearClasses = model.YearClassesOf(stock).Strengths(normals("recruitment", model.Years));
        step.SetRates(stock.Rates);

        double[] Errors(string source, Monitoring data, int eachYear) =>
            Array.ConvertAll(normals($"{source} {data.Fleet}", eachYear * model.Years), error =>
                Math.Exp(data.Sd * (error - data.Sd / 2))
            );
        FutureIndex IndexOf(Monitoring data) =>
            new(
                model.History.PlaceOfIndex(data.Fleet),
                step.Vulnerable(data.Fleet),
                model.MeanCatchability(stock, data.Fleet),
                stock.Indices[data.Fleet].Power,
                Errors("index", data, 1)
            );
        cpue = IndexOf(model.Future.Cpue);
        surveys = [.. model.Future.Surveys.Select(IndexOf)];
        ageSamples =
        [
            .. from sample in model.Future.AgeSamples
            let fleet = model.History.Fleets!.PlaceOf(sample.Fleet)
            select (fleet, stock.Rates.Selectivity(fleet).ToArray(), Errors("ages", sample, settings.Ages)),
        ];
    }

    public double[] Constants { get; }

    public StockEstimate Truth { get; private set; }

    public void Rewind()
    {
        step.Start(stock.FinalSurvivors, stock.SpawningBiomass.AsSpan(..^1));
        year = 0;
        Truth = TruthAt(stock.ExploitableBiomass[^1], stock.SpawningBiomass[^2]);
    }

    public void Advance(ReadOnlySpan<double> limits, ProcedureData data, Span<double> series)
    {
        step.Recruit(yearClasses[year]);
        foreach ((int fleet, double[] selectivity, double[] errors) in ageSamples)
            SampleAges(selectivity, errors, data.Fleets!.Ages[data.Years - 1][fleet]);

        ReadOnlySpan<double> landable = step.LandableBiomass;
        for (int g = 0; g < f.Length; g++)
            f[g] = limits[0] * shares[g] / landable[g];
        step.Fish(f);

        double landed = 0;
        foreach (double landings in step.Landings)
            landed += landings;
        data.RecordLandings(region: 0, landed);
        step.Landings.CopyTo(data.Fleets!.Landings[data.Years - 1]);

        double vulnerable = step.ExploitableBiomass;
        double spawning = step.SpawningBiomass;
        bool capped = landed < (1 - 1e-9) * limits[0];
        QuantityWriter output = new(series);
        output.Add(
            spawning,
            spawning / b0,
            vulnerable,
            step.Recruits / 1e6,
            landed,
            landed / vulnerable,
            capped ? 1 : 0,
            cpue.In(year)
        );
        output.Add(step.Landings);
        foreach (FutureIndex survey in surveys)
        {
            double index = survey.In(year);
            data.RecordIndex(survey.Place, index);
            output.Add(index);
        }

        year++;
        Truth = TruthAt(vulnerable, spawning);
    }

    private StockEstimate TruthAt(double vulnerable, double spawning) =>
        StockEstimate.True(
            vulnerable,
            spawning / stock.Msy.SpawningBiomass,
            settings.PerfectRate ?? stock.Msy.HarvestRate
        );

    private void SampleAges(double[] selectivity, double[] errors, double[] proportions)
    {
        ReadOnlySpan<double> numbers = step.Numbers;
        double total = 0;
        for (int age = settings.FirstSampledAge - 1; age < proportions.Length; age++)
        {
            proportions[age] = selectivity[age] * numbers[age] * errors[year * proportions.Length + age];
            total += proportions[age];
        }

        foreach (ref double share in proportions.AsSpan())
            share /= total;
    }

    /// <summary>I = q V^power, times that year's error. Its place is among the procedure's indices.</summary>
    private sealed record FutureIndex(
        int Place,
        ReadOnlyMemory<double> Vulnerable,
        double Q,
        double Power,
        double[] Errors
    )
    {
        public double In(int year) => Q * Math.Pow(Vulnerable.Span[0], Power) * Errors[year];
    }
}
