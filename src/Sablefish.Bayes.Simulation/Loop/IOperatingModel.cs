using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Simulation.Procedures;

namespace Sablefish.Bayes.Simulation.Loop;

/// <summary>A fitted model of any family, as the truth of a simulation. It is immutable, and safe to share among threads.</summary>
internal interface IOperatingModel
{
    /// <summary>The real data, with which every replicate starts.</summary>
    ProcedureData History { get; }

    /// <summary>The first projected years whose catches are known already, so that no procedure sets them: tonnes by region for each.</summary>
    IReadOnlyList<double[]> SettledLimits => [];

    /// <summary>What a population records each year. Weights are in tonnes.</summary>
    IReadOnlyList<string> SeriesNames { get; }

    /// <summary>What a population keeps for all its years, such as its reference points.</summary>
    IReadOnlyList<string> ConstantNames { get; }

    /// <summary>The full state of each point at the start of the projection, as columns with the same number of rows for each.</summary>
    IReadOnlyList<(string Name, Array Values)> States(IReadOnlyList<double[]> points);

    /// <summary>The yield that release mortality has cost at each point. Null if the family has no releases.</summary>
    LostYield? LostYield(IReadOnlyList<double[]> points);

    /// <summary>Makes a function, for one thread, that gives the population of a parameter point. Each call ends the last one's.</summary>
    Func<double[], ReplicateNoise, IPopulation> CreateConditioner();
}

/// <summary>For each point, the tonnes forgone in each year of the history; and the year from which they are to be summed.</summary>
internal sealed record LostYield(IReadOnlyList<double[]> Tonnes, int TotalFrom);

/// <summary>The true stock of one replicate.</summary>
internal interface IPopulation
{
    double[] Constants { get; }

    /// <summary>The stock at the start of the year last fished.</summary>
    StockEstimate Truth => StockEstimate.None;

    /// <summary>Goes back to the end of the history, to meet the same random numbers again.</summary>
    void Rewind();

    /// <summary>Fishes for a year, records what was landed and observed in the data's newest year, and ages the survivors.</summary>
    /// <param name="limits">Tonnes, by region.</param>
    /// <param name="data">What the procedure will see next year.</param>
    /// <param name="series">Takes this year's value of each of <see cref="IOperatingModel.SeriesNames"/>.</param>
    void Advance(ReadOnlySpan<double> limits, ProcedureData data, Span<double> series);
}

/// <summary>Common random numbers: they depend on the seed, the replicate and the stream, and never on model, procedure or horizon.</summary>
internal readonly record struct ReplicateNoise(long Seed, int Replicate)
{
    public double[] Normals(string stream, int count)
    {
        double[] values = new double[count];
        Stream(stream).FillNormal(values);
        return values;
    }

    public RandomStream Stream(string name) => new(Seed, "closed loop", name, Replicate);
}
