using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Storage.Review;
using static System.FormattableString;

namespace Sablefish.Bayes.Storage.Spatial;

/// <summary>Peels and cases of a model of the <c>spatial</c> family are compared for the whole range and for each region.</summary>
internal sealed class SpatialReview(IStockModel model, SpatialLayout layout) : ReviewRules(model)
{
    public override IEnumerable<Formula> StatusIn(int year, string label)
    {
        Formula Copy(string name, string series, string unit) =>
            new(new(name, QuantityKind.Status, unit), [Invariant($"{series}_{year}")], x => x[0]);
        return year < layout.FirstYear || year > layout.LastYear
            ? []
            : layout
                .Regions.Prepend(layout.Range)
                .SelectMany(scope =>
                    (Formula[])
                        [
                            Copy(scope.Of($"S{label}"), scope.Of(SpatialQuantities.Biomass), "t"),
                            Copy(scope.Of($"S{label}/S0"), scope.Of(SpatialQuantities.Depletion), "ratio"),
                        ]
                );
    }

    public override bool IsProcess(string prior) => prior is "recruitment";
}
