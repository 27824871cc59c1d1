using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Models.Tests;

/// <summary>Gives a <see cref="RandomModel"/> estimated growth, gears that select and keep fish by length, and the data that see them.</summary>
internal sealed class RandomLengths(RandomStream random, ModelParts plain)
{
    private readonly double femaleShare = 0.4 + 0.1 * random.Below(3);

    private static readonly LengthEdges Steps = new([0.5, 1, 2, 3, 4, 5, 6, 7, 8, 10]);
    private static readonly LengthEdges Bins = new([1, 3, 4.5, 6, 8]);

    private Frame Frame =>
        field ??= plain.Frame with
        {
            Cohorts = new(
                plain.Frame.Cohorts.Ages,
                plain.Frame.Cohorts.Sexes,
                plain.Frame.Cohorts.FirstAge,
                femaleShare
            ),
        };

    private Cohorts Cohorts => Frame.Cohorts;

    public ModelParts Parts()
    {
        KeyFromGrowth key = Key();
        Schedule weight = new Derived([Varying("c1", 0.05).In(Frame)], c =>
            c[0] * key.Axis.Row(length => length * length)
        );
        Gear[] gears = [.. plain.Fleets.Select(fleet => GearOf(fleet, key, weight))];
        return plain with
        {
            Frame = Frame,
            Biology = plain.Biology with
            {
                Mortality = Toss()
                    ? Derived.Product(key.RelativeMortality(3), plain.Biology.Mortality)
                    : plain.Biology.Mortality,
                Weight = key.Mean(weight, 0),
            },
            Fleets =
            [
                .. plain.Fleets.Zip(gears, (fleet, gear) =>
                    gear.ByAge(null) with
                    {
                        Landings = fleet.Landings,
                        Share = fleet.Share,
                    }
                ),
            ],
            Observations =
            [
                .. plain.Observations.Where(data => data is ObservedCatch { IsOfReleases: false }),
                .. gears[1..].SelectMany(Samples),
                .. gears.Where(gear => gear.Retention is not null).Select(Releases),
            ],
        };
    }

    private static Parameter Estimated(string name, ParameterRange range, double centre) =>
        new(name, name) { Range = range, Prior = new NormalPrior(centre, 0.3 * Math.Abs(centre)) };

    /// <summary>Constant, or with blocks of any effect, and perhaps with yearly deviations.</summary>
    private VaryingParameter Varying(
        string name,
        double centre,
        ParameterRange range = null,
        bool mayDeviate = true
    )
    {
        range ??= ParameterRange.Positive;
        BlockEffect effect = Pick(Enum.GetValues<BlockEffect>());
        ParameterBlock Block(int from, int? to) =>
            new(
                Frame.FirstYear + from,
                effect == BlockEffect.Replace
                    ? Estimated($"{name}_{from}", range, 1.05 * centre)
                    : Estimated($"{name}_{from}", ParameterRange.Any, 0.01)
            )
            {
                To = Frame.FirstYear + to,
            };

        // A small value is only multiplied, so that it stays above 0.
        bool staysPositive = centre > 1 || effect is not (BlockEffect.Add or BlockEffect.Step);
        return new(Estimated(name, range, centre))
        {
            Blocks = staysPositive && random.Below(5) == 0 ? [Block(1, 2), Block(4, null)] : [],
            BlockEffect = effect,
            Deviations =
                mayDeviate && random.Below(8) == 0
                    ? new(
                        Frame.FirstYear + 2,
                        null,
                        Parameter.Known($"{name}_sd", "", ParameterRange.Positive, 0.05),
                        AreFactors: true
                    )
                    {
                        IsWalk = Toss(),
                    }
                    : null,
        };
    }

    private KeyFromGrowth Key()
    {
        LengthCurve curve = new(
            Pick(Enum.GetValues<GrowthShape>()),
            Pick(0, 1.5),
            Pick<double?>(null, 6),
            Cohorts.AgeOf(Cohorts.Ages - 1),
            0.5
        )
        {
            PlusGroupGrowth = Pick(Enum.GetValues<PlusGroupGrowth>()),
            PlusGroupZ = 0.2,
            SpreadIsCv = Toss(),
            SpreadIsByAge = Toss(),
            AddedSd = 0.5,
        };
        (string Key, double Centre)[] slots =
        [
            ("L1", 2),
            (curve.OldLength, 7),
            ("K", curve.Shape == GrowthShape.Cessation ? 0.9 : 0.3),
            (LengthCurve.Cessation, 1.5),
            (LengthCurve.SpreadYoung, 0.2),
            (LengthCurve.SpreadOld, 0.1),
        ];
        OrderedDictionary<string, Schedule> Values(int sex) =>
            new(
                slots.Select(slot =>
                    KeyValuePair.Create(
                        slot.Key,
                        Varying($"{slot.Key}_sex{sex}", slot.Centre, mayDeviate: false).In(Frame)
                    )
                )
            );
        return new(
            Steps,
            Cohorts,
            curve,
            [.. Enumerable.Range(0, Toss() ? 1 : Cohorts.Sexes).Select(Values)],
            Pick<int?>(null, 2)
        );
    }

