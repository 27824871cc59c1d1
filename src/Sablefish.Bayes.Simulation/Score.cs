namespace Sablefish.Bayes.Simulation;

/// <summary>One statistic of one procedure's performance: a row of <c>statistics.csv</c>.</summary>
/// <param name="Procedure">The procedure's name.</param>
/// <param name="Model">An operating model's name, or <c>Composite</c>.</param>
/// <param name="Scope">The region or stock, or <c>all</c>.</param>
/// <param name="Window">The years, such as <c>2022-2031</c>.</param>
/// <param name="Statistic">Such as <c>mean_catch_t</c>.</param>
/// <param name="Value">NaN if no replicate has one.</param>
/// <param name="Mcse">The Monte Carlo standard error of the value; NaN where there is none.</param>
public sealed record Score(
    string Procedure,
    string Model,
    string Scope,
    string Window,
    string Statistic,
    double Value,
    double Mcse
);
