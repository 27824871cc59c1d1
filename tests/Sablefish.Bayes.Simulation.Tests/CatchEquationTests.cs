using CsCheck;
using Sablefish.Bayes.Models.Forecasting;

namespace Sablefish.Bayes.Simulation.Tests;

public class CatchEquationTests
{
    // Baranov's equation for one pool of fish, of which each fleet sees a share.
    private static double[] Landings(double[] f, double[] seen)
    {
        double z = 0.1 + f.Zip(seen, (rate, share) => rate * share).Sum();
        return [.. f.Zip(seen, (rate, share) => rate * share * (1 - Math.Exp(-z)) / z)];
    }

    [Fact]
    public void TheMortalitiesThatGaveTheLandingsAreFoundAgain() =>
        Gen.Select(Gen.Double[0, 1.5].Array[3], Gen.Double[0.05, 1].Array[3])
            .Sample(
                (f, seen) =>
                {
                    double[] found = new double[3];

                    Assert.True(
                        CatchEquation.Solve(
                            Landings(f, seen),
                            seen,
                            trial => Landings(trial.ToArray(), seen),
                            maxF: 2,
                            found
                        )
                    );

                    Assert.All(f.Zip(found), pair => Assert.Equal(pair.First, pair.Second, 1e-7));
                }
            );

    [Fact]
    public void AFleetAtTheCapFallsShortAndTheOthersLandOnlyTheirOwnShare()
    {
        double[] seen = [1, 0.01, 1, 0],
            f = new double[4];

        Assert.False(
            CatchEquation.Solve(
                [0.2, 0.2, 0, 0.1],
                seen,
                trial => Landings(trial.ToArray(), seen),
                maxF: 2,
                f
            )
        );

        Assert.Equal([2, 0, 2], f[1..]);
        Assert.Equal(0.2, Landings(f, seen)[0], 1e-10);
    }
}
