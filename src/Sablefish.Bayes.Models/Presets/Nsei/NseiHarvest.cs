namespace Sablefish.Bayes.Models.Nsei;

/// <summary>A year's catch at some rate of fishing, in pounds at survey weights.</summary>
internal readonly record struct NseiCatch(double Landed, double DeadReleases)
{
    /// <summary>The acceptable biological catch: landings, less an allowance for the released fish that die.</summary>
    public double Abc => Landed - DeadReleases;
}

/// <summary>Spawning per recruit and the catch at any rate of fishing, under the last year's selectivity. It is for one thread.</summary>
internal sealed class NseiHarvest
{
    public const double PoundsPerKg = 2.20462;

    private readonly TapePlayer perRecruit,
        fishing;
    private readonly Memory<double>[] perRecruitInputs,
        spawning,
        fishingInputs,
        catches;
    private readonly Dictionary<double, double> rates = [];
    private (double M, double Unfished) known;

    public NseiHarvest(NseiLayout layout)
    {
        NseiSettings settings = layout.Settings;
        Var f = Var.Input(1, 1),
            m = Var.Input(1, 1),
            lastF = Var.Input(1, 1),
            numbers = Var.Input(1, layout.Biology.Cells);
        NseiDynamics dynamics = new(layout, m);
        Var selectivity = dynamics.Selectivity(NseiFleets.Fishery).Row(layout.Years);

        // Per recruit, every fish that is caught dies.
        Var fished = m + f * selectivity,
            unfished = m + 0 * selectivity;
        bool terminal =
            settings
            is { SprUnfished: SprUnfished.Terminal }
                or { SprUnfished: SprUnfished.Auto, Preset: NseiPreset.Published };
        Var[] biomass =
        [
            dynamics.SpawningBiomass(dynamics.Cohorts.PerRecruit(fished), fished),
            dynamics.SpawningBiomass(
                dynamics.Cohorts.PerRecruit(unfished),
                terminal ? dynamics.TotalMortality(lastF, selectivity) : unfished
            ),
        ];
        perRecruit = Tape.ForValues([f, m, lastF], biomass).CreatePlayer();
        (perRecruitInputs, spawning) = (perRecruit.Rows(f, m, lastF), perRecruit.Rows(biomass));

        Var z = dynamics.TotalMortality(f, selectivity),
            meanNumbers = Cohorts.MeanNumbers(numbers, Cohorts.Survivors(numbers, z), z);
        Var Pounds(Var fishPerF) => PoundsPerKg * f * Dot(fishPerF, dynamics.Weight);
        Var[] pounds =
        [
            Pounds(dynamics.Landed(meanNumbers, selectivity)),
            Pounds(dynamics.DeadReleased(meanNumbers, selectivity)),
        ];
        fishing = Tape.ForValues([f, m, numbers], pounds).CreatePlayer();
        (fishingInputs, catches) = (fishing.Rows(f, m, numbers), fishing.Rows(pounds));
    }

    /// <summary>Unfished spawning biomass for each recruit of either sex, in kg.</summary>
    public double UnfishedPerRecruit => known.Unfished;

    /// <summary>Takes a point's natural mortality and last F.</summary>
    public void SetMortality(double m, double lastF)
    {
        perRecruitInputs[1].Span[0] = fishingInputs[1].Span[0] = m;
        perRecruitInputs[2].Span[0] = lastF;
        SpawningPerRecruit(0);
        // With M fixed, every draw has the same reference rates.
        if (known != (m, spawning[1].Span[0]))
            rates.Clear();
        known = (m, spawning[1].Span[0]);
    }

    /// <summary>The F that leaves this share of the unfished spawning biomass per recruit.</summary>
    public double RateAt(double spawningPotential) =>
        rates.TryGetValue(spawningPotential, out double rate)
            ? rate
            : rates[spawningPotential] = FishingRate.Where(
                SpawningPerRecruit,
                spawningPotential * UnfishedPerRecruit
            );

    public NseiCatch CatchAt(double f, ReadOnlySpan<double> numbers)
    {
        fishingInputs[0].Span[0] = f;
        numbers.CopyTo(fishingInputs[2].Span);
        fishing.Forward();
        return new(catches[0].Span[0], catches[1].Span[0]);
    }

    private double SpawningPerRecruit(double f)
    {
        perRecruitInputs[0].Span[0] = f;
        perRecruit.Forward();
        return spawning[0].Span[0];
    }
}
