using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Sampling;
using static System.FormattableString;
using static Sablefish.Bayes.Models.Bc2009.Bc2009Parts;

namespace Sablefish.Bayes.Models.Bc2009;

/// <summary>The operating model of Cox, Kronlund and Wyeth (2009), as a preset of the age-structured model.</summary>
internal sealed class Bc2009Model : AgeStructuredModel
{
    private readonly WalledParameters powers;

    public Bc2009Model(Bc2009Settings settings, FisheryData data)
        : this(settings, data, new Bc2009Parts(settings, data).Choose())
    {
        foreach ((int g, Fleet fleet) in Parts.Fleets.Index())
            CheckSelectivity(fleet.Name, StartingRates.Selectivity(g).ToArray());
        foreach (AbundanceIndex index in Parts.Observations.OfType<AbundanceIndex>())
            CheckLength(index);
    }

    private Bc2009Model(Bc2009Settings settings, FisheryData data, ModelParts parts)
        : base(parts)
    {
        Settings = settings;
        Data = data;
        powers = new(Parameters);
        YearRates rates = Objective.LastRates;
        StartingRates = RateValues.Read(
            new Replay(Objective, rates.Named.Select(each => each.Array)).At(Parameters.Vector.Start),
            rates
        );
    }

    public Bc2009Settings Settings { get; }

    public FisheryData Data { get; }

    /// <summary>Where the search for the mode starts. All but B0, R0 and steepness are known, unless the config gives them a prior.</summary>
    public RateValues StartingRates { get; }

    protected override ChainOptions? Chains => null;

    // The search may cross the walls, and follow the objective back from beyond them.
    public override SamplingTarget Target(string name) =>
        base.Target(name) with
        {
            Coordinates = _ => powers.OnLogits(Parts),
            CreateSearchDensity = () =>
                new RecordedDensity(Tape.ForGradient(Objective.Point, -Objective.WithoutWalls)),
        };

    public override AgeStructuredModel With(ModelParts parts) => new Bc2009Model(Settings, Data, parts);

    public override IGenerativeModel Generative(int years)
    {
        Bc2009Parts shortened = new(
            Settings with
            {
                Choices = new(),
                Depletion = null,
            },
            Data.Since(FirstOfLast(years))
        );
        return new GenerativeVariant(this, With(shortened.Choose()));
    }

    public override string? FaultOfMode(double[] mode)
    {
        if (Replay.Value(Objective, CatchOverBiomass.Shortfall(Objective.History), mode) != 0)
            return "the best fit is a stock too small to have given its catches. Check their units, and any value at which B0 is held.";

        foreach (Parameter power in powers.All)
        {
            double value = Replay.Value(Objective, Objective.Recording.Value(power), mode);
            if (value <= power.Floor || value >= power.Ceiling)
                return Invariant(
                        $"{power.Name} is {value:G3} at the best fit, outside 0 to {power.Ceiling}: "
                    ) + "that index does not follow the stock. Give its power a value.";
        }

        FittedStock stock = CreateStockReader().Read(mode);
        return double.IsNaN(stock.Msy.HarvestRate)
            ? Invariant(
                $"there is no MSY: at a steepness of {stock.Rates.Steepness:G3}, yield still rises when max_harvest, {Settings.MaxHarvest}, "
            )
                + "of some age is taken each year. Raise max_harvest, or check the selectivities against growth and maturity."
            : base.FaultOfMode(mode);
    }

    private void CheckSelectivity(string fleet, double[] selectivity)
    {
        if (!selectivity.Any(share => share > 0))
            throw Fault(
                $"Fleet '{fleet}' selects no age. Check its size_limit and selectivity, which are in cm."
            );

        IEnumerable<string> impossible =
            from ages in Parts.Observations.OfType<AgeSamples>()
            where ages.Fleet == fleet
            from sample in ages.Samples
            from bin in sample.Bins
            where bin.Observed > 0 && bin.Classes.All(age => selectivity[age] == 0)
            select Invariant($"{fleet} fish of age {bin.Classes[0] + 1} in {sample.Year}");
        if (impossible.FirstOrDefault() is string fish)
            throw Fault(
                $"the ages table has {fish}, which that fleet does not select. Lower its size_limit, or raise first_sampled_age."
            );
    }

    /// <summary>With too few values an index can be matched exactly, and its likelihood has no bound.</summary>
    private void CheckLength(AbundanceIndex index)
    {
        bool estimatesPower = index.Power is { } power && !Parameters[power].IsFixed;
        int needed = estimatesPower ? 3 : 2;
        int count = index.Series.Count;
        if (count < needed && (count > 0 || estimatesPower))
            throw Fault(
                $"the index of {index.Fleet} needs at least {needed} values up to {LastYear}, and the indices table has {count}."
            );
    }
}
