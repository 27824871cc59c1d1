using Sablefish.Bayes.Simulation.Loop;

namespace Sablefish.Bayes.Simulation.Tests;

/// <summary>A Schaefer stock in each region, with an index of the first. A parameter point is its carrying capacity and survey sd.</summary>
internal sealed class ToyStock(params string[] regions) : IOperatingModel
{
    public const double Umsy = 0.07,
        Msy = 3400,
        K = 2 * Msy / Umsy;

    private static readonly double[] Catches =
    [
        .. Enumerable.Range(0, 40).Select(t => 3500 + 1500 * Math.Sin(t / 4.0)),
    ];

    public static double[] PastBiomass { get; } =
        Catches.Aggregate(new[] { K }, (past, landed) => [.. past, Next(past[^1], K, landed)]);

    public ProcedureData History { get; } =
        new(
            1980,
            [.. regions.Select(region => (region, Catches))],
            [
                (
                    "survey",
                    [
                        .. PastBiomass[..^1]
                            .Select((biomass, t) => 0.01 * biomass * Math.Exp(0.1 * Math.Sin(2.4 * t))),
                    ]
                ),
            ]
        );

    public IReadOnlyList<string> SeriesNames => ["spawning_biomass_t", "landings_t", "index"];

    public IReadOnlyList<string> ConstantNames => ["Bmsy_t"];

    public IReadOnlyList<(string Name, Array Values)> States(IReadOnlyList<double[]> points) => [];

    public LostYield LostYield(IReadOnlyList<double[]> points) => null;

    public Func<double[], ReplicateNoise, IPopulation> CreateConditioner() =>
        (point, noise) => new Population(point[0], point[1], noise.Normals("survey", 200));

    private static double Next(double biomass, double capacity, double landed) =>
        biomass + 2 * Umsy * biomass * (1 - biomass / capacity) - landed;

    private sealed class Population(double capacity, double sd, double[] errors) : IPopulation
    {
        private double biomass;
        private int year;

        public double[] Constants => [capacity / 2];

        public void Rewind() => (biomass, year) = (PastBiomass[^1], 0);

        public void Advance(ReadOnlySpan<double> limits, ProcedureData data, Span<double> series)
        {
            (series[0], series[1], series[2]) = (
                biomass,
                Math.Min(limits[0], biomass / 2),
                0.01 * biomass * Math.Exp(sd * errors[year++])
            );
            for (int region = 0; region < limits.Length; region++)
                data.RecordLandings(region, region == 0 ? series[1] : limits[region]);
            data.RecordIndex(0, series[2]);
            biomass = Next(biomass, capacity, series[1]);
        }
    }
}