    private Gear GearOf(Fleet fleet, AgeLengthKey key, Schedule weight)
    {
        string name = fleet.Name;
        RiseWithLength Rise(string what) =>
            new(
                Varying($"{what}_at50_{name}", 3),
                Varying($"{what}_width_{name}", 1.2),
                Toss() ? Varying($"{what}_male_{name}", 0.3) : null
            );
        RetentionSettings retention = new(
            Rise("kept"),
            Toss() ? Varying($"top_{name}", 2) : null,
            new(Estimated($"dying_{name}", ParameterRange.Share, 0.4)),
            Toss() ? Rise("survival") : null
        );
        SelectivityShape atAge = Pick(
            CurveSettings.Flat,
            FreeByAge.Over(Cohorts.FirstAge, Cohorts.FirstAge + 2),
            LogisticRise.Shape
        );
        SelectivityShape atLength = Pick(
            null,
            LogisticRise.Shape,
            DoubleNormal.OverLengths(first: 1.5, step: 1)
        );
        return new(name, Curve($"age_{name}", atAge, Cohorts.Axis))
        {
            Key = key,
            AtLength = atLength is null ? null : Curve($"length_{name}", atLength, key.Axis),
            Retention = fleet.IsFishery && Toss() ? retention.In(Frame, key.Axis) : null,
            WeightAtLength = weight,
            WeightAtAge = random.Below(4) == 0 ? plain.Biology.Weight : null,
        };
    }

    private Schedule Curve(string name, SelectivityShape shape, Axis axis)
    {
        VaryingParameter Of(Slot slot) =>
            double.IsFinite(slot.Range.Upper)
                ? new(Estimated($"{slot.Key}_{name}", slot.Range, 0.6))
                : Varying($"{slot.Key}_{name}", slot.Range.Lower == 0 ? 3.3 : 0.8, slot.Range);
        VaryingParameter Small(string key) => new(Estimated($"{key}_{name}", ParameterRange.Any, -0.2));
        Sex sex = Pick(Sex.Male, Sex.Female);
        OtherSex other = Pick<OtherSex>(
            null,
            new RatioOfSexes(sex, 3.5, [Small("first"), Small("knot"), Small("last")]),
            new OtherValues(
                sex,
                [.. shape.Slots.Select(_ => (VaryingParameter)null)],
                [.. shape.Slots.Select(slot => Toss() ? Small($"{slot.Key}_offset") : null)],
                Varying($"height_{name}", 0.8)
            )
        );

        // A flat curve has no one peak for the ratio of the sexes to scale by.
        bool differs = Cohorts.Sexes == 2 && shape.Slots.Count > 0 && shape.Name != FreeByAge.Name;
        return new CurveSettings(shape, [.. shape.Slots.Select(Of)]) { OtherSex = differs ? other : null }.In(
            Frame,
            axis,
            _ => null
        );
    }

    private IEnumerable<Observed> Samples(Gear gear)
    {
        double? timing = Pick<double?>(null, 0, 0.6);
        yield return Index(gear, timing);

        FisheryData reading = new([], [], [], [], [])
        {
            AgeingSds =
            [
                .. Cohorts.Axis.Points.SelectMany(
                    _ => (string[])["old", "new"],
                    (age, key) => new AgeingSdRecord(key, (int)age, age + 0.5, key == "old" ? 0.8 : 0.4)
                ),
            ],
        };
        AgeingError error = new(reading, gear.Name, Cohorts, [1, 3, 4, 6]);
        yield return new SampledAges(
            "age",
            gear,
            timing,
            Binned(gear, error.Classes.Count, byLength: true),
            Likelihood($"age_{gear.Name}"),
            error
        );
        yield return new SampledLengths(
            gear,
            timing,
            Binned(gear, Bins.Count, byLength: false),
            Likelihood($"length_{gear.Name}"),
            Bins
        );

        bool isWeight = Toss();
        MeasuredRecord Size(int year) =>
            new("", year, gear.Name, isWeight ? 1 : 4)
            {
                IsWeight = isWeight,
                Sd = 0.5,
                Age = 3,
                SampleSize = 5,
                Sex = AnySex(),
                Origin = Origin(gear),
            };
        yield return new MeanSizes(gear, timing, [.. Years().Select(Size)], Pick<double?>(null, 5));
        yield return new SizesAtAge(gear, timing, [.. Years().Select(Size)], error);
    }

