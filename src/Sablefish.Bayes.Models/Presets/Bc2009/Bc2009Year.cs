namespace Sablefish.Bayes.Models.Bc2009;

/// <summary>Replays one year of <see cref="Bc2009Dynamics"/> on plain numbers, for one thread. It allocates nothing.</summary>
internal sealed class Bc2009Year
{
    private readonly TapePlayer player;
    private readonly Memory<double> numbers,
        catches,
        spawning,
        vulnerable,
        intensity,
        demand,
        survival,
        landings,
        aged;

    public Bc2009Year(Recording recording)
    {
        player = recording.Tape.CreatePlayer();
        Memory<double>[] rows = player.Rows(recording.Arrays);
        (numbers, catches, spawning, vulnerable, intensity, demand, survival, landings, aged) = (
            rows[0],
            rows[1],
            rows[2],
            rows[3],
            rows[4],
            rows[5],
            rows[6],
            rows[7],
            rows[8]
        );
    }

    /// <summary>At the start of the year last fished; so too the vulnerable biomass, by fleet.</summary>
    public double SpawningBiomass => spawning.Span[0];

    public ReadOnlySpan<double> VulnerableBiomass => vulnerable.Span;

    public ReadOnlySpan<double> Intensity => intensity.Span;

    public ReadOnlySpan<double> Demand => demand.Span;

    public ReadOnlySpan<double> Survival => survival.Span;

    public ReadOnlySpan<double> Landings => landings.Span;

    /// <summary>Next year's numbers, with no recruits yet.</summary>
    public ReadOnlySpan<double> Aged => aged.Span;

    public void Fish(ReadOnlySpan<double> numbersAtAge, ReadOnlySpan<double> catchByFleet)
    {
        numbersAtAge.CopyTo(numbers.Span);
        catchByFleet.CopyTo(catches.Span);
        player.Forward();
    }

    /// <summary>The year's tape, which all threads share.</summary>
    internal sealed class Recording
    {
        public Recording(Bc2009Dynamics dynamics)
        {
            Var numbers = Var.Input(1, dynamics.Settings.Ages),
                catches = Var.Input(1, dynamics.Settings.Fleets.Count);
            Var intensity = dynamics.Intensity(numbers, catches),
                demand = dynamics.Demand(intensity),
                survival = dynamics.Survival(demand);
            Arrays =
            [
                numbers,
                catches,
                dynamics.SpawningBiomass(numbers),
                dynamics.VulnerableBiomass(numbers),
                intensity,
                demand,
                survival,
                dynamics.Landings(numbers, intensity, demand),
                dynamics.Cohorts.Age(numbers * survival, 0),
            ];
            Tape = Tape.ForValues(Arrays[..2], Arrays[2..]);
        }

        public Var[] Arrays { get; }

        public Tape Tape { get; }
    }
}
