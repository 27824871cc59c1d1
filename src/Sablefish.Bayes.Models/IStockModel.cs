using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Models;

internal enum QuantityKind
{
    /// <summary>A row of the status table, summarised by its median.</summary>
    Status,

    /// <summary>A row of the status table that is 0 or 1 in each draw, summarised by its mean.</summary>
    Probability,

    /// <summary>One year of a series, named <c>spawning_biomass_2016</c>.</summary>
    Series,
}

/// <summary>A column of the draws that is computed from the parameters.</summary>
internal sealed record Quantity(string Name, QuantityKind Kind, string Unit);

/// <summary>One term of the objective, before weighting.</summary>
/// <param name="Component">Such as <c>index</c> or <c>age</c> in the likelihood, and <c>h</c> or <c>F</c> in the prior.</param>
/// <param name="Fleet">Null for a prior.</param>
/// <param name="Value">A negative log density.</param>
/// <param name="Weight">Its multiplier in the objective.</param>
internal sealed record ObjectiveTerm(string Component, string? Fleet, double Value, double Weight = 1);

/// <summary>The objective is the weighted likelihood plus the prior, less the log Jacobian.</summary>
internal sealed record ObjectiveParts(
    double Objective,
    IReadOnlyList<ObjectiveTerm> Likelihood,
    IReadOnlyList<ObjectiveTerm> Prior,
    double LogJacobian
)
{
    public IEnumerable<string> UndefinedTerms =>
        Prior
            .Concat(Likelihood)
            .Where(term => !double.IsFinite(term.Value))
            .Select(term =>
                term.Fleet is null
                    ? $"the {term.Component} prior"
                    : $"the {term.Component} likelihood of {term.Fleet}"
            );
}

/// <summary>Settings and data that together define no model.</summary>
internal class InvalidModelException(string message) : Exception(message);

/// <summary>A stock model of any family, bound to its data. It is immutable, and safe to share among threads.</summary>
internal interface IStockModel
{
    int FirstYear { get; }

    int LastYear { get; }

    /// <summary>The unconstrained parameters, in the vector's order.</summary>
    IReadOnlyList<string> ParameterNames { get; }

    /// <summary>The status quantities, then the yearly series.</summary>
    IReadOnlyList<Quantity> Quantities { get; }

    /// <summary>Why the model can be fitted only at its mode, or null if it can be sampled.</summary>
    string? WhyNoPosterior => null;

    /// <summary>The posterior, whose draws hold the parameters and then the quantities.</summary>
    SamplingTarget Target(string name);

    /// <summary>Makes a function, for one thread, that splits the objective at a point into its terms.</summary>
    Func<double[], ObjectiveParts> CreateObjectiveParts();

    /// <summary>Makes, for one thread, what a report shows of the fit. Without it, a report has only status, series and diagnostics.</summary>
    IStockDescription? Describe() => null;

    /// <summary>The variant that calibration fits, over the last few years.</summary>
    /// <exception cref="InvalidModelException">With the reason, if it has none.</exception>
    IGenerativeModel Generative(int years);

    /// <summary>Says why a mode is no fit of the stock, or returns null if it is one.</summary>
    string? FaultOfMode(double[] mode);
}
