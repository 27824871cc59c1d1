namespace Sablefish.Bayes.Models.General;

/// <summary>Makes the fish's schedules, each from the config's parameters or from a table of the data.</summary>
internal sealed class GeneralBiology
{
    private readonly BiologySettings settings;
    private readonly GeneralData data;
    private readonly Frame frame;

    // A parameter that another is relative to must be recorded only once.
    private readonly Dictionary<VaryingParameter, Schedule> schedules = new(
        ReferenceEqualityComparer.Instance
    );

    public GeneralBiology(GeneralSettings general, GeneralData data, Frame frame)
    {
        settings = general.Biology;
        this.data = data;
        this.frame = frame;
        if (settings.Lengths is { } lengths)
        {
            Key = ChooseKey(lengths);
            WeightAtLength = ChooseWeightAtLength(Key.Axis);
        }

        Schedule weight = ChooseWeight();

        // Males do not count as spawners, and recruits cannot be their own parents.
        int firstMature = Math.Max(
            settings.FirstMatureAge,
            Cohorts.FirstAge + (general.Recruitment.Lag > 0 ? 0 : 1)
        );
        KnownValues spawns = new(
            Cohorts.Axis.Row(
                (age, sex) => sex == Cohorts.Sexes - 1 && age >= firstMature ? settings.SpawningShare : 0
            )
        );
        Biology = new(ChooseMortality(), weight, Derived.Product(ChooseFecundity(weight), spawns))
        {
            SpawningTime = settings.SpawningTime,
            MeanLength = Key?.Mean(new KnownValues(Key.Axis.Row(length => length)), timing: 0),
            MatureShare = MaturityAtLength() is { } byLength
                ? Key!.Mean(byLength, settings.SpawningTime)
                : MaturityAtAge(),
        };
    }

    public Biology Biology { get; }

    /// <summary>Null for a model that knows no lengths.</summary>
    public AgeLengthKey? Key { get; }

    /// <summary>By length and sex. Null unless growth gives it.</summary>
    public Schedule? WeightAtLength { get; }

    /// <summary>Whether the weight of the fish that a fleet sees follows from their lengths.</summary>
    public bool WeighsByLength => Key is not null && settings.WeighsByGrowth;

    private Cohorts Cohorts => frame.Cohorts;

    private Schedule In(VaryingParameter parameter)
    {
        if (schedules.TryGetValue(parameter, out Schedule? known))
            return known;
        Schedule own = parameter.In(frame);
        return schedules[parameter] = parameter.RelativeTo is { } other
            ? new Derived([In(other), own], x => x[0] * Exp(x[1]))
            : own;
    }

    private AgeLengthKey ChooseKey(LengthSettings lengths)
    {
        if (lengths.Curve is null)
            return new KnownKey(lengths.Steps, Cohorts, data.Find(ValuesAtAge.AgeLengthKey)!);

        OrderedDictionary<string, Schedule> Values(IReadOnlyDictionary<string, VaryingParameter> sex) =>
            new(
                sex.Where(each => each.Key is not ("c1" or "c2"))
                    .Select(each => KeyValuePair.Create(each.Key, In(each.Value)))
            );
        return new KeyFromGrowth(
            lengths.Steps,
            Cohorts,
            lengths.Curve,
            [.. settings.Growth.Select(Values)],
            lengths.Subseasons
        );
    }

    private Derived? ChooseWeightAtLength(Axis lengths)
    {
        Schedule OfSex(IReadOnlyDictionary<string, VaryingParameter> sex) =>
            new Derived([In(sex["c1"]), In(sex["c2"])], c =>
                c[0] * Exp(c[1] * lengths.Row(length => Math.Log(length)))
            );
        return settings.Growth.Count == 0 ? null : Derived.BySex(lengths, [.. settings.Growth.Select(OfSex)]);
    }

    private Schedule ChooseWeight()
    {
        Schedule OfSex(IReadOnlyDictionary<string, VaryingParameter> sex) =>
            WeightFromGrowth.Of(Cohorts, [.. WeightFromGrowth.Slots.Select(slot => In(sex[slot.Key]))]);
        return WeighsByLength ? Key!.Mean(WeightAtLength!, timing: 0)
            : settings.WeighsByGrowth ? Derived.BySex(Cohorts, [.. settings.Growth.Select(OfSex)])
            : data.Find(ValuesAtAge.Weights)!;
    }

    private Schedule ChooseMortality()
    {
        if (settings.Mortality.Count == 0)
            return data.Find(ValuesAtAge.Mortality)!;

        IReadOnlyList<double> knots = settings.MortalityAges;
        Var Between(Var[] levels) =>
            levels
                .Select(
                    (level, knot) => level * Cohorts.Axis.Row(age => Interpolation.Weight(knots, knot, age))
                )
                .Aggregate((a, b) => a + b);
        Schedule OfSex(VaryingParameter[] levels) =>
            levels is [var only] ? In(only) : new Derived([.. levels.Select(In)], Between);
        Schedule bySex = Derived.BySex(
            Cohorts,
            [.. settings.Mortality.Chunk(Math.Max(1, knots.Count)).Select(OfSex)]
        );
        return settings.LorenzenAge is int age
            ? Derived.Product(((KeyFromGrowth)Key!).RelativeMortality(age), bySex)
            : bySex;
    }

    /// <summary>For each female: the share mature, times her weight or her eggs.</summary>
    private Schedule ChooseFecundity(Schedule weight)
    {
        if (!settings.HasMaturity && data.Find(ValuesAtAge.Fecundity) is { } given)
            return given;

        Schedule AtSpawning(Schedule atLength) => Key!.Mean(atLength, settings.SpawningTime);
        Schedule? eggs = WeighsByLength
            ? new Derived([WeightAtLength!], w => settings.Eggs.Of(Key!.Axis.Row(length => length), w[0]))
            : null;
        if (MaturityAtLength() is { } byLength)
            return eggs is null
                ? Derived.Product(weight, AtSpawning(byLength))
                : AtSpawning(Derived.Product(eggs, byLength));

        return Derived.Product(eggs is null ? weight : AtSpawning(eggs), MaturityAtAge()!);
    }

    private Schedule? MaturityAtAge() =>
        settings.Maturity.Count > 0
            ? new Derived([.. settings.Maturity.Select(In)], x =>
                LogisticRise.At(Cohorts.Axis.Row(age => age), at50: x[0], step: x[1])
            )
            : data.Find(ValuesAtAge.Maturity);

    private Schedule? MaturityAtLength()
    {
        if (settings.MaturityByLength.Count > 0)
            return new Derived([.. settings.MaturityByLength.Select(In)], x =>
                Logistic(x[1] * (Key!.Axis.Row(length => length) - x[0]))
            );
        return settings.MaturityAtLength.Count == 0
            ? null
            : new KnownValues([
                .. Enumerable.Range(0, Cohorts.Sexes).SelectMany(_ => settings.MaturityAtLength),
            ]);
    }
}
