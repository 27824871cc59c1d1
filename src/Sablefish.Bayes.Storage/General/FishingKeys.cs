using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.General;

/// <summary>The keys of <c>[model]</c> that say how F is found.</summary>
internal static class FishingKeys
{
    public static readonly NumberKey MaxF = new(
        "F_max",
        3,
        new(0.5, 10),
        "a smooth cap on each fishery's F, per year"
    );
    public static readonly IntegerKey FIterations = new(
        "F_iterations",
        5,
        2,
        20,
        "steps in which F is solved from the landings"
    );

    public static FishingSettings Read(ConfigReader model) => new(model.Read(MaxF), model.Read(FIterations));
}
