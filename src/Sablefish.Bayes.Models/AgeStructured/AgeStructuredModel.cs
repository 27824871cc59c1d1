using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Models;

/// <summary>An age-structured model of one area, made of parts and bound to its data. A preset adds what only its paper has.</summary>
internal class AgeStructuredModel : IStockModel
{
    private const int MostDoublings = 6;

    private readonly ObjectiveTapes<RecordedModel> tapes;

    public AgeStructuredModel(ModelParts parts)
    {
        // The year's F would then decide its recruits, whom it also catches.
        if (parts is { Recruitment: { Lag: 0, Steepness: not null }, Biology.SpawningTime: > 0 })
            throw new InvalidModelException(
                "Fish that recruit in the year of their birth must be spawned at its start: the spawning time must be 0."
            );

        Parts = parts;
        Parameters = new(parts.Parameters, parts.Choices);
        Quantities = [.. parts.Outputs.Quantities];
        tapes = new(Parameters.Vector, point => new(parts, Parameters, point));
    }

    public ModelParts Parts { get; }

    public ParameterSet Parameters { get; }

    /// <summary>The recorded equations, from which a tape can be made for any of their arrays.</summary>
    public RecordedModel Objective => tapes.Objective;

    public int FirstYear => Parts.Frame.FirstYear;

    public int LastYear => Parts.Frame.LastYear;

    public IReadOnlyList<string> ParameterNames => Parameters.Vector.Names;

    public IReadOnlyList<Quantity> Quantities { get; }

    public virtual string? WhyNoPosterior => null;

    /// <summary>How the chains move. Null leaves them in the parameters.</summary>
    protected virtual ChainOptions? Chains => new();

    public virtual SamplingTarget Target(string name) =>
        tapes.Target(name, Quantities, () => new Draw(Objective).Derive) with
        {
            SaferStarts = Enumerable.Range(1, MostDoublings).Select(SaferStart),
            Coordinates = Chains is { } options
                ? mode => new ChainCoordinates(Objective, mode, options).ForSampler()
                : null,
            // A stock may come so near its catch that the density falls away.
            HasWalls = true,
        };

    public Func<double[], ObjectiveParts> CreateObjectiveParts() => tapes.CreateParts();

    public IStockDescription Describe() => new ModelDescription(this);

    /// <summary>For one thread.</summary>
    public StockReader CreateStockReader() => new(Objective);

    /// <summary>A model of other parts, whose chains move as this one's do.</summary>
    public virtual AgeStructuredModel With(ModelParts parts) => new Variant(parts, Chains);

    /// <summary>Over the whole history. A preset that can rebuild itself over fewer years does so.</summary>
    public virtual IGenerativeModel Generative(int years) => new GenerativeVariant(this, this);

    /// <summary>The first of the last few years, or of the whole history if that is shorter.</summary>
    public int FirstOfLast(int years) => Math.Max(FirstYear, LastYear - years + 1);

    public virtual string? FaultOfMode(double[] mode) => FittedExactly(mode);

    /// <summary>See <see cref="IStockDescription.Inconsistencies"/>.</summary>
    public virtual IReadOnlyList<string> Inconsistencies(double[] point) => [];

    /// <summary>Rows of the report's table of parameters that are no parameter of a part, such as one that is tied to another.</summary>
    public virtual IEnumerable<ParameterInfo> FurtherParameters => [];

    /// <summary>The start is undefined if its stock is too small for the catches, and is fished to nothing.</summary>
    private double[] SaferStart(int doublings)
    {
        Dictionary<string, int> directions = Parameters.All.ToDictionary(
            parameter => parameter.Column,
            parameter => parameter.Safer
        );
        return
        [
            .. Parameters.Vector.Start.Zip(ParameterNames, (start, name) =>
                start + doublings * Math.Log(2) * directions.GetValueOrDefault(name)
            ),
        ];
    }

    /// <summary>A logistic-normal's sd is estimated, so its likelihood has no bound where the model can match the samples.</summary>
    private string? FittedExactly(double[] mode)
    {
        // Even a census of 10,000 fish in ten classes scatters by more.
        const double LeastSd = 0.02;
        (Observed Data, LogisticNormalFit Fit)[] series =
        [
            .. from each in Objective.Fits
            from fit in (each.Value as FitsBySex)?.Series.OfType<LogisticNormalFit>() ?? []
            select (each.Key, fit),
        ];
        if (series.Length == 0)
            return null;

        TapePlayer player = new Replay(Objective, series.Select(each => each.Fit.Fit.Sd)).At(mode);
        foreach (
            (Observed data, LogisticNormalFit fit) in series.Where(each =>
                player.Read(each.Fit.Fit.Sd)[0] < LeastSd
            )
        )
        {
            return $"the {data.Source}s of '{data.Fleet}' in {string.Join(", ", fit.Samples.Select(sample => sample.Year))} can be fitted exactly, "
                + $"so the logistic-normal cannot estimate their sd. Give that fleet {data.Source}_likelihood = \"dirichlet_multinomial\".";
        }
        return null;
    }

    private sealed class Variant(ModelParts parts, ChainOptions? chains) : AgeStructuredModel(parts)
    {
        protected override ChainOptions? Chains => chains;
    }
}
