using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>The keys of the assessment that is the fitted model itself.</summary>
internal static class PosteriorKeys
{
    private static readonly NumberOrKey ErrorSd = new(
        "error_sd",
        "posterior",
        null,
        new(0, 3),
        "in a simulation: sd of ln(estimate / truth); posterior is that of the run's latest spawning biomass"
    );
    private static readonly NumberKey Autocorrelation = new(
        "autocorrelation",
        new PosteriorAssessment().Autocorrelation,
        Interval.Unit,
        "of that error, from one year to the next"
    );

    public static AssessmentKind Kind { get; } =
        new("posterior", (table, _) =>
            new PosteriorAssessment
            {
                ErrorSd = table.Read(ErrorSd),
                Autocorrelation = table.Read(Autocorrelation),
            }
        )
        {
            Keys = [ErrorSd, Autocorrelation],
        };
}
