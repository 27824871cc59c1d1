using Sablefish.Bayes.Storage.Importers;

namespace Sablefish.Bayes.Storage.General.Asap;

/// <summary>One import under way: what was read, and what its mappings gather.</summary>
internal sealed class AsapImport(AsapFile file, Refusals refusals)
{
    /// <summary>ASAP has tonnes and thousands of fish, and the model kt and millions.</summary>
    public const double Thousand = 1000;

    public AsapFile File => file;

    public Refusals Refusals => refusals;

    /// <summary>Null if ASAP has not been run.</summary>
    public AsapEstimates? Estimates { get; set; }

    /// <summary>Those estimates, by the names of the config's parameters.</summary>
    public Dictionary<string, double> Estimated { get; } = [];

    public List<string> Notes { get; } = [];

    public static ConfigDraft Fixed(double value) => ConfigDraft.Inline(("kind", "fixed"), ("value", value));

    /// <summary>A positive parameter with a normal penalty on its logarithm, or none, as ASAP has for one that it estimates in logarithms.</summary>
    public static ConfigDraft InLogarithms(double guess, double? sd) =>
        sd is null
            ? ConfigDraft.Inline(
                ("kind", "uniform"),
                ("scale", "log"),
                ("lower", -25),
                ("upper", 25),
                ("start", Math.Round(Math.Clamp(Math.Log(guess), -24, 24), 2))
            )
            : ConfigDraft.Inline(("kind", "normal"), ("scale", "log"), ("mean", Math.Log(guess)), ("sd", sd));

    /// <summary>One that it estimates as it is, between bounds. A guess on a bound is moved inside.</summary>
    public static ConfigDraft Between(double lower, double upper, double guess, double? sd)
    {
        double margin = 0.01 * (upper - lower);
        return ConfigDraft.Inline(
            ("kind", sd is null ? "uniform" : "lognormal_by_mode"),
            ("mode", sd is null ? null : guess),
            ("sd", sd),
            ("lower", lower),
            ("upper", upper),
            ("start", Math.Round(Math.Clamp(guess, lower + margin, upper - margin), 4))
        );
    }

    public void Estimate(string name, double? value)
    {
        if (value is double known)
            Estimated[name] = known;
    }
}
