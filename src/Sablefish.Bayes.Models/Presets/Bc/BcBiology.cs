namespace Sablefish.Bayes.Models.Bc;

/// <summary>The fixed schedules, each with a value for every age of each sex in turn.</summary>
internal sealed class BcBiology
{
    public BcBiology(BcSettings settings)
    {
        Cohorts = new(settings.Ages, settings.Sexes.Count);

        (SexSettings Sex, int Age)[] cells =
        [
            .. settings.Sexes.SelectMany(sex => Enumerable.Range(1, settings.Ages).Select(age => (sex, age))),
        ];
        MeanLength =
        [
            .. cells.Select(cell => Growth.Length(cell.Age, cell.Sex.Linf, cell.Sex.K, cell.Sex.L1)),
        ];
        Weight =
        [
            .. cells.Zip(MeanLength, (cell, length) =>
                cell.Sex.WeightScale * Math.Pow(length, cell.Sex.WeightPower)
            ),
        ];
        Maturity =
        [
            .. cells.Select(cell => Growth.Ogive(cell.Age, settings.MaturityAge50, settings.MaturityAge95)),
        ];
        Fecundity =
        [
            .. cells.Select((cell, i) => cell.Sex.Sex == Data.Sex.Male ? 0 : Weight[i] * Maturity[i]),
        ];
        Grid = new(
            settings,
            MeanLength,
            [.. cells.Zip(MeanLength, (cell, length) => cell.Sex.LengthCv * length)]
        );
        LengthKey =
        [
            .. cells.Zip(MeanLength, (cell, length) =>
                Growth.LengthDistribution(length, cell.Sex.LengthCv, Midpoints)
            ),
        ];
        Retained =
        [
            .. LengthKey.Select(shares =>
                shares.Select((share, step) => share * Grid.ShareAbove(step, settings.SizeLimit)).Sum()
            ),
        ];
        LegalWeight = [.. Weight.Zip(Retained, (weight, retained) => weight * retained)];
        if (!Retained.Any(retained => retained > 0))
            throw new InvalidModelException("No fish grows past the size limit, so none can be landed.");
    }

    public Cohorts Cohorts { get; }

    public LengthGrid Grid { get; }

    /// <summary>Of the grid's steps, in cm.</summary>
    public double[] Midpoints => Grid.Midpoints;

    public double[] MeanLength { get; }

    /// <summary>In kg, so that millions of fish weigh kilotonnes.</summary>
    public double[] Weight { get; }

    public double[] Maturity { get; }

    /// <summary>Spawning biomass per fish: 0 for males.</summary>
    public double[] Fecundity { get; }

    /// <summary>For each age and sex, the share in each step of the grid.</summary>
    public double[][] LengthKey { get; }

    /// <summary>The share above the size limit.</summary>
    public double[] Retained { get; }

    /// <summary>Legal biomass per fish.</summary>
    public double[] LegalWeight { get; }
}
