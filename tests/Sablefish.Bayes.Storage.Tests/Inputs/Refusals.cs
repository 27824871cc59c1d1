using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Tests.Inputs;

/// <summary>Does with a refusal what a user would.</summary>
internal static class Refusals
{
    /// <summary>Pastes at the top of the config the lines that its refusal offers, and loads it again.</summary>
    public static Assessment AfterPasting(string config, string? data = null)
    {
        LoadRequest request = new(config) { DataFolder = data };
        InputException refusal = Assert.Throws<InputException>(() => AssessmentLoader.Load(request));
        string[] offered =
        [
            .. refusal.Cause.Split('\n').Where(line => line.Split(" = ")[0] is "unused" or "confirmed"),
        ];
        Assert.NotEmpty(offered);
        File.WriteAllLines(config, [.. offered, File.ReadAllText(config)]);
        return AssessmentLoader.Load(request);
    }
}
