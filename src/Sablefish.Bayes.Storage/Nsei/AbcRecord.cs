using System.Text.Json.Serialization;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Storage.Nsei;

/// <summary>The advice of one model, or of the ensemble's mixture, for the year after its last.</summary>
internal sealed record AbcAdvice(string Model, int Year, bool Converged, IReadOnlyList<Estimate> Estimates);

/// <summary>A model at its mode, beside which the posterior interval is to be read.</summary>
/// <param name="Name">The member or case.</param>
/// <param name="Label">Its description.</param>
/// <param name="Hash">Of its inputs, so that it is searched for only once.</param>
/// <param name="Values">Its objective and status quantities, or none if it has no mode.</param>
/// <param name="Fault">Why it has none.</param>
internal sealed record AbcCase(
    string Name,
    string? Label,
    string Hash,
    IReadOnlyDictionary<string, double> Values,
    string? Fault
);

/// <summary>The contents of a run's <c>abc.json</c>. The first case, if there are any, is the model that the others are set beside.</summary>
internal sealed record AbcRecord(
    IReadOnlyList<AbcAdvice> Advice,
    IReadOnlyList<string> Notes,
    IReadOnlyList<AbcCase> Cases
)
{
    public const int NewestFormat = 1;

    public const string Recommended = "recommended_ABC_lb",
        Previous = "previous_ABC_lb",
        Objective = "objective";

    [JsonPropertyOrder(-1)]
    public int Format { get; init; } = NewestFormat;

    /// <summary>Null for a run of another family.</summary>
    public static AbcRecord? Of(RunFolder run) =>
        File.Exists(run.Abc) ? JsonFile.TryLoad<AbcRecord>(run.Abc, NewestFormat) : null;

    /// <summary>The ABC that is recommended from this maximum, or null if no model or mixture has it.</summary>
    public double? Recommendation(double maxAbc) =>
        Advice
            .LastOrDefault(advice => advice.Estimates is [var most, ..] && most.Value == maxAbc)
            ?.Estimates.Single(estimate => estimate.Quantity == Recommended)
            .Value;

    /// <summary>The table of <c>abc.csv</c>, which has the columns of <c>status.csv</c>.</summary>
    public Table ToTable()
    {
        Table table = new(
            "Acceptable biological catch",
            "quantity",
            "model",
            "value",
            "sd",
            "mcse",
            "q025",
            "q975",
            "unit",
            "converged"
        );
        foreach (AbcAdvice advice in Advice)
        {
            foreach (Estimate e in advice.Estimates)
                table.Add(
                    e.Quantity,
                    advice.Model,
                    e.Value,
                    e.Sd,
                    e.Mcse,
                    e.Q025,
                    e.Q975,
                    e.Unit,
                    advice.Converged
                );
        }

        return table;
    }
}
