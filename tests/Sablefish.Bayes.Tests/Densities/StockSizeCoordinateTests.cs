using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Tests;

public sealed class StockSizeCoordinateTests
{
    // Under a weak prior the posterior of B0 has a long tail. Chains that carried every year class's bend along it never converged.
    [Fact]
    public void AFarLargerStockHasTheSameYearClassesInTheChainsCoordinates()
    {
        SamplingTarget target = AssessmentLoader.Load(new("bc")).Models[0].Model.Target("base");
        List<string> names = [.. target.ParameterNames];
        double[] Times(double factor) =>
            [.. target.Start.Select((x, i) => names[i] == "log_B0" ? x + Math.Log(factor) : x)];

        double[][] moved = target.Coordinates!(target.Start).FromParameters([Times(1e3), Times(1e6)]);

        int[] classes =
        [
            .. Enumerable
                .Range(0, names.Count)
                .Where(i => names[i].StartsWith("rec_dev", StringComparison.Ordinal)),
        ];
        Assert.NotEmpty(classes);
        Assert.All(classes, i => Assert.Equal(moved[0][i], moved[1][i], tolerance: 0.01));
    }
}