    private AbundanceIndex Index(Gear gear, double? timing)
    {
        int[] years = Years();
        IndexOf of = Pick(Enum.GetValues<IndexOf>());
        bool ofLogarithms = of != IndexOf.LogYearClass && random.Below(4) > 0;
        ErrorDistribution errors = new(ofLogarithms, Pick<double?>(null, 4))
        {
            IsOfMean = ofLogarithms && Toss(),
        };
        Parameter extra = Estimated($"extra_{gear.Name}", ParameterRange.Positive, 0.1);
        Catchability q =
            ofLogarithms && Toss()
                ? new ConditionalCatchability { IsBiasCorrected = Toss() }
                : new GivenCatchability(Varying($"q_{gear.Name}", 0.02).In(Frame));
        return new(
            new(gear.Name, timing),
            new(years, [.. years.Select(_ => 0.5 + random.Uniform())]),
            new StatedSds([.. years.Select(_ => 0.3)], extra) { Errors = errors },
            q
        )
        {
            Measure = new(of, Cohorts, gear, [.. years.Select(_ => Pick(timing, 0.3))]),
        };
    }

    private Observed Releases(Gear gear)
    {
        ReleaseUnit unit = Pick(Enum.GetValues<ReleaseUnit>());
        double value = unit == ReleaseUnit.Share ? 0.2 : 100;
        ErrorDistribution errors = new(Toss(), Pick<double?>(null, 4));
        MeasuredRecord Record(int year) =>
            new("", year, gear.Name, value) { Sd = errors.OfLogarithms ? 0.5 : value };
        return new MeasuredReleases(gear.Name, [.. Years().Select(Record)], unit, errors);
    }

    private CompositionLikelihood Likelihood(string name) =>
        Toss()
            ? new Multinomial(1e-4) { UsesStirling = Toss() }
            : new DirichletMultinomial(Estimated($"theta_{name}", ParameterRange.Positive, 2), 1e-4)
            {
                IsPerSample = Toss(),
            };

    private BinnedSample[] Binned(Gear gear, int classes, bool byLength)
    {
        TailCompression tails = new(Pick<double?>(null, 0.05), 0.001)
        {
            TopPooled = random.Below(2),
            SexesPooled = random.Below(2),
        };
        BinnedSample Sample(int year, int _)
        {
            BinnedSample Of(Sex sex) =>
                new(
                    year,
                    sex,
                    [
                        .. Enumerable
                            .Range(0, classes)
                            .Select(place => new Bin([place], (0.01 + random.Uniform()) / classes)),
                    ]
                )
                {
                    Size = 20,
                };
            BinnedSample sample =
                Cohorts.Sexes == 2 && Toss()
                    ? tails.Join(Of(Sex.Both), Of(Sex.Both), classes)
                    : tails.Apply(Of(AnySex()));
            return sample with
            {
                Origin = Origin(gear) with
                {
                    FromCm = byLength ? Pick<double?>(null, 2, 3) : null,
                    ToCm = byLength ? Pick<double?>(null, 4) : null,
                },
            };
        }

        return [.. Years().SelectMany(_ => Enumerable.Range(0, 2), Sample)];
    }

    private SampleOrigin Origin(Gear gear) =>
        new()
        {
            Part = gear.Retention is null ? CatchPart.All : Pick(Enum.GetValues<CatchPart>()),
            Timing = Pick<Moment>(null, new(0.3), new(Fraction: null)),
            AgeingKey = Pick("old", "new"),
        };

    private Sex AnySex() => Cohorts.Sexes == 1 ? Sex.Both : Pick(Enum.GetValues<Sex>());

    /// <summary>Every fishery fishes in these.</summary>
    private int[] Years() =>
        [.. Enumerable.Range(Frame.FirstYear + 2, Frame.Years - 2).Where(year => year % 3 == 0 || Toss())];

    private bool Toss() => random.Below(2) == 0;

    private T Pick<T>(params T[] choices) => choices[random.Below(choices.Length)];
}
