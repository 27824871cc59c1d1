using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Storage.Review;

namespace Sablefish.Bayes.Storage.Nsei;

/// <summary>How the peels of a model of the <c>nsei</c> family are judged.</summary>
internal sealed class NseiReview(NseiModel model) : AgeStructuredReview(model)
{
    /// <summary>The rule of thumb for long-lived fish (Hurtado-Ferro et al. 2015).</summary>
    public override (double Low, double High)? UsualRho => (-0.15, 0.2);
}
