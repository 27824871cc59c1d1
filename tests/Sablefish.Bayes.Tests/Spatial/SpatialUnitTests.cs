using Sablefish.Bayes.Storage;

namespace Sablefish.Bayes.Tests.Spatial;

/// <summary>The spatial family refuses data that it would drop, take for 0, or read in another unit.</summary>
public class SpatialUnitTests
{
    [Theory]
    [InlineData("growth", ",60.3,", ",603,", "Is it in mm?")]
    [InlineData("stocks", ",0.00000332,", ",0.00332,", "It must give kg from cm")]
    [InlineData("catch", "^(1990,BC_TRAP),[^,]*", "$1,NA", "BC_TRAP has no landings given for 1990")]
    [InlineData("catch", "^(1990,BC_TRAP),[^,]*", "$1,3082000", "3082000 in 1990")]
    [InlineData("indices", "^(2010,[^,]*,[^,]*),.*", "$1,20", "Is it a percentage")]
    [InlineData("indices", "^201[789],.*\n", "", "the catch after 2017 would not be used")]
    [InlineData("indices", "^2019,", "2021,", "in 2021 would not be used")]
    public void ASlipIsRefused(string table, string pattern, string replacement, string cause)
    {
        using TransboundaryFolder folder = new();
        folder.Edit(table, pattern, replacement);

        Assert.Contains(cause, Assert.Throws<InputException>(folder.Load).Cause);
    }
}
