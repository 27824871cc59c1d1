using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Models;

/// <summary>A recorded <see cref="ObjectiveTerm"/>.</summary>
internal sealed record RecordedTerm(string Component, string? Fleet, Var Value, double Weight = 1);

/// <summary>A model's equations, recorded from a point to the negative log posterior.</summary>
internal interface IRecordedObjective
{
    Var Point { get; }

    IReadOnlyList<RecordedTerm> Likelihood { get; }

    IReadOnlyList<RecordedTerm> Prior { get; }

    Var LogJacobian { get; }

    Var Value { get; }
}

/// <summary>The tapes that every family makes of its objective. They are recorded late, since a job fits few of a config's cases.</summary>
internal sealed class ObjectiveTapes<T>
    where T : IRecordedObjective
{
    private readonly ParameterList parameters;
    private readonly Lazy<T> objective;
    private readonly Lazy<Tape> logDensity;

    public ObjectiveTapes(ParameterList parameters, Func<Var, T> record)
    {
        this.parameters = parameters;
        objective = new(() => record(Var.Input(1, parameters.Names.Count)));
        logDensity = new(() => Tape.ForGradient(Objective.Point, -Objective.Value));
    }

    public T Objective => objective.Value;

    public SamplingTarget Target(
        string name,
        IEnumerable<Quantity> quantities,
        Func<DeriveQuantities> createDerivation
    ) =>
        new(name, () => new RecordedDensity(logDensity.Value), parameters.Start, parameters.Names)
        {
            QuantityNames = [.. quantities.Select(quantity => quantity.Name)],
            CreateDerivation = createDerivation,
            StartIsGuessed = true,
            UndefinedTerms = point => CreateParts()(point).UndefinedTerms,
        };

    public Func<double[], ObjectiveParts> CreateParts()
    {
        T model = Objective;
        IEnumerable<Var> values = model.Likelihood.Concat(model.Prior).Select(term => term.Value);
        TapePlayer player = Tape.ForValues([model.Point], [model.Value, model.LogJacobian, .. values])
            .CreatePlayer();
        ObjectiveTerm[] Read(IEnumerable<RecordedTerm> terms) =>
            [
                .. terms.Select(term => new ObjectiveTerm(
                    term.Component,
                    term.Fleet,
                    player.Read(term.Value)[0],
                    term.Weight
                )),
            ];
        return point =>
        {
            player.Set(model.Point, point);
            player.Forward();
            double value = player.Read(model.Value)[0],
                logJacobian = player.Read(model.LogJacobian)[0];
            return new(
                double.IsFinite(value) ? value : double.PositiveInfinity,
                Read(model.Likelihood),
                Read(model.Prior),
                logJacobian
            );
        };
    }
}
