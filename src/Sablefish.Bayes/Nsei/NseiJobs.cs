using System.Text.Json.Nodes;
using Sablefish.Bayes.Reports;
using Sablefish.Bayes.Reports.Nsei;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Nsei;

namespace Sablefish.Bayes.Nsei;

/// <summary>An NSEI run also gives an ABC.</summary>
internal sealed class NseiJobs : FamilyJobs
{
    public override IRunAdvice Advice { get; } = new AbcFiles();

    public override Importer Importer { get; } = new("seak", SeakImporter.Import);

    public override void Evaluate(
        JsonObject json,
        Assessment assessment,
        ConfiguredModel model,
        double[] point
    ) => NseiEvaluation.Add(json, NseiFamily.Of(model).Model, AbcSettings.Of(assessment), point);

    public override IEnumerable<Section> Sections(RunView view) =>
        [new("abc", "Acceptable biological catch", AbcSection.Build)];
}
