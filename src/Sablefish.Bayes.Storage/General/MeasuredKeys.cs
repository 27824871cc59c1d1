using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.General;

/// <summary>How a fleet's releases, mean sizes and sizes at age are fitted.</summary>
internal static class MeasuredKeys
{
    public static readonly ChoiceKey<ReleaseUnit> ReleasesIn = new(
        "releases_in",
        ReleaseUnit.Tonnes,
        "the unit of its releases: a share is of the weight caught, and thousands are of fish"
    );
    public static readonly WordKey ReleaseErrors = new(
        "release_errors",
        "lognormal",
        ["lognormal", "normal"],
        "the distribution of its releases"
    );
    public static readonly NumberKey ReleaseDf = IndexKeys.DfOf("release");
    public static readonly NumberKey ReleaseWeight = WeightOf("release", "releases");
    public static readonly NumberKey MeanSizeDf = IndexKeys.DfOf("mean_size");
    public static readonly NumberKey MeanSizeWeight = WeightOf("mean_size", "mean sizes");
    public static readonly NumberKey SizeAtAgeWeight = WeightOf("size_at_age", "sizes at age");

    public static MeasuredSettings Read(ConfigReader fleet, bool releases)
    {
        double? Given(NumberKey key) => fleet.Has(key) ? fleet.Read(key) : null;
        MeasuredSettings sizes = new()
        {
            MeanSizeDf = Given(MeanSizeDf),
            MeanSizeWeight = Given(MeanSizeWeight) ?? 1,
            SizeAtAgeWeight = Given(SizeAtAgeWeight) ?? 1,
        };
        return releases
            ? sizes with
            {
                ReleasesIn = fleet.Read(ReleasesIn),
                ReleaseErrors = new(OfLogarithms: fleet.Read(ReleaseErrors) == "lognormal", Given(ReleaseDf)),
                ReleaseWeight = fleet.Read(ReleaseWeight),
            }
            : sizes;
    }

    private static NumberKey WeightOf(string source, string what) =>
        new($"{source}_weight", 1, Interval.NonNegative, $"multiplies the likelihood of its {what}");
}
