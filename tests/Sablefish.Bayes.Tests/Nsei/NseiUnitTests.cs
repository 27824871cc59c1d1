using Sablefish.Bayes.Storage;

namespace Sablefish.Bayes.Tests.Nsei;

/// <summary>The NSEI family refuses data that it would drop, or read in another unit.</summary>
public class NseiUnitTests
{
    [Theory]
    [InlineData("biology", "^male,3,1.44,", "male,3,1440,", "Is it in grams?")]
    [InlineData("selectivity", ",7.12,", ",55,", "Is it a length?")]
    [InlineData("catch", "^(1990,fishery,[^,]*),,0.05", "$1,,5", "Is it a percentage")]
    [InlineData("catch", "^(1990,fishery,[^,]*),,", "$1,40,", "this family fits none")]
    [InlineData("indices", "^(\\d+,mark_recapture),[^,]*", "$1,2500000", "must be in millions of fish")]
    [InlineData("indices", "^2019,survey", "2020,survey", "survey in 2020 would not be used")]
    [InlineData("age_length_key", "^(male,5,\\d+),.*\n(?=male,5,)", "", "males of age 5 sum to")]
    public void ASlipIsRefused(string table, string pattern, string replacement, string cause)
    {
        using NseiFolder folder = new();
        folder.Edit($"data/{table}.csv", pattern, replacement);

        InputException refusal = Assert.Throws<InputException>(folder.Load);

        Assert.Contains(cause, refusal.Cause);
        Assert.EndsWith($"{table}.csv", refusal.File);
    }
}
