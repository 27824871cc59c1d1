using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Storage.Tests.Inputs;

/// <summary>A sample's plus group and its number of fish are the ones that were meant.</summary>
public class SampleEndTests
{
    private const string Wide = "year,fleet,3,4,5,6\n";
    private const string Long =
        "year,fleet,age,count\n2000,trap,3,9\n2000,trap,4,6\n2000,trap,5,2\n2001,trap,3,8\n";

    [Theory]
    [InlineData(Wide + "2000,trap,9,6,3,1\n2001,trap,8,5,,\n", 3, "2001 trap sample (both) stops at age 4")]
    [InlineData(Wide + "2000,trap,9,6,3,NA\n", 2, "stops at age 5")]
    [InlineData(Long + "2001,trap,4,5\n", 5, "stops at age 4")]
    [InlineData(Wide + "2000,trap,9,6,0,1\n2001,trap,8,NA,2,1\n", 3, "no value for age 4")]
    [InlineData(
        Wide + "2000,trap,.4,.3,.2,.1\n2001,trap,.4,0,.1,.1\n2002,trap,.4,.3,.2,.1\n",
        3,
        "sums to 0.6"
    )]
    [InlineData(Stock.Ages + "2001,trap,male,4,0.5\n2001,trap,male,5,0.5\n", 2, "count twice")]
    public void ASampleThatCouldBeReadTwoWaysIsRefusedUntilConfirmed(string ages, int line, string cause)
    {
        using Stock stock = new Stock().With("ages.csv", ages);

        InputException refusal = stock.Refusal();

        Assert.Contains(cause, refusal.Cause);
        Assert.Equal(line, refusal.Line);
        Assert.NotEmpty(Refusals.AfterPasting(stock.Config).Models[0].Data.Ages);
    }

    [Theory]
    [InlineData(Long + "2001,trap,4+,5\n", "5 4")]
    [InlineData(Long + "2001,trap,4,5\n2001,trap,5,0\n", "5 5")]
    [InlineData(Wide + "2000,trap,9,,3,1\n2001,trap,,5,2,1\n", "6 6")]
    [InlineData(
        Wide + "2000,trap,9,4,7,\n2001,trap,8,5,9,\n2002,trap,8,3,6,\n2003,trap,8,5,3,4\n",
        "5 5 5 6"
    )]
    public void APlusGroupThatIsPlainIsKept(string ages, string plusGroups)
    {
        using Stock stock = new Stock().With("ages.csv", ages);

        IReadOnlyList<CompositionSample> samples = stock.Load().Models[0].Data.Ages;

        Assert.Equal(
            plusGroups,
            string.Join(' ', samples.Select(sample => sample.FirstClass + sample.Proportions.Count))
        );
    }

    [Theory]
    [InlineData(Wide + "2000,trap,20,10,6,4\n2001,trap,30,20,6,4\n", 40.0)]
    [InlineData("year,fleet,age,count\n2000,trap,3,60\n2000,trap,4,40\n", 100.0)]
    [InlineData(Wide + "2000,trap,50,30,15,6\n2001,trap,40,30,20,10\n", null)]
    [InlineData(Wide + "2000,trap,.5,.3,.1,.1\n", null)]
    [InlineData(Wide + "2000,trap,510000,320000,90000,40000\n", null)]
    public void OnlyPlainCountsGiveTheNumberOfFish(string ages, double? fish)
    {
        using Stock stock = new Stock().With("ages.csv", ages);

        Assert.Equal(fish, stock.Load().Models[0].Data.Ages[0].Fish);
    }

    [Theory]
    [InlineData("logistic_normal", true)]
    [InlineData("dirichlet_multinomial", false)]
    public void TheNumberOfFishIsInTheHashWhereItIsFitted(string likelihood, bool isSame)
    {
        using Stock stock = new($"[model.fleets.trap]\nage_likelihood = \"{likelihood}\"\n");
        string Hash(string counts) => stock.With("ages.csv", $"{Wide}2001,trap,{counts}\n").Load().DataHash;

        Assert.Equal(isSame, Hash("20,10,6,4") == Hash("200,100,60,40"));
    }
}
