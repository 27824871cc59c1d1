namespace Sablefish.Bayes.Simulation.Procedures;

/// <summary>The true stock at the start of the last year of data, as a yardstick. A rule's rate is then a multiple of the true Umsy.</summary>
internal sealed record PerfectInformation : AssessmentSettings, IAssessment
{
    public override AssessmentBasis Basis => AssessmentBasis.Truth;

    public override string StatusMeaning => "true spawning biomass over Bmsy";

    public override IAssessment Start(ProcedureData data) => this;

    public override string? FaultWith(ProcedureData data) =>
        data.Regions.Count > 1 ? "perfect information serves one region only" : null;

    public FitOutcome Assess(ProcedureData data, Span<StockEstimate> estimates)
    {
        estimates[0] = data.Truth;
        return new(
            double.IsFinite(data.Truth.Biomass) ? FitStatus.Converged : FitStatus.Failed,
            Iterations: 0
        );
    }
}
