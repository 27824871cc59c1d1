using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Models;

/// <summary>The free parameters that the vector holds as they are, between a floor and a ceiling.</summary>
internal sealed class WalledParameters(ParameterSet parameters)
{
    public IReadOnlyList<Parameter> All { get; } =
    [
        .. parameters.All.Where(each =>
            each is { Floor: not null, Ceiling: not null, Indices: null } && parameters.IsFree(each.Name)
        ),
    ];

    /// <summary>Coordinates for the chains with each of them on its logit, where it never meets its walls.</summary>
    public SamplingCoordinates OnLogits(ModelParts parts)
    {
        (Var, Var) ToParameters(Var point)
        {
            Bounded Of(Parameter each) =>
                Bounded.Between(each.Floor!.Value, each.Ceiling!.Value, Read(point, each));
            return (Replace(point, each => Of(each).Value), Total(All.Select(each => Of(each).LogJacobian)));
        }

        Var FromParameters(Var point) =>
            Replace(point, each =>
                Log((Read(point, each) - each.Floor!.Value) / (each.Ceiling!.Value - Read(point, each)))
            );

        return SamplingCoordinates.Record(
            parameters.Vector.Names.Count,
            ToParameters,
            FromParameters,
            point => -new RecordedModel(parts, parameters, point).Value
        );
    }

    private Var Read(Var point, Parameter parameter) => parameters.Vector.Read(point, parameter.Name);

    private Var Replace(Var point, Func<Parameter, Var> value)
    {
        Var replaced = point;
        foreach (Parameter parameter in All)
        {
            Var isIt = parameters.Vector.Names.Select(name => name == parameter.Name ? 1.0 : 0).ToArray();
            replaced = replaced * (1 - isIt) + value(parameter) * isIt;
        }

        return replaced;
    }
}
