using Sablefish.Bayes.Models;
using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Storage.Review;

/// <summary>A model with further quantities, which its fit then diagnoses and summarises like its own.</summary>
internal sealed class ExtendedModel(IStockModel inner, IReadOnlyList<Formula> formulas) : IStockModel
{
    public IStockModel Inner => inner;

    /// <summary>Alters how the posterior is searched, and never the posterior itself.</summary>
    public Func<SamplingTarget, SamplingTarget> Search { get; init; } = target => target;

    public int FirstYear => inner.FirstYear;

    public int LastYear => inner.LastYear;

    public IReadOnlyList<string> ParameterNames => inner.ParameterNames;

    public IReadOnlyList<Quantity> Quantities { get; } =
    [.. inner.Quantities, .. formulas.Select(formula => formula.Quantity)];

    public string? WhyNoPosterior => inner.WhyNoPosterior;

    public SamplingTarget Target(string name)
    {
        SamplingTarget target = Search(inner.Target(name));
        List<string> own = [.. target.QuantityNames];
        int[][] places = [.. formulas.Select(formula => Array.ConvertAll(formula.Inputs, own.IndexOf))];
        DeriveQuantities CreateDerivation()
        {
            DeriveQuantities derive = target.CreateDerivation();
            double[][] inputs = Array.ConvertAll(places, each => new double[each.Length]);
            return (position, values) =>
            {
                derive(position, values[..own.Count]);
                for (int i = 0; i < places.Length; i++)
                {
                    for (int input = 0; input < places[i].Length; input++)
                        inputs[i][input] = values[places[i][input]];
                    values[own.Count + i] = formulas[i].Compute(inputs[i]);
                }
            };
        }

        return target with
        {
            QuantityNames = [.. Quantities.Select(quantity => quantity.Name)],
            CreateDerivation = CreateDerivation,
        };
    }

    public Func<double[], ObjectiveParts> CreateObjectiveParts() => inner.CreateObjectiveParts();

    public IStockDescription? Describe() => inner.Describe();

    public IGenerativeModel Generative(int years) => inner.Generative(years);

    public string? FaultOfMode(double[] mode) => inner.FaultOfMode(mode);
}
