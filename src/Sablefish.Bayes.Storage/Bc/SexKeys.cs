using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Bc;

/// <summary>The keys of <c>[model.sexes.male]</c>, <c>.female</c> and <c>.both</c>: growth and weight.</summary>
internal static class SexKeys
{
    public static readonly NumberKey Linf = BySex(ModelKeys.Linf, sex => sex.Linf);
    public static readonly NumberKey K = BySex(ModelKeys.K, sex => sex.K);
    public static readonly NumberKey L1 = BySex(ModelKeys.L1, sex => sex.L1);
    public static readonly NumberKey Cv = BySex(
        new("cv", null, Interval.Between(0, 1), "CV of length at age"),
        sex => sex.LengthCv
    );
    public static readonly NumberKey C1 = BySex(
        new("c1", null, Interval.Positive, "weight in kg is c1 L^c2"),
        sex => sex.WeightScale
    );
    public static readonly NumberKey C2 = BySex(ModelKeys.C2, sex => sex.WeightPower);

    public static SexSettings Read(ConfigReader table, Sex sex, SexSettings? usual, Prior mortality)
    {
        double length1 = table.Read(L1 with { Default = usual?.L1 });
        return new(
            sex,
            table.Read(Linf with { Default = usual?.Linf, Range = Interval.Above(length1) }),
            table.Read(K with { Default = usual?.K }),
            length1,
            table.Read(Cv with { Default = usual?.LengthCv }),
            table.Read(C1 with { Default = usual?.WeightScale }),
            table.Read(C2 with { Default = usual?.WeightPower }),
            mortality
        );
    }

    private static NumberKey BySex(NumberKey key, Func<SexSettings, double> value)
    {
        string[] values = [.. new BcSettings().Sexes.Select(sex => Spelling.Number(value(sex)))];
        return key with { DefaultNote = $"male `{values[0]}`, female `{values[1]}`" };
    }
}
