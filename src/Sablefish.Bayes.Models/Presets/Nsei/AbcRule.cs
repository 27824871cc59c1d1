namespace Sablefish.Bayes.Models.Nsei;

/// <summary>A year's catch at some rate of fishing, in pounds at survey weights.</summary>
internal readonly record struct NseiCatch(double Landed, double DeadReleases)
{
    /// <summary>The acceptable biological catch: landings, less an allowance for the released fish that die.</summary>
    public double Abc => Landed - DeadReleases;
}

/// <summary>The reference rates and the ABC at one point after another, under the last year's selectivity. It is for one thread.</summary>
internal sealed class AbcRule
{
    public const double PoundsPerKg = 2.20462;

    public const double PoundsPerTonne = 1000 * PoundsPerKg;

    /// <summary>The share of unfished spawning biomass per recruit that the maximum ABC leaves.</summary>
    public const double Target = 0.5;

    private readonly RecordedModel model;
    private readonly Var unfished;
    private readonly Replay replay;
    private readonly PerRecruit perRecruit;
    private readonly YearRates inputs;
    private readonly FishedYear fished;
    private readonly TapePlayer fishing;
    private readonly Var survivors;
    private readonly Var recruits = Var.Input(1, 1);
    private readonly Var aged;
    private readonly TapePlayer ageing;
    private readonly double releaseMortality;
    private readonly Dictionary<double, double> rates = [];
    private double[] point = [];
    private double[] basis = [];

    public AbcRule(RecordedModel model, NseiSettings settings)
    {
        this.model = model;
        History history = model.History;
        releaseMortality = settings.DiscardMortality;
        unfished = UnfishedPerRecruit(model, settings);
        replay = new(model, [unfished, history.Numbers, .. model.LastRates.Named.Select(each => each.Array)]);
        perRecruit = new(history.Parts, model.LastRates);

        // The ABC is at the survey's weights, and not the fishery's.
        inputs = model.LastRates.AsInputs();
        Var landed = inputs.Selectivity.Row(0) * inputs.Kept.Row(0) * inputs.StockWeight;
        fished = history.Equations.Fish(
            inputs with
            {
                Landed = landed,
            },
            Var.Input(1, history.Numbers.Columns),
            Var.Input(1, 1)
        );
        Var[] given = [.. inputs.Named.Select(each => each.Array), fished.Numbers, fished.F];
        fishing = Tape.ForValues(given, [fished.Landings, fished.Releases]).CreatePlayer();

        survivors = Var.Input(1, history.Numbers.Columns);
        aged = history.Equations.Age(survivors, recruits);
        ageing = Tape.ForValues([survivors, recruits], [aged]).CreatePlayer();
    }

    /// <summary>Spawning biomass for each recruit of either sex, in kg.</summary>
    public static Var UnfishedPerRecruit(RecordedModel model, NseiSettings settings)
    {
        YearRates last = model.LastRates;
        Var beforeSpawning = settings.HasTerminalSpr ? model.History.NextZ : last.M;
        return model.History.Equations.SpawningBiomass(
            last,
            model.History.Frame.Cohorts.PerRecruit(last.M),
            beforeSpawning
        );
    }

    /// <summary>Moves to a point, of which all that follows is said.</summary>
    public AbcRule At(ReadOnlySpan<double> position)
    {
        if (position.SequenceEqual(point))
            return this;
        point = position.ToArray();
        var last = RateValues.Read(replay.At(position), model.LastRates);
        last.CopyTo(fishing, inputs.Named);

        // With M and selectivity fixed, every draw has the same reference rates.
        double[] now = [replay.Player.Read(unfished)[0], .. last.M, .. last.Selectivity(0)];
        if (!now.AsSpan().SequenceEqual(basis))
            rates.Clear();
        basis = now;

        // Per recruit, every fish that is caught dies.
        perRecruit.SetRates(last.With(nameof(YearRates.Deaths), last.Selectivity(0).ToArray()));
        return this;
    }

    /// <summary>The F that leaves this share of the unfished spawning biomass per recruit, or NaN if none does.</summary>
    public double RateAt(double share) =>
        rates.TryGetValue(share, out double rate)
            ? rate
            : rates[share] = perRecruit.AtSpawningPerRecruit(share * basis[0]).F[0];

    public double RateOrInfinity(double share) => InfiniteIfNone(RateAt(share));

    /// <summary>Next year's catch at F50.</summary>
    public NseiCatch AtTarget() => CatchAt(RateAt(Target), NumbersIn(model.History.Frame.Years));

    /// <summary>The catch at F50 in the year after one that left these fish alive.</summary>
    public NseiCatch AtTarget(ReadOnlySpan<double> survivorsAtAge, double newRecruits)
    {
        ageing.Set(survivors, survivorsAtAge);
        ageing.Set(recruits, [newRecruits]);
        ageing.Forward();
        return CatchAt(RateAt(Target), ageing.Row(aged).Span);
    }

    /// <summary>The ABC that today's policy would have allowed in each year, and allows in the next.</summary>
    public double[] MaxAbcByYear() =>
        [
            .. Enumerable
                .Range(0, model.History.Frame.Years + 1)
                .Select(t => CatchAt(RateAt(Target), NumbersIn(t)).Abc),
        ];

    /// <summary>Next year's F if the ABC is this many pounds, or infinity if the stock cannot yield it.</summary>
    public double RateOfAbc(double pounds) =>
        InfiniteIfNone(FishingRate.Where(f => CatchAt(f, NumbersIn(model.History.Frame.Years)).Abc, pounds));

    private NseiCatch CatchAt(double f, ReadOnlySpan<double> numbers)
    {
        fishing.Set(fished.F, [f]);
        fishing.Set(fished.Numbers, numbers);
        fishing.Forward();
        double landed = fishing.Row(fished.Landings).Span[0];
        double released = fishing.Row(fished.Releases).Span[0];
        return new(PoundsPerKg * landed, PoundsPerKg * releaseMortality * released);
    }

    private ReadOnlySpan<double> NumbersIn(int t) => replay.Player.Row(model.History.Numbers, t).Span;

    // No rate is high enough, unless the stock is itself undefined.
    private double InfiniteIfNone(double rate) =>
        double.IsNaN(rate) && double.IsFinite(NumbersIn(model.History.Frame.Years)[^1])
            ? double.PositiveInfinity
            : rate;
}
