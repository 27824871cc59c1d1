using MathNet.Numerics.LinearAlgebra;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Regional;

namespace Sablefish.Bayes.Simulation.Spatial;

/// <summary>One replicate of the spatial model: a draw's stock, with its future year classes and survey errors.</summary>
internal sealed class SpatialPopulation : IPopulation
{
    private readonly SpatialOperatingModel model;
    private readonly SpatialProjection stock;
    private readonly double[][] logMultipliers,
        surveyErrors;
    private readonly double[] catches,
        numbers,
        lengths;
    private double[]? shares;
    private int year;

    public SpatialPopulation(SpatialOperatingModel model, SpatialProjection stock, ReplicateNoise noise)
    {
        (this.model, this.stock) = (model, stock);
        (SpatialData data, SpatialDraw draw) = (model.Layout.Data, stock.Draw);
        Matrix<double> covariance = model.Future.Covariance(model.Layout, draw);
        logMultipliers = SpatialFuture.LogMultipliers(
            covariance,
            [.. data.Stocks.Select(each => noise.Normals($"recruitment {each.Name}", model.Years))]
        );
        surveyErrors =
        [
            .. model.Surveys.Select(survey => noise.Normals($"index {survey.Name}", model.Years)),
        ];
        (catches, numbers, lengths) = (
            new double[data.Fisheries],
            new double[data.Areas.Count],
            new double[data.Areas.Count]
        );
        Constants =
        [
            .. model.Scopes.Select(scope => scope.Sum(stock.UnfishedBiomass)),
            .. draw.UnfishedRecruits,
            .. draw.Steepness,
            .. draw.M,
            .. covariance.Diagonal().Select(Math.Sqrt),
            .. model.Surveys.SelectMany(survey => (double[])[draw.Catchability[survey.Fleet], survey.Sd]),
        ];
    }

    public double[] Constants { get; }

    public void Rewind()
    {
        stock.Rewind();
        (year, shares) = (0, null);
    }

    public void Advance(ReadOnlySpan<double> limits, ProcedureData data, Span<double> series)
    {
        (AreaRecords records, SpatialLayout layout, SpatialStep step) = (
            data.Areas!,
            model.Layout,
            stock.Step
        );
        shares ??= records.Shares(data.RealYears, records.SharingYears ?? model.Future.SharingYears);
        for (int f = 0; f < catches.Length; f++)
            catches[f] =
                year == 0 && model.SettledCatches is { } known
                    ? known[f]
                    : shares[f] * limits[layout.Data.Fleets[f].Region];
        double[] length = stock.Sizes.Length;
        stock.Run(logMultipliers[year], catches);

        double[] landings = SpatialProcedureData.ByRegion(layout.Data, step.Catch);
        for (int m = 0; m < landings.Length; m++)
            data.RecordLandings(m, landings[m]);
        for (int f = 0; f < catches.Length; f++)
            records.Catches[f][data.Years - 1] = step.Catch[f];

        var output = new QuantityWriter(series);
        SumByArea(step.Numbers, length);
        foreach (MetricScope scope in model.Scopes)
        {
            double spawning = scope.Sum(step.SpawningBiomass);
            output.Add(
                spawning,
                spawning / scope.Sum(stock.UnfishedBiomass),
                scope.Sum(numbers),
                scope.Sum(lengths) / scope.Sum(numbers)
            );
        }
        foreach (MetricScope scope in model.Scopes.Where(scope => !scope.IsStock))
            output.Add(scope.Regions.Sum(m => landings[m]));
        output.Add(step.Recruits);
        output.Add(step.F.ToArray().Any(f => f >= (1 - 1e-9) * layout.Settings.MaxF) ? 1 : 0);
        output.Add(step.F);
        output.Add(step.Catch);
        foreach ((int s, FutureSurvey survey) in model.Surveys.Index())
        {
            double index =
                stock.Draw.Catchability[survey.Fleet]
                * step.IndexBiomass[survey.Fleet]
                * Math.Exp(survey.Sd * surveyErrors[s][year]);
            data.RecordIndex(survey.Place, index);
            records.IndexSds[survey.Place][data.Years - 1] = survey.Sd;
            output.Add(index);
        }
        year++;
    }

    private void SumByArea(ReadOnlySpan<double> fish, double[] length)
    {
        int cells = fish.Length / numbers.Length;
        for (int area = 0; area < numbers.Length; area++)
        {
            (double count, double total) = (0, 0);
            for (int cell = area * cells; cell < (area + 1) * cells; cell++)
                (count, total) = (count + fish[cell], total + fish[cell] * length[cell]);
            (numbers[area], lengths[area]) = (count, total);
        }
    }
}
