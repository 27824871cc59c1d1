using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Storage.Review;

namespace Sablefish.Bayes.Storage.Bc;

/// <summary>How a model of the <c>bc</c> family is peeled.</summary>
internal sealed class BcReview(BcModel model) : AgeStructuredReview(model)
{
    public override string Peel(int year, int? recruitmentLag)
    {
        // A last deviation that the config names moves back with the data, as the automatic one does.
        int? lag = recruitmentLag ?? model.LastYear - model.Layout.Settings.LastRecruitmentYear;
        return base.Peel(year, lag)
            + (
                lag is int years
                    ? FormattableString.Invariant($"\nlast_rec_year = {year - Math.Max(years, -1)}")
                    : ""
            );
    }
}
