namespace Sablefish.Bayes.Tests;

/// <summary>Each option of the BC family that has a parameter finds it in data that were simulated with none of the model's code.</summary>
public class RecoveryTests
{
    [Fact]
    public void TheSdThatTheCvsLeaveOutIsRecovered()
    {
        var stock = new CodStock { SurveyCv = year => year % 2 == 0 ? 0.05 : 0.3, ExtraSd = 0.4 };
        var models = CodFit.Models(
            stock,
            """fleets.survey = { index_cv = true, extra_sd = { kind = "lognormal", median = 0.1, sd = 2 } }"""
        );

        new CodFit(models[1]).Recovers("log_extra_sd_survey", 0.4, largestError: 0.25);
    }

    [Fact]
    public void TheOverdispersionOfAgeSamplesIsRecovered()
    {
        var fit = new CodFit(
            CodFit.Models(
                new() { Theta = 0.2 },
                """
                fleets.survey.age_likelihood = "dirichlet_multinomial"
                fleets.gillnet.age_likelihood = "dirichlet_multinomial"
                """
            )[1]
        );

        fit.Recovers("log_age_theta_survey", 0.2, largestError: 0.15);
        fit.Recovers("log_age_theta_gillnet", 0.2, largestError: 0.15);
        fit.Recovers("log_B0", CodStock.B0, largestError: 0.25);
    }

    [Fact]
    public void AChangeOfMeshIsRecovered()
    {
        var stock = new CodStock
        {
            Gillnet = (year, length) => CodStock.Logistic(length, year < 2012 ? 48 : 62, 14),
        };
        var fit = new CodFit(CodFit.Models(stock, "fleets.gillnet.blocks = [{ from = 2012 }]")[1]);

        fit.Recovers("log_alpha_gillnet", 48, largestError: 0.03);
        fit.Recovers("log_alpha_gillnet_2012", 62, largestError: 0.03);
    }

    [Fact]
    public void TheFishingBeforeTheFirstYearIsRecovered()
    {
        // M is given, since the ages tell only the sum of the two well. One stock says little, so this is the mean of several.
        const string Keys = """
            priors.M = { kind = "fixed", value = 0.25 }
            fleets.gillnet.initial_F = { kind = "lognormal", median = 0.1, sd = 2 }
            """;
        (double Value, double Error)[] estimates =
        [
            .. Enumerable
                .Range(1, 6)
                .Select(seed =>
                    new CodFit(CodFit.Models(new() { InitialF = 0.3, Seed = seed }, Keys)[1]).Estimate(
                        "log_initial_F_gillnet"
                    )
                ),
        ];
        var error = Math.Sqrt(estimates.Sum(each => each.Error * each.Error)) / estimates.Length;

        Assert.InRange(error, 0, 0.1);
        Assert.Equal(Math.Log(0.3), estimates.Average(each => each.Value), tolerance: 3 * error);
    }
}
