using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Runs;

/// <summary>Writes into the config of an older run what its release assumed without a key, so that it means the model that was fitted.</summary>
internal static class ConfigMigration
{
    // In format 1 every stock of the bc family followed the BC Sablefish paper where it had no key to say otherwise.
    private const string BcOfFormat1 = """
        model.stock = "bc-sablefish"
        model.least_proportion = 1e-10
        """;

    public static ConfigTable FromFormat(int runFormat, ConfigTable config) =>
        runFormat == 1 && config.Entries.GetValueOrDefault("family") is ConfigValue { Value: "bc" }
            ? TomlParsing.Parse(config.Origin.File, BcOfFormat1).Merge(config)
            : config;
}
