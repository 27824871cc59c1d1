using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models;

/// <summary>By length and sex, what becomes of the fish that a fishery catches.</summary>
/// <param name="Kept">The share that it lands.</param>
/// <param name="Dying">The share of the rest that dies.</param>
internal sealed record Retention(Schedule Kept, Schedule Dying);

/// <summary>1 / (1 + exp(-(x - at50) / width)), where the males' at50 may be longer by an offset.</summary>
internal sealed record RiseWithLength(
    VaryingParameter At50,
    VaryingParameter Width,
    VaryingParameter? MaleOffset
)
{
    public IEnumerable<VaryingParameter> Varying =>
        MaleOffset is null ? [At50, Width] : [At50, Width, MaleOffset];

    public Schedule In(Frame frame, Axis lengths)
    {
        double[] isMale = lengths.Row((_, sex) => lengths.Sexes == 2 && sex == (int)Sex.Male ? 1 : 0);
        return new Derived([.. Varying.Select(each => each.In(frame))], p =>
        {
            Var at50 = MaleOffset is null ? p[0] : p[0] + p[2] * isMale;
            return Logistic((lengths.Row(x => x) - at50) / p[1]);
        });
    }
}

/// <summary>What a config says of a fishery's retention.</summary>
/// <param name="Rise">Of the share that is kept.</param>
/// <param name="Top">The logit of the share of the longest fish that is kept. Null keeps them all.</param>
/// <param name="Mortality">Of released fish.</param>
/// <param name="Survival">If given, that mortality is of long fish, and short ones all die.</param>
internal sealed record RetentionSettings(
    RiseWithLength Rise,
    VaryingParameter? Top,
    VaryingParameter Mortality,
    RiseWithLength? Survival
)
{
    public IEnumerable<VaryingParameter> Varying =>
        Rise.Varying.Concat([Top, Mortality, .. Survival?.Varying ?? []]).OfType<VaryingParameter>();

    public Retention In(Frame frame, Axis lengths)
    {
        Schedule rise = Rise.In(frame, lengths);
        Schedule survival = Survival?.In(frame, lengths) ?? new KnownValues(lengths.Row(_ => 1));
        return new(
            Top is null ? rise : new Derived([rise, Top.In(frame)], p => p[0] * Logistic(p[1])),
            new Derived([Mortality.In(frame), survival], p => 1 - (1 - p[0]) * p[1])
        );
    }
}
