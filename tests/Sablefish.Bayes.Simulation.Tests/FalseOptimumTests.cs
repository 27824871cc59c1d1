using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Simulation.Production;

namespace Sablefish.Bayes.Simulation.Tests;

/// <summary>A stock that is fished down hard can also be read as a large one with large errors. That is a false optimum.</summary>
public sealed class FalseOptimumTests
{
    private const int Years = 30,
        Stocks = 300;
    private const double Msy = 5000;

    private sealed record Stock(double Umsy, double[] Biomass, double[] Landings, double[] Index)
    {
        public ProductionSettings Settings =>
            new()
            {
                Umsy = new(Umsy, Umsy / 2),
                Msy = new(2 * Msy, 2 * Msy),
                StartsAfresh = true,
            };

        public ProcedureData DataOf(int years) =>
            new(1990, [("all", Landings[..years])], [("survey", Index[..years])], Years - years);
    }

    private static Stock Overfished(int seed)
    {
        double[] noise = new double[2 * Years];
        new RandomStream(seed, "overfished", "errors").FillNormal(noise);
        double umsy = 0.15 + 0.2 * seed / Stocks;
        double capacity = 2 * Msy / umsy;
        var stock = new Stock(umsy, new double[Years], new double[Years], new double[Years]);
        double biomass = capacity;
        for (int t = 0; t < Years; t++)
        {
            stock.Biomass[t] = biomass;
            stock.Landings[t] =
                biomass * umsy * Math.Min(2, (t + 1) / 6.0) * (t > 21 && seed % 2 == 0 ? 0.4 : 1);
            stock.Index[t] = t < seed % 15 ? double.NaN : biomass * Math.Exp(0.2 * noise[t]);
            biomass += 2 * umsy * biomass * (1 - biomass / capacity) - stock.Landings[t];
            biomass *= Math.Exp(0.15 * noise[Years + t]);
        }
        return stock;
    }

    [Fact]
    public void NoFitIsWorseThanTheTruth()
    {
        int failed = 0;
        foreach (Stock stock in Enumerable.Range(0, Stocks).Select(Overfished))
        {
            ProcedureData data = stock.DataOf(Years);
            var assessment = new ProductionAssessment(stock.Settings, data);
            double[] truth = new double[ProductionModel.Padded(Years)];
            Array.ConvertAll(stock.Biomass, Math.Log).CopyTo(truth, 0);

            if (assessment.Assess(data, new StockEstimate[1]).Status == FitStatus.Failed)
                failed++;
            else
                Assert.True(
                    assessment.Objective
                        <= assessment.Model.Evaluate(Math.Log(stock.Umsy), Math.Log(Msy), truth)
                );
        }

        // A few are fitted best by no production at all, and so have no optimum.
        Assert.InRange(failed, 0, Stocks / 20);
    }

    [Fact]
    public void WithFreshStartsEachSimulatedYearHasTheEstimateThatAdviceWould()
    {
        Stock stock = Overfished(Stocks / 2);
        ProcedureData growing = stock.DataOf(20);
        var yearly = new ProductionAssessment(stock.Settings, growing);
        StockEstimate[] simulated = new StockEstimate[1],
            advised = new StockEstimate[1];
        for (int t = 20; t < Years; t++)
        {
            ProcedureData real = stock.DataOf(t);

            Assert.Equal(FitStatus.Converged, yearly.Assess(growing, simulated).Status);
            new ProductionAssessment(stock.Settings, real).Assess(real, advised);

            Assert.Equal(advised[0].Biomass, simulated[0].Biomass, 1e-6 * advised[0].Biomass);
            growing.AddYear([stock.Landings[t]]);
            growing.RecordLandings(0, stock.Landings[t]);
            growing.RecordIndex(0, stock.Index[t]);
        }
    }
}
