using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Reports;
using Sablefish.Bayes.Reports.Spatial;
using Sablefish.Bayes.Reports.Views;

namespace Sablefish.Bayes.Spatial;

/// <summary>A spatial run's report also shows its areas.</summary>
internal sealed class SpatialJobs : FamilyJobs
{
    public override IEnumerable<Section> Sections(RunView view) =>
        [
            new("assumptions", "Assumed inputs", _ => AreasSection.Assumptions(view)),
            new("areas", "Areas and movement", _ => AreasSection.Structure(view)),
            new("by-area", "Biomass by region and stock", _ => AreaHistorySection.Build(view)),
        ];

    public override bool Shows(YearlySeries series) => AreaHistorySection.Covers(series);

    public override bool IsOutdated(string quantity, Func<string, double?> stored) =>
        OldBounds.Stopped(quantity, stored);
}
