using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Models;

/// <summary>Positive values in rising years.</summary>
internal sealed record Series(int[] Years, double[] Values)
{
    public int Count => Years.Length;
}

/// <summary>A series whose logarithms scatter about the model's.</summary>
internal abstract class ObservedSeries(
    string source,
    string fleet,
    Series series,
    SeriesLikelihood likelihood
) : Observed(source, fleet)
{
    private double[]? added;

    public Series Series => series;

    public SeriesLikelihood Likelihood => likelihood;

    /// <summary>For the report; empty for an index.</summary>
    public string Unit { get; init; } = "";

    /// <summary>Added to each observed and expected value before its logarithm is taken. Null adds nothing.</summary>
    public double[]? Added
    {
        get => added;
        init => added = value;
    }

    public override IReadOnlyList<int> Years => series.Years;

    public override IEnumerable<Parameter> Parameters => series.Count > 0 ? likelihood.Parameters : [];

    public override IEnumerable<Observation> Listed =>
        series.Years.Zip(series.Values, (year, value) =>
            new Observation(Source, Fleet, year, value, Unit, likelihood.Errors.Scatter) { Label = Label }
        );

    protected override void MakeProper(ICollection<string> differences)
    {
        if (added?.Any(constant => constant != 0) is true)
            differences.Add("No constant is added to a catch or an index before its logarithm is taken.");
        added = null;
        likelihood = likelihood.Proper(differences) ?? throw CannotBeSimulated();
    }

    protected override void Replace(IReadOnlyList<double> values) =>
        series = series with { Values = [.. values] };

    protected FittedSeries Score(Recording recording, Var logExpected)
    {
        if (likelihood.Errors.IsOfMean)
            logExpected -= 0.5 * likelihood.Variances(recording)!.Value;
        Var residuals = Added is null
            ? Log(series.Values) - logExpected
            : Log(series.Values + (Var)Added) - Log(Exp(logExpected) + Added);
        SeriesFit fit = likelihood.Score(recording, residuals);
        return new(
            logExpected,
            residuals,
            fit,
            likelihood.Variances(recording) is Var each ? Sqrt(each) : fit.Sd
        )
        {
            Errors = likelihood.Errors,
        };
    }
}

/// <summary>What the model expects of a series.</summary>
/// <param name="LogExpected">In the years observed.</param>
/// <param name="Residuals">Of the logarithms.</param>
/// <param name="Fit">Its sd is the root mean square of <paramref name="Sds"/>.</param>
/// <param name="Sds">Of the logarithms: one for all, or one for each.</param>
internal sealed record FittedSeries(Var LogExpected, Var Residuals, SeriesFit Fit, Var Sds) : IRecordedFit
{
    /// <summary>Of an index: one for all its years, or one for each. A projection takes the last.</summary>
    public Var LogQ { get; init; } = 0;

    public ErrorDistribution Errors { get; init; } = ErrorDistribution.LogNormal;

    public Var Value => Fit.Value;

    public IEnumerable<Var> Described => [LogExpected, Residuals, Sds];

    public void Describe(FittedWriter writer) => Errors.Describe(writer, LogExpected, Residuals, Sds);

    public IEnumerable<double> Simulate(TapePlayer player, RandomStream random) =>
        Errors.Simulate(player, LogExpected, Sds, random);
}
