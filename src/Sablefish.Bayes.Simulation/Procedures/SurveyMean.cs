namespace Sablefish.Bayes.Simulation.Procedures;

/// <summary>
/// The mean of an index's latest values, which stands for both biomass and status. A rule's rate is then tonnes for each unit of
/// the index, and its control points are values of the index.
/// </summary>
internal sealed record SurveyMean(string Index, int Values = 3) : AssessmentSettings, IAssessment
{
    public override AssessmentBasis Basis => AssessmentBasis.Survey;

    public override string StatusMeaning =>
        FormattableString.Invariant($"the mean of the latest {Values} values of {Index}");

    public override IReadOnlyList<string> IndicesUsed(ProcedureData data) => [Index];

    public override IAssessment Start(ProcedureData data) => this;

    public override string? FaultWith(ProcedureData data) =>
        UnknownIndex([Index], data)
        ?? (
            data.Index(Index).ToArray().Count(double.IsFinite) < Values
                ? FormattableString.Invariant($"the index '{Index}' has fewer than {Values} values")
                : null
        );

    public FitOutcome Assess(ProcedureData data, Span<StockEstimate> estimates)
    {
        ReadOnlySpan<double> index = data.Index(Index);
        double sum = 0;
        for (int t = index.Length - 1, found = 0; found < Values; t--)
            if (double.IsFinite(index[t]))
                (sum, found) = (sum + index[t], found + 1);
        estimates.Fill(new(sum / Values, Bmsy: double.NaN) { Status = sum / Values });
        return new(FitStatus.Converged, Iterations: 0);
    }
}
