using Sablefish.Bayes.Simulation.Procedures;
using static System.FormattableString;

namespace Sablefish.Bayes.Simulation.CatchAge;

/// <summary>The catch-at-age model of Cox et al. (2009, Appendix E) as an assessment.</summary>
/// <param name="Index">The fleet whose index is fitted.</param>
/// <param name="AgeFleets">Those whose ages are.</param>
/// <param name="FirstYear">Earlier data are not used, and status is spawning biomass over this year's.</param>
internal sealed record CatchAgeSettings(string Index, IReadOnlyList<string> AgeFleets, int FirstYear)
    : AssessmentSettings
{
    /// <summary>The sd of ln recruitment about its mean.</summary>
    public double SigmaR { get; init; } = 0.7;

    public override string StatusMeaning => Invariant($"its last spawning biomass over that of {FirstYear}");

    public override IReadOnlyList<string> IndicesUsed(ProcedureData data) => [Index];

    public override IAssessment Start(ProcedureData data) => new CatchAgeAssessment(this, data);

    public override string? FaultWith(ProcedureData data)
    {
        if (data.Fleets is not { } fleets)
            return "the catch-at-age model needs the known selectivities of the bc-2009 family";
        if (fleets.Stock.WhyUnknown is { } reason)
            return $"the catch-at-age model takes mortality and selectivity as known and constant, but {reason}";
        if (FirstYear < data.FirstYear || FirstYear > data.LastYear)
            return Invariant(
                $"first_year, {FirstYear}, lies outside the data, {data.FirstYear}-{data.LastYear}"
            );
        if (UnknownIndex([Index], data) is { } fault)
            return fault;

        int skipped = FirstYear - data.FirstYear;
        if (data.Index(Index)[skipped..].ToArray().Count(double.IsFinite) < 3)
            return Invariant(
                $"the catch-at-age model needs at least 3 values of the index '{Index}' from {FirstYear} on"
            );
        bool HasAges(int fleet) =>
            fleet >= 0 && fleets.Ages[skipped..data.Years].Any(year => year[fleet].Sum() > 0);
        return AgeFleets.FirstOrDefault(name => !HasAges(fleets.PlaceOf(name))) is { } unsampled
            ? Invariant($"the data have no ages of '{unsampled}' from {FirstYear} on")
            : null;
    }
}
