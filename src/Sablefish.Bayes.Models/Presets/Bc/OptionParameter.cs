namespace Sablefish.Bayes.Models.Bc;

/// <summary>A positive parameter that an option of a fleet brings.</summary>
/// <param name="Component">Its term of the prior.</param>
/// <param name="Name">On its natural scale, such as <c>initial_F_trap</c>.</param>
/// <param name="Meaning">In a few words.</param>
/// <param name="Prior">It has a centre.</param>
internal sealed record OptionParameter(string Component, string Name, string Meaning, Prior Prior)
{
    public const string InitialF = "initial_F",
        ExtraSd = "extra_sd",
        AgeTheta = "age_theta",
        LengthTheta = "length_theta";

    public string LogName => "log_" + Name;

    public static string NameOf(string component, FleetSettings fleet) => $"{component}_{fleet.Name}";

    /// <summary>Those that the fleet's options ask for, less any that concern data which it does not have.</summary>
    public static IEnumerable<OptionParameter> Of(FleetObservations observed)
    {
        FleetSettings fleet = observed.Fleet;
        (string Component, Prior? Prior, bool Applies, string Meaning)[] options =
        [
            (
                InitialF,
                fleet.InitialF,
                fleet.Kind == FleetKind.Fishery,
                "fishing mortality before the first year, per year"
            ),
            (
                ExtraSd,
                fleet.ExtraSd,
                fleet.IndexCv && observed.Index.Count > 0,
                "sd of ln index beyond that of its CVs"
            ),
            (
                AgeTheta,
                fleet.AgeTheta,
                observed.Ages.Count > 0,
                "Dirichlet-multinomial precision for each fish aged"
            ),
            (
                LengthTheta,
                fleet.LengthTheta,
                observed.Lengths.Count > 0,
                "Dirichlet-multinomial precision for each fish measured"
            ),
        ];
        return options
            .Where(option => option is { Applies: true, Prior: not null })
            .Select(option =>
                option.Prior!.Centre > 0
                    ? new OptionParameter(
                        option.Component,
                        NameOf(option.Component, fleet),
                        option.Meaning,
                        option.Prior
                    )
                    : throw new InvalidModelException(
                        $"The {option.Component} of fleet '{fleet.Name}' needs a prior with a centre above 0."
                    )
            );
    }
}
