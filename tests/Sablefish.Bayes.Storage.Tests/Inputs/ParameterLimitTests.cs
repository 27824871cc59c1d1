using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Tests.Inputs;

public class ParameterLimitTests
{
    [Fact]
    public void AModelOfTooManyParametersIsRefusedAsItIsLoaded()
    {
        // An F for each of 20 fisheries in each of 300 years, all within the other limits.
        using var scratch = new ScratchFolder();
        string[] fleets = [.. Enumerable.Range(1, 20).Select(number => $"f{number}")];
        Directory.CreateDirectory(scratch["data"]);
        File.WriteAllLines(
            scratch["data/catch.csv"],
            [
                "year,fleet,landed_t",
                .. from year in Enumerable.Range(1721, 300) from fleet in fleets select $"{year},{fleet},40",
            ]
        );
        File.WriteAllLines(
            scratch["config.toml"],
            [
                """
                format = 1
                family = "bc"
                data = "data"
                [model]
                ages = 12
                a50 = 4
                a95 = 6
                size_limit = 0
                length_bins = { first_midpoint = 12.5, width = 5, count = 24 }
                sigma_R = 0.5
                priors.B0 = { kind = "lognormal", median = 50, sd = 0.5 }
                priors.h = { kind = "beta", a = 12, b = 4 }
                priors.M = { kind = "lognormal", median = 0.2, sd = 0.1 }
                sexes.both = { Linf = 95, K = 0.18, L1 = 22, cv = 0.1, c1 = 1e-5, c2 = 3 }
                """,
                .. fleets.Select(fleet =>
                    $$"""
                        [model.fleets.{{fleet}}]
                        kind = "fishery"
                        selectivity = "logistic"
                        alpha = { kind = "normal", mean = 50, sd = 2 }
                        beta = { kind = "lognormal", median = 12, sd = 0.2 }
                        """
                ),
            ]
        );

        var refusal = Assert.Throws<InputException>(() =>
            AssessmentLoader.Load(new(scratch["config.toml"])).Models
        );

        Assert.Contains("config.toml", refusal.Message);
        Assert.Matches(@"it has 6\d\d\d parameters, and the limit is 5000", refusal.Message);
    }
}
