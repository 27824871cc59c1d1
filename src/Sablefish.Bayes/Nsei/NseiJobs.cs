using System.Text.Json.Nodes;
using Sablefish.Bayes.Advising;
using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Reports;
using Sablefish.Bayes.Reports.Nsei;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Nsei;
using Sablefish.Bayes.Storage.Runs;
using static System.FormattableString;

namespace Sablefish.Bayes.Nsei;

/// <summary>An NSEI run also gives an ABC.</summary>
internal sealed class NseiJobs : FamilyJobs
{
    public override IRunAdvice Advice { get; } = new AbcFiles();

    public override IReadOnlyList<Importer> Importers { get; } = [new("seak", SeakImporter.Import)];

    public override void Evaluate(
        JsonObject json,
        Assessment assessment,
        ConfiguredModel model,
        double[] point
    ) => NseiEvaluation.Add(json, NseiFamily.Of(model).Model, AbcSettings.Of(assessment), point);

    public override double[]? PreviousLimits(Assessment assessment, ConfiguredModel model)
    {
        AbcSettings abc = AbcSettings.Of(assessment);
        return abc.PreviousOf(model.Model.LastYear) is null
            ? null
            : [abc.RequirePrevious(NseiFamily.Of(model).Model.Layout)!.Value / AbcRule.PoundsPerTonne];
    }

    public override Advice SetBeside(Advice advice, FinishedRun run, double estimate)
    {
        const double Rounding = 1e-9;
        double pounds = advice.Tonnes * AbcRule.PoundsPerTonne;
        advice.Steps.Add(ProcedureScores.AllRegions, "tac_lb", pounds, "the same in pounds");

        List<string> warnings = [.. advice.Warnings];
        if (pounds > estimate * (1 + Rounding))
            warnings.Add("This limit EXCEEDS the maximum permissible ABC.");
        double? recommended = AbcFiles.RecordOf(run)?.Recommendation(estimate);
        if (recommended is double ofRun && Math.Abs(pounds / ofRun - 1) > Rounding)
            warnings.Add(
                Invariant(
                    $"Under the limit and the previous ABC of [abc], the run recommends {ofRun:N0} lb, and not these {pounds:N0}."
                )
            );
        return advice with { Warnings = warnings };
    }

    public override IEnumerable<Section> Sections(RunView view) =>
        [new("abc", "Acceptable biological catch", AbcSection.Build)];
}
