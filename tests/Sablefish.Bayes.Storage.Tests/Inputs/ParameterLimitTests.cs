using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Tests.Inputs;

public class ParameterLimitTests
{
    [Fact]
    public void AModelOfTooManyParametersIsRefusedAsItIsLoaded()
    {
        // An F for each of 20 fisheries in each of 300 years, all within the other limits.
        using var scratch = new ScratchFolder();
        string config = ManyFisheries.Write(scratch["stock"], count: 20, years: 300);

        var refusal = Assert.Throws<InputException>(() => AssessmentLoader.Load(new(config)).Models);

        Assert.Contains("config.toml", refusal.Message);
        Assert.Matches(@"it has 6\d\d\d parameters, and the limit is 5000", refusal.Message);
    }
}
