namespace Sablefish.Bayes.Models;

/// <summary>The whole model, recorded at a point: from parameters, through the history, to the negative log posterior.</summary>
internal sealed class RecordedModel : IRecordedObjective
{
    /// <param name="parts">The model.</param>
    /// <param name="parameters">Those of its parts.</param>
    /// <param name="point">The unconstrained parameters.</param>
    /// <param name="coordinates">If given, the point is in these coordinates instead.</param>
    public RecordedModel(
        ModelParts parts,
        ParameterSet parameters,
        Var point,
        YearlyCoordinates? coordinates = null
    )
    {
        Recording = new(parts.Frame, parameters, point)
        {
            Coordinates = coordinates ?? YearlyCoordinates.OfParameters,
        };
        History = new(parts, Recording);
        foreach ((Parameter vector, Var shift) in Recording.Coordinates.Shifts(Recording, History))
            Recording.Shift(vector, shift);

        Fits = parts
            .Observations.Where(each => each.Years.Count > 0)
            .ToDictionary(each => each, each => each.Record(Recording, History));
        Likelihood =
        [
            .. parts
                .Observations.GroupBy(each => (each.Source, each.Label))
                .Select(term => new RecordedTerm(
                    term.Key.Source,
                    term.Key.Label,
                    Total(term.Where(Fits.ContainsKey).Select(each => Fits[each].Value)),
                    term.First().Weight
                )),
        ];

        parts.Recruitment.Deviations.AddPrior(Recording);
        parts.Fishing.AddPriors(Recording, History);
        parts.FurtherPriors?.Invoke(Recording, History);
        (ILookup<string, Var> priors, Var logJacobian, Var walls) = Recording.Close();
        LogJacobian = parts.JacobianWeight * logJacobian;
        Prior =
        [
            .. parts
                .PriorTerms.Concat(priors.Select(term => new WeightedTerm(term.Key)))
                .DistinctBy(term => term.Component)
                .Select(term => new RecordedTerm(
                    term.Component,
                    null,
                    Total(priors[term.Component]),
                    term.Weight
                )),
            .. parts.Constant == 0 ? [] : (RecordedTerm[])[new("constant", null, parts.Constant, 1)],
        ];

        WithoutWalls = Total(Likelihood.Concat(Prior).Select(term => term.Weight * term.Value)) - LogJacobian;
        Value = WithoutWalls + walls;
    }

    public Recording Recording { get; }

    public Var Point => Recording.Point;

    public History History { get; }

    /// <summary>Of each of the observations that has data.</summary>
    public IReadOnlyDictionary<Observed, IRecordedFit> Fits { get; }

    public IReadOnlyList<RecordedTerm> Likelihood { get; }

    public IReadOnlyList<RecordedTerm> Prior { get; }

    public Var LogJacobian { get; }

    /// <summary>Finite beyond the walls too, for a search that may have to cross them.</summary>
    public Var WithoutWalls { get; }

    public Var Value { get; }

    /// <summary>Those that reference points and projections use: the last year's.</summary>
    public YearRates LastRates => History.Rates.In(History.Frame.Years - 1);
}
