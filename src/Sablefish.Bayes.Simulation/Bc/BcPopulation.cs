using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Procedures;
using static Sablefish.Bayes.Simulation.Bc.BcOperatingModel;

namespace Sablefish.Bayes.Simulation.Bc;

/// <summary>One draw of the BC model, carried forward by the same equations as its fit.</summary>
internal sealed class BcPopulation : IPopulation
{
    private readonly BcOperatingModel model;
    private readonly FittedStock stock;
    private readonly YearStep projection;
    private readonly Func<ReadOnlySpan<double>, ReadOnlySpan<double>> landingsAt;
    private readonly double[] yearClasses,
        targets,
        f;

    // By survey and year: the catchability, with that year's error. It is NaN where there is no survey.
    private readonly double[][] catchability;
    private readonly ReadOnlyMemory<double>[] vulnerable;
    private readonly double sigmaR;
    private int year;

    public BcPopulation(BcOperatingModel model, FittedStock stock, YearStep projection, ReplicateNoise noise)
    {
        (this.model, this.projection, landingsAt) = (model, projection, projection.LandingsAt);
        sigmaR = model.SigmaR(stock);
        vulnerable = [.. model.Surveys.Select(survey => projection.Vulnerable(survey.Name))];
        this.stock = model.Future.RandomRecentRecruits ? WithRandomRecentRecruits(stock, noise) : stock;
        Constants = model.ConstantsOf(stock);
        int first = model.History.LastYear + 1;
        yearClasses =
        [
            .. YearClasses(noise, "recruitment", model.Years)
                .Select((strength, t) => strength * Departures.RecruitmentFactor(first + t, first)),
        ];
        (targets, f) = (new double[model.Shares.Length], new double[model.Shares.Length]);

        // The likelihood has no bias correction, so nor has the survey.
        catchability =
        [
            .. model.Surveys.Select(survey =>
                noise
                    .Normals($"index {survey.Name}", model.Years)
                    .Select(
                        (error, t) =>
                            stock.Indices[survey.Name].Catchability
                            * Math.Exp(model.SurveySd(stock, survey.Name) * error)
                            * Departures.CatchabilityFactor(first + t, first)
                    )
                    .ToArray()
            ),
        ];
    }

    public double[] Constants { get; }

    public StockEstimate Truth { get; private set; }

    private BcDepartures Departures => model.Future.Departures;

    public void Rewind()
    {
        projection.Start(stock);
        (year, Truth) = (0, TruthAt(stock.ExploitableBiomass[^1], stock.SpawningBiomass[^2]));
    }

    public void Advance(ReadOnlySpan<double> limits, ProcedureData data, Span<double> series)
    {
        projection.Recruit(yearClasses[year]);
        for (int g = 0; g < targets.Length; g++)
            targets[g] = Departures.LandingsOverLimit * limits[0] / TonnesPerKt * model.Shares[g];
        bool taken = CatchEquation.Solve(
            targets,
            projection.LandableBiomass,
            landingsAt,
            model.Future.MaxF,
            f
        );
        projection.Fish(f);

        double landed = 0,
            legal = TonnesPerKt * projection.ExploitableBiomass;
        foreach (double landings in projection.Landings)
            landed += TonnesPerKt * landings;
        data.RecordLandings(
            region: 0,
            Departures.OverageReported ? landed : landed / Departures.LandingsOverLimit
        );

        Record(
            ref series,
            TonnesPerKt * projection.SpawningBiomass,
            legal,
            projection.Recruits,
            landed,
            landed / legal,
            taken ? 0 : 1
        );
        for (int g = 0; g < f.Length; g++)
            Record(
                ref series,
                f[g],
                TonnesPerKt * projection.Landings[g],
                TonnesPerKt * projection.Releases[g]
            );
        for (int s = 0; s < catchability.Length; s++)
        {
            series[s] = catchability[s][year] * vulnerable[s].Span[0];
            data.RecordIndex(model.Surveys[s].Index, series[s]);
        }
        (year, Truth) = (year + 1, TruthAt(projection.ExploitableBiomass, projection.SpawningBiomass));
    }

    private StockEstimate TruthAt(double legal, double spawning) =>
        StockEstimate.True(TonnesPerKt * legal, spawning / stock.Msy.SpawningBiomass, stock.Msy.HarvestRate);

    private static void Record(ref Span<double> series, params scoped ReadOnlySpan<double> values)
    {
        values.CopyTo(series);
        series = series[values.Length..];
    }

    // These have a mean of 1, so that mean recruitment follows the curve.
    private double[] YearClasses(ReplicateNoise noise, string stream, int count) =>
        Array.ConvertAll(noise.Normals(stream, count), deviation =>
            Math.Exp(sigmaR * (deviation - sigmaR / 2))
        );

    private FittedStock WithRandomRecentRecruits(FittedStock fitted, ReplicateNoise noise)
    {
        BcLayout layout = model.Layout;
        int ages = layout.Settings.Ages,
            lastEstimated = layout.RecruitmentYears.LastOrDefault(layout.Observed.FirstYear);
        double[] strengths = YearClasses(
            noise,
            "recent recruitment",
            Math.Clamp(layout.Observed.LastYear - lastEstimated, 0, ages - 1)
        );
        double Scaled(double survivors, int cell) =>
            cell % ages < strengths.Length ? survivors * strengths[cell % ages] : survivors;
        return fitted with { FinalSurvivors = [.. fitted.FinalSurvivors.Select(Scaled)] };
    }
}
