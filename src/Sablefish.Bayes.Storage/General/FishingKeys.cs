using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.General;

/// <summary>The keys of <c>[model]</c> that say how F is found, and which density has the mode.</summary>
internal static class FishingKeys
{
    private const string Pope = "pope";

    public static readonly WordKey Removal = new(
        "removal",
        "baranov",
        ["baranov", Pope],
        "whether the catch is taken all through the year, or at mid-year"
    );
    public static readonly NumberKey MaxF = new(
        "F_max",
        3,
        new(0.1, 100),
        "the cap on each fishery's F, per year; under pope, on the share of an age that is taken"
    )
    {
        DefaultNote = "3; 0.9 under pope",
    };
    public static readonly IntegerKey FIterations = new(
        "F_iterations",
        5,
        1,
        20,
        "steps in which F is solved from the landings"
    );
    public static readonly FlagKey Jacobian = new(
        "jacobian",
        true,
        "false finds the optimum in the natural parameters, as ADMB does, and cannot be sampled"
    );

    public static FishingSettings Read(ConfigReader model)
    {
        bool isPope = model.Read(Removal) == Pope;
        double maxF = model.Read(
            isPope ? MaxF with { Default = 0.9, Range = new(0.1, 1, OpenMax: true) } : MaxF
        );
        model.Implied(MaxF);
        return new(maxF, model.Read(FIterations)) { IsPope = isPope, HasJacobian = model.Read(Jacobian) };
    }
}
