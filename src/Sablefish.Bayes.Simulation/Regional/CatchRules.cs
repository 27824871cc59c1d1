using MathNet.Numerics;
using Sablefish.Bayes.Simulation.Procedures;
using static System.FormattableString;

namespace Sablefish.Bayes.Simulation.Regional;

/// <summary>Proposes each region's mean catch of the last real years. Each fishery then takes its own mean of those years.</summary>
internal sealed record MeanCatch(int Years = 20) : AssessmentSettings, IAssessment
{
    public override AssessmentBasis Basis => AssessmentBasis.Catch;

    public override string StatusMeaning => "1, since no index is used";

    public override IAssessment Start(ProcedureData data)
    {
        data.Areas?.SharingYears = Years;
        return this;
    }

    public override string? FaultWith(ProcedureData data) =>
        Years > data.RealYears
            ? Invariant($"it averages the catches of {Years} years, and the data have {data.RealYears}")
            : null;

    public FitOutcome Assess(ProcedureData data, Span<StockEstimate> estimates)
    {
        for (int region = 0; region < estimates.Length; region++)
            estimates[region] = new(Of(data, region), Bmsy: double.NaN) { Status = 1 };
        return new(FitStatus.Converged, Iterations: 0);
    }

    public double Of(ProcedureData data, int region) =>
        data.Landings(region)[(data.RealYears - Years)..data.RealYears].ToArray().Average();
}

/// <summary>Proposes a fixed mean catch times one plus the recent trend of the region's surveys (Kapur et al. 2024).</summary>
/// <param name="Base">The mean catch.</param>
/// <param name="Values">How many of each index's latest values give its trend.</param>
internal sealed record SurveySlope(MeanCatch Base, int Values = 5) : AssessmentSettings, IAssessment
{
    public override AssessmentBasis Basis => AssessmentBasis.Catch;

    public override string StatusMeaning =>
        Invariant($"1 + the mean yearly slope of the surveys' logarithms, over their latest {Values} values");

    public override IReadOnlyList<string> IndicesUsed(ProcedureData data) =>
        [.. AreaRecords.RunningIndices(data).Select(g => data.IndexNames[g])];

    public override IAssessment Start(ProcedureData data) => this;

    public override string? FaultWith(ProcedureData data) =>
        Base.FaultWith(data)
        ?? data.Regions.Select(
                (name, region) =>
                    Surveys(data, region) is not { Length: > 0 } surveys
                        ? Invariant(
                            $"region '{name}' has no index with a value in {data.FirstYear + data.RealYears - 1}"
                        )
                        : surveys
                            .Where(g => AreaRecords.Latest(data, g, Values).Length < Values)
                            .Select(g =>
                                Invariant($"the index '{data.IndexNames[g]}' has fewer than {Values} values")
                            )
                            .FirstOrDefault()
            )
            .FirstOrDefault(fault => fault is not null);

    public FitOutcome Assess(ProcedureData data, Span<StockEstimate> estimates)
    {
        for (int region = 0; region < estimates.Length; region++)
        {
            double factor = Math.Max(
                0,
                1 + Surveys(data, region).Average(g => Slope(AreaRecords.Latest(data, g, Values)))
            );
            estimates[region] = new(factor * Base.Of(data, region), Bmsy: double.NaN) { Status = factor };
        }
        return new(FitStatus.Converged, Iterations: 0);
    }

    private static int[] Surveys(ProcedureData data, int region) =>
        [
            .. AreaRecords
                .RunningIndices(data)
                .Where(g => (data.Areas?.Geography.Indices[g].Region ?? region) == region),
        ];

    private static double Slope((int Year, double Value)[] index) =>
        Fit.Line(
            [.. index.Select(each => (double)each.Year)],
            [.. index.Select(each => Math.Log(each.Value))]
        ).B;
}
