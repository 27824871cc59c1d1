using System.Collections.Concurrent;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Tests.General;

namespace Sablefish.Bayes.Models.Tests;

/// <summary>The first model of each ready config, and the manual's example of the general family.</summary>
internal static class Presets
{
    public const string General = "age_structured";

    private static readonly ConcurrentDictionary<string, AgeStructuredModel> Loaded = new();

    public static string[] Names => ["bc", "nsei", "bc-2009", General];

    public static AgeStructuredModel Named(string name) => Loaded.GetOrAdd(name, Load);

    private static AgeStructuredModel Load(string name)
    {
        using ScratchFolder scratch = new();
        // The ready bc holds the split of F, so that its equilibria do not keep the fleets' shares.
        string config = name switch
        {
            General => new SimulatedStock().Write(scratch["stock"], SimulatedStock.Config),
            "bc" => PrintedText.Config,
            _ => name,
        };
        return (AgeStructuredModel)AssessmentLoader.Load(new(config)).Models[0].Model;
    }
}
