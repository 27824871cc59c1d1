using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Review;

namespace Sablefish.Bayes.Tests;

/// <summary>One year's cut of one config is one fit, whichever command makes it.</summary>
public sealed class CutTests
{
    [Theory]
    [InlineData("bc", "baseOM", 2018)]
    [InlineData("bc", "loRelCV", 2012)]
    [InlineData("bc", "lastRdev2017", 2020)]
    [InlineData("nsei", null, 2016)]
    [InlineData("bc-2009", null, 2005)]
    [InlineData("transboundary", null, 2012)]
    public void TheLastYearOptionGivesThePeelAndSoDoesItsStoredConfig(string config, string? name, int year)
    {
        LoadRequest request = new(config) { Models = name is null ? null : [name] };
        var whole = AssessmentLoader.Load(request);
        var peel = new Study(StudyKind.Retro, [whole.Models[0].Name], [year]).Bind(whole)[0];

        var cut = AssessmentLoader.Load(request with { LastYear = year });

        Assert.Equal(year, cut.Models[0].Model.LastYear);
        Assert.Equal(peel.Hash, cut.Models[0].Hash);
        using var scratch = new ScratchFolder();
        Storage.NewFolder.Write(scratch.Root, cut.DataFiles);
        File.WriteAllText(scratch["config.toml"], cut.ResolvedToml);
        Assert.Equal(peel.Hash, AssessmentLoader.Load(new(scratch["config.toml"])).Models[0].Hash);
    }
}
