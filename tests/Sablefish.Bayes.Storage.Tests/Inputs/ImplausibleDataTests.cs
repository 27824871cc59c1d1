using System.Globalization;
using CsCheck;

namespace Sablefish.Bayes.Storage.Tests.Inputs;

/// <summary>A value in another unit is refused, and a fishery that opens, closes or collapses is not.</summary>
public class ImplausibleDataTests
{
    [Theory]
    [InlineData("900 950000 800 700 850", "950000 in 2001")]
    [InlineData("900000 950 800 700 850", "900000 in 2000")]
    [InlineData("900 950 800 700 850000", "850000 in 2004")]
    [InlineData("900 950 800000 700000 850000", "800000 in 2002")]
    [InlineData("900 950 800 1543234 1873927", "1543234 in 2003")]
    [InlineData("6474 7138 7.434 7478 7600", "7.434 in 2002")]
    [InlineData("900 950 9999 700 850", "code for a missing value")]
    [InlineData("6474000 7138000 7434000", "more than nearly any fishery")]
    public void LandingsInAnotherUnitAreRefusedUntilConfirmed(string tonnes, string cause)
    {
        using Stock stock = Landing(tonnes);

        Assert.Contains(cause, stock.Refusal().Cause);
        Assert.Equal(
            tonnes.Split(' ').Select(value => (double?)double.Parse(value, CultureInfo.InvariantCulture)),
            Refusals.AfterPasting(stock.Config).Models[0].Data.Catches.Select(record => record.LandedTonnes)
        );
    }

    [Theory]
    [InlineData("0.4 3 900 2500 7000 6500")]
    [InlineData("2 1800 2500 3000 2800")]
    [InlineData("5000 6000 5500 4000 4 3 6")]
    [InlineData("5000 6000 5 5500 4000")]
    [InlineData("5000 6000 0 0 1.5 900 4000")]
    public void AFisheryThatOpensOrCollapsesIsReadAsItIs(string tonnes)
    {
        using Stock stock = Landing(tonnes);

        Assert.Empty(stock.Load().Warnings);
    }

    [Fact]
    public void OneYearInKilogramsIsRefusedWhereverItFalls() =>
        Gen.Select(Gen.Int[500, 2400].Array[4, 30], Gen.Int[0, 1000])
            .Sample(
                (tonnes, pick) =>
                {
                    int year = pick % tonnes.Length;
                    tonnes[year] *= 1000;
                    using Stock stock = Landing(string.Join(' ', tonnes));

                    Assert.Equal(year + 2, stock.Refusal().Line);
                },
                iter: 40,
                threads: 1,
                seed: "0000000000006"
            );

    [Theory]
    [InlineData("catch.csv", Stock.Catch + "2003,hook,450000,\n", "Are its landings in kilograms?")]
    [InlineData("catch.csv", Stock.Catch + "2003,hook,450,30000\n", "Are its releases in kilograms?")]
    [InlineData(
        "catch.csv",
        "year,fleet,landed_t\n,,'000 t\n2000,trap,1.2\n2001,trap,1.3\n2002,trap,1\n",
        "must be in tonnes"
    )]
    [InlineData(
        "catch.csv",
        "year,fleet,landed_t,unit\n2000,trap,900,t\n2001,trap,1300,lbs\n2002,trap,800,t\n",
        "'lbs'"
    )]
    [InlineData("catch.csv", "year,fleet,landed_t\n98,trap,900\n99,trap,800\n", "from 1000 to 3000")]
    [InlineData("indices.csv", Stock.Indices + "2003,std,13500\n", "13500 in 2003")]
    [InlineData("indices.csv", "year,fleet,value,cv\n2000,std,17,20\n", "Is it a percentage")]
    [InlineData(
        "indices.csv",
        "year\tfleet\tvalue\n2000\tstd\t950\n2001\tstd\t1.234\n",
        "could have decimals or thousands"
    )]
    public void AValueOnAnotherScaleIsRefused(string file, string text, string cause)
    {
        using Stock stock = new Stock().With(file, text);

        Assert.Contains(cause, stock.Refusal().Cause);
    }

    [Theory]
    [InlineData("year,fleet,value\n2000,std,1.234\n2001,std,2\n")]
    [InlineData("year\tfleet\tvalue\n2000\tstd\t1.234\n2001\tstd\t0.987\n2002\tstd\t2\n")]
    [InlineData("year\tfleet\tvalue\n2000\tstd\t1.234\n2001\tstd\t2.345\n")]
    public void APointIsDecimalWhereNothingElseCouldBeMeantOrWouldMatter(string text)
    {
        using Stock stock = new Stock().With("indices.csv", text);

        Assert.Equal(1.234, stock.Load().Models[0].Data.Indices[0].Value);
    }

    private static Stock Landing(string tonnes) =>
        new Stock().With(
            "catch.csv",
            "year,fleet,landed_t\n"
                + string.Concat(tonnes.Split(' ').Select((value, i) => $"{2000 + i},trap,{value}\n"))
        );
}
