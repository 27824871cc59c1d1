namespace Sablefish.Bayes.Storage.Runs;

/// <summary>One row of the status table. Null is "does not apply".</summary>
/// <param name="Quantity">Such as <c>B2022/Bmsy</c>.</param>
/// <param name="Model">A model's name, <c>Composite</c> or <c>Mixture</c>.</param>
/// <param name="Value">The posterior median, the share of draws for a probability, or the value at the mode.</param>
/// <param name="Sd">The posterior standard deviation, or the delta-method standard error at the mode.</param>
/// <param name="Mcse">The Monte Carlo standard error of the value.</param>
/// <param name="Q025">The lower end of the central 95% interval.</param>
/// <param name="Q975">The upper end of the central 95% interval.</param>
/// <param name="Unit">The unit of all five numbers.</param>
/// <param name="Converged">Whether the row rests on converged draws alone.</param>
public sealed record StatusRow(
    string Quantity,
    string Model,
    double Value,
    double? Sd,
    double? Mcse,
    double? Q025,
    double? Q975,
    string Unit,
    bool Converged
);
