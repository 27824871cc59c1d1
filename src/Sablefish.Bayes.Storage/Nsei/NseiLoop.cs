using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Simulation.Nsei;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Storage.Nsei;

/// <summary>The family's closed loop: that of any age-structured model, judged against F50, with the ABC as a kind of assessment.</summary>
internal static class NseiLoop
{
    private static readonly AbcAssessment Usual = new();
    private static readonly NumberKey ErrorSd = new(
        "error_sd",
        Usual.ErrorSd,
        new(0, 5),
        "sd of the logarithm of each later maximum ABC about the true one"
    );
    private static readonly NumberKey Autocorrelation = new(
        "autocorrelation",
        Usual.Autocorrelation,
        Interval.Unit,
        "of the errors of successive years"
    );

    private static readonly AssessmentKind Abc = new("abc", (table, _) =>
        new AbcAssessment { ErrorSd = table.Read(ErrorSd), Autocorrelation = table.Read(Autocorrelation) }
    )
    {
        Keys = [ErrorSd, Autocorrelation],
    };

    private static readonly AgeStructuredLoop Loop = new(model => new LoopStock(
        NseiFamily.Of(model).Model,
        model.Data
    ))
    {
        ProxySpr = AbcRule.Target,
        OwnAssessments = [Abc],
    };

    public static LoopDefinition Definition { get; } = Loop.Definition(years: 31);
}
