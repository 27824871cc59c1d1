using MathNet.Numerics.Statistics;
using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Nsei;
using Sablefish.Bayes.Storage.Runs;
using static System.FormattableString;

namespace Sablefish.Bayes.Nsei;

/// <summary>
/// The paper's landings are the retained share of the deaths from fishing, which already allow for release. This says how far
/// that moves the ABC of a fit from the one under which landings and dead releases add up to those deaths.
/// </summary>
internal static class CatchEquationGap
{
    // The ratio differs little between draws.
    private const int DrawsUsed = 200;

    /// <summary>Null for a fit that has the balanced equation, or no result.</summary>
    public static string? Describe(PublishedFit fit, Assessment assessment, CancellationToken cancellation)
    {
        ConfiguredModel paper = assessment.Model(fit.Name);
        var model = (NseiModel)paper.Model;
        if (model.Layout.Settings.CatchEquation != NseiCatchEquation.Paper || !AbcJob.HasResult(fit))
            return null;

        ConfiguredModel balanced = assessment.Derive(paper, fit.Name, "catch_equation = \"balanced\"");
        AbcRule asFitted = model.CreateAbcRule();
        AbcRule corrected = ((NseiModel)balanced.Model).CreateAbcRule();
        double[] mode = PointFile.Read(fit.Folder.Mode, model.ParameterNames);
        IEnumerable<double[]> points = fit.Record.ModeOnly ? [mode] : Thinned(fit, model.ParameterNames);
        double ratio = points
            .Select(point => corrected.At(point).AtTarget().Abc / asFitted.At(point).AtTarget().Abc)
            .Median();
        string note =
            $"{fit.Name}: the catch equation is the paper's, which counts retention twice. "
            + $"Counted once, the same stock would give a maximum ABC that differs by {Change(ratio)}.";

        if (!fit.Record.ModeFound || model.FaultOfMode(mode) is not null)
            return note;
        AbcCase refit = AbcCases.Search(
            balanced,
            "",
            model.ParameterNames.Zip(mode).ToDictionary(),
            assessment.Sampler.Seed,
            cancellation
        );
        if (refit.Fault is not null)
            return note;
        double before = asFitted.At(mode).AtTarget().Abc;
        double after = refit.Values[NseiOutputs.MaxAbc];
        return note
            + Invariant(
                $" Refitted with catch_equation = \"balanced\", its mode is {after:N0} lb for {before:N0} ({Change(after / before)})."
            );
    }

    private static string Change(double ratio) => Invariant($"{ratio - 1:+0.0%;-0.0%;0.0%}");

    private static IEnumerable<double[]> Thinned(PublishedFit fit, IReadOnlyList<string> parameters)
    {
        Draws draws = fit.ReadDraws([.. parameters]);
        int step = Math.Max(draws.Count / DrawsUsed, 1);
        return Enumerable.Range(0, draws.Count / step).Select(i => draws.Row(i * step, parameters));
    }
}
