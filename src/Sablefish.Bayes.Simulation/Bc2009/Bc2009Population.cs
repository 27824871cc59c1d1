using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc2009;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Procedures;

namespace Sablefish.Bayes.Simulation.Bc2009;

/// <summary>One point of the 2009 model, carried forward by the same equations as its fit. Every random factor has a mean of 1.</summary>
internal sealed class Bc2009Population : IPopulation
{
    private readonly Bc2009Layout layout;
    private readonly Bc2009Stock stock;
    private readonly Bc2009Projection projection;
    private readonly double[] yearClasses,
        catches;
    private readonly (int Fleet, double[] Errors) cpue;
    private readonly (int Fleet, double[] Errors)[] surveys,
        ageSamples;
    private readonly int[] indexPlaces;
    private int year;

    public Bc2009Population(
        Bc2009OperatingModel model,
        Bc2009Stock stock,
        Bc2009Projection projection,
        Func<string, int, double[]> normals
    )
    {
        (layout, this.stock, this.projection, Constants) = (
            model.Layout,
            stock,
            projection,
            model.ConstantsOf(stock)
        );
        catches = new double[layout.Shares.Length];

        Bc2009Settings future = layout.Settings with { SigmaR = model.SigmaR };
        double deviation = stock.LastDeviation;
        double[] shocks = normals("recruitment", model.Years);
        yearClasses = new double[shocks.Length];
        for (int t = 0; t < shocks.Length; t++)
        {
            deviation = future.Autocorrelation * deviation + future.SigmaR * shocks[t];
            yearClasses[t] = Math.Exp(deviation - future.RecruitmentBias);
        }

        (int, double[]) Errors(string source, Monitoring data, int eachYear) =>
            (
                model.History.Fleets!.PlaceOf(data.Fleet),
                Array.ConvertAll(normals($"{source} {data.Fleet}", eachYear * model.Years), error =>
                    Math.Exp(data.Sd * (error - data.Sd / 2))
                )
            );
        cpue = Errors("index", model.Future.Cpue, 1);
        surveys = [.. model.Future.Surveys.Select(survey => Errors("index", survey, 1))];
        ageSamples = [.. model.Future.AgeSamples.Select(sample => Errors("ages", sample, future.Ages))];
        indexPlaces = [.. model.Future.Surveys.Select(survey => model.History.PlaceOfIndex(survey.Fleet))];
    }

    public double[] Constants { get; }

    public StockEstimate Truth { get; private set; }

    public void Rewind()
    {
        projection.Start(stock);
        (year, Truth) = (0, TruthAt(stock.VulnerableBiomass[^2], stock.SpawningBiomass[^2]));
    }

    public void Advance(ReadOnlySpan<double> limits, ProcedureData data, Span<double> series)
    {
        projection.Recruit(yearClasses[year]);
        double recruits = projection.Numbers[0];
        foreach ((int fleet, double[] errors) in ageSamples)
            SampleAges(fleet, errors, data.Fleets!.Ages[data.Years - 1][fleet]);
        for (int g = 0; g < catches.Length; g++)
            catches[g] = limits[0] * layout.Shares[g];
        projection.Fish(catches);

        Bc2009Year fished = projection.Year;
        double landed = 0,
            vulnerable = fished.VulnerableBiomass[layout.Settings.ReferenceFleet],
            spawning = fished.SpawningBiomass;
        foreach (double landings in fished.Landings)
            landed += landings;
        data.RecordLandings(region: 0, landed);
        fished.Landings.CopyTo(data.Fleets!.Landings[data.Years - 1]);

        bool capped = landed < (1 - 1e-9) * limits[0];
        var output = new QuantityWriter(series);
        output.Add(
            spawning,
            spawning / stock.B0,
            vulnerable,
            recruits / 1e6,
            landed,
            landed / vulnerable,
            capped ? 1 : 0,
            Observe(cpue)
        );
        output.Add(fished.Landings);
        for (int s = 0; s < surveys.Length; s++)
        {
            double index = Observe(surveys[s]);
            data.RecordIndex(indexPlaces[s], index);
            output.Add(index);
        }
        (year, Truth) = (year + 1, TruthAt(vulnerable, spawning));
    }

    private StockEstimate TruthAt(double vulnerable, double spawning) =>
        StockEstimate.True(
            vulnerable,
            spawning / stock.Bmsy,
            layout.Settings.PerfectRate ?? stock.Msy.HarvestRate
        );

    private double Observe((int Fleet, double[] Errors) index)
    {
        (double catchability, double power) = stock.Indices[index.Fleet]!;
        return catchability
            * Math.Pow(projection.Year.VulnerableBiomass[index.Fleet], power)
            * index.Errors[year];
    }

    private void SampleAges(int fleet, double[] errors, double[] proportions)
    {
        double total = 0;
        for (int age = layout.Settings.FirstSampledAge - 1; age < proportions.Length; age++)
        {
            double selected = layout.Dynamics.Selectivity[fleet][age] * projection.Numbers[age];
            proportions[age] = selected * errors[year * proportions.Length + age];
            total += proportions[age];
        }
        foreach (ref double share in proportions.AsSpan())
            share /= total;
    }
}
