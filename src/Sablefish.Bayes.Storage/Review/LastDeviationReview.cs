using Sablefish.Bayes.Models;
using static System.FormattableString;

namespace Sablefish.Bayes.Storage.Review;

/// <summary>How a model that has the key <c>last_rec_year</c> is peeled.</summary>
/// <param name="model">The whole one.</param>
/// <param name="lastRecruitmentYear">As its config names it. Null is automatic.</param>
internal sealed class LastDeviationReview(AgeStructuredModel model, int? lastRecruitmentYear)
    : AgeStructuredReview(model)
{
    private readonly int? ownLag = model.LastYear - lastRecruitmentYear;

    public override string Peel(int year, int? recruitmentLag)
    {
        // A last deviation that the config names moves back with the data, as the automatic one does.
        int? lag = recruitmentLag ?? ownLag;
        string lastDeviation = lag is int years
            ? Invariant($"\nlast_rec_year = {year - Math.Max(years, -1)}")
            : "";
        return base.Peel(year, lag) + lastDeviation;
    }
}
