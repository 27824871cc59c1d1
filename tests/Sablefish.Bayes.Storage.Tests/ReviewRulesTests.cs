using Sablefish.Bayes.Models;
using Sablefish.Bayes.Storage.Bc;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Tests.Inputs;

namespace Sablefish.Bayes.Storage.Tests;

public class ReviewRulesTests
{
    [Fact]
    public void AProbabilityOfStatusIsUndefinedWhereItsReferencePointIs()
    {
        using var stock = new Stock();
        Formula[] probabilities =
        [
            .. ReviewRules
                .Of(stock.Load().Models[0])
                .StatusIn(2002, "T")
                .Where(formula => formula.Quantity.Kind == QuantityKind.Probability),
        ];

        double[] At(double reference) =>
            [
                .. probabilities.Select(formula =>
                    formula.Compute([
                        .. formula.Inputs.Select(name => name is "Bmsy" or "Umsy" ? reference : 1),
                    ])
                ),
            ];

        Assert.Equal(
            ["P(BT>LRP)", "P(BT>Bmsy)", "P(UT<Umsy)"],
            probabilities.Select(formula => formula.Quantity.Name)
        );
        Assert.Equal([1, 0, 1], At(2));
        Assert.Equal([double.NaN, double.NaN, double.NaN], At(double.NaN));
    }

    [Fact]
    public void ALaterRuleOfAPeelMayChangeThePriorsKindAgain()
    {
        using var stock = new Stock(
            """
            retro.rules = [
                { through = 2002, model.priors.M = { kind = "lognormal", median = 0.1, sd = 0.3 } },
                { through = 2002, model.priors.M = { kind = "fixed", value = 0.08 } },
                { through = 2002, model.priors.M.value = 0.09 },
            ]
            """
        );

        var peel = Assert.Single(new Study(StudyKind.Retro, ["base"], [2002]).Bind(stock.Load()));

        Assert.Equal(new FixedValue(0.09), BcFamily.Of(peel).Settings.Sexes[0].M);
    }
}
