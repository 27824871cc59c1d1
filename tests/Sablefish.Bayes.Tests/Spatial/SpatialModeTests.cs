using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Tests;

public sealed class SpatialModeTests
{
    // A free climb ends 13 lower in log density, at an Alaska of 1,000 kt that fishing has hardly touched.
    [ReferenceFact]
    public void TheSearchFindsTheDepletedStockThatThePublicDataFavour()
    {
        SamplingTarget target = AssessmentLoader
            .Load(new("transboundary") { DataFolder = Places.Reference("data/transboundary/public") })
            .Models[0]
            .Model.Target("base");

        Mode mode = ModeFinder.Find(target, seed: 1, default);

        double[] quantities = new double[target.QuantityNames.Count];
        target.CreateDerivation()(mode.Point, quantities);
        Assert.True(mode.Converged);
        Assert.InRange(mode.LogDensity, -9150, 0);
        Assert.InRange(quantities[target.QuantityNames.ToList().IndexOf("S0_region_AK")], 150e3, 400e3);
        Assert.Contains("other local modes", Assert.Single(mode.Notes));
    }
}
