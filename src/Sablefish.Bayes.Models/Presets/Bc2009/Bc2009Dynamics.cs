namespace Sablefish.Bayes.Models.Bc2009;

/// <summary>
/// The fixed schedules and the equations of one year, which the fit, the reference points, the projection and the catch-at-age
/// procedure share. Catch is taken at the start of the year, and natural mortality follows. Numbers are of fish, by age.
/// </summary>
internal sealed class Bc2009Dynamics
{
    private readonly Var fecundity,
        weight,
        vulnerableWeight,
        basis,
        spread;
    private readonly Lazy<Bc2009Year.Recording> year;

    public Bc2009Dynamics(Bc2009Settings settings)
    {
        (Settings, Cohorts) = (settings, new(settings.Ages, sexes: 1));
        int[] ages = [.. Enumerable.Range(1, settings.Ages)];
        Length = [.. ages.Select(age => Growth.Length(age, settings.Linf, settings.K, settings.L1))];
        Weight =
        [
            .. Length.Select(cm =>
                Math.Exp(settings.LogWeightScale) * Math.Pow(10 * cm, settings.WeightPower)
            ),
        ];
        Maturity =
        [
            .. ages.Select(age => 1 / (1 + Math.Pow(settings.MaturityAge50 / age, settings.MaturityPower))),
        ];
        Fecundity = [.. Weight.Zip(Maturity, (w, m) => w * m)];
        Selectivity = [.. settings.Fleets.Select(SelectivityOf)];
        VulnerableWeight =
        [
            .. Selectivity.Select(s => s.Zip(Weight, (selected, w) => selected * w).ToArray()),
        ];
        (Basis, Spread) =
            settings.Removal == Removal.HarvestRate
                ? (VulnerableWeight, Selectivity)
                : (
                    Selectivity,
                    [.. Selectivity.Select(s => s.Zip(Weight, (selected, w) => selected / w).ToArray())]
                );

        Var ByFleet(double[][] rows) =>
            Matrices.Of(rows.Length, settings.Ages, (fleet, age) => rows[fleet][age]);
        (fecundity, weight) = (Fecundity, Weight);
        (vulnerableWeight, basis, spread) = (ByFleet(VulnerableWeight), ByFleet(Basis), ByFleet(Spread));
        year = new(() => new(this));
    }

    public Bc2009Settings Settings { get; }

    public Cohorts Cohorts { get; }

    public double[] Length { get; }

    public double[] Weight { get; }

    public double[] Maturity { get; }

    /// <summary>Spawning biomass per fish.</summary>
    public double[] Fecundity { get; }

    /// <summary>By fleet and age, like the three that follow.</summary>
    public double[][] Selectivity { get; }

    public double[][] VulnerableWeight { get; }

    /// <summary>A fleet's intensity is its catch over the sum of the numbers times these.</summary>
    public double[][] Basis { get; }

    /// <summary>The share of each age that a fleet takes at an intensity of 1.</summary>
    public double[][] Spread { get; }

    /// <summary>For one thread.</summary>
    public Bc2009Year CreateYear() => new(year.Value);

    public Var SpawningBiomass(Var numbers) => Dot(numbers, fecundity);

    /// <summary>A column for each fleet.</summary>
    public Var VulnerableBiomass(Var numbers) => Dot(numbers, vulnerableWeight);

    public Var Intensity(Var numbers, Var catches) => catches / Dot(numbers, basis);

    /// <summary>The share of each age that the fleets together would take, were there no cap.</summary>
    public Var Demand(Var intensity) => Multiply(intensity, spread);

    /// <summary>The share of each age that is alive at the end of the year.</summary>
    public Var Survival(Var demand) => Math.Exp(-Settings.M) * (1 - Min(demand, Settings.MaxHarvest));

    /// <summary>By fleet: its catch, less its part of what the cap withholds.</summary>
    public Var Landings(Var numbers, Var intensity, Var demand) =>
        intensity * Dot(numbers * weight * (Settings.MaxHarvest / Max(demand, Settings.MaxHarvest)), spread);

    /// <summary>The numbers that one recruit a year keeps up.</summary>
    public Var PerRecruit(Var demand) => Cohorts.PerRecruit(-Log(Survival(demand)));

    /// <summary>The unfished numbers, and the recruitment curve through them.</summary>
    public (Var Numbers, BevertonHolt Curve) Unfished(Var b0, Var steepness)
    {
        Var perRecruit = PerRecruit(new double[Settings.Ages]),
            r0 = b0 / SpawningBiomass(perRecruit);
        return (r0 * perRecruit, new(steepness, r0, b0));
    }

    private double[] SelectivityOf(Bc2009Fleet fleet)
    {
        double[] selected = [.. Length.Select(cm => cm < fleet.SizeLimit ? 0 : fleet.Selectivity.At(cm))];
        double largest = selected.Max();
        return largest > 0
            ? [.. selected.Select(value => value / largest)]
            : throw new InvalidModelException(
                $"Fleet '{fleet.Name}' selects no age. Check its size_limit and selectivity, which are in cm."
            );
    }
}
