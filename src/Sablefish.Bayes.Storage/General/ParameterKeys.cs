using Sablefish.Bayes.Models;
using Sablefish.Bayes.Storage.Config;
using static System.FormattableString;

namespace Sablefish.Bayes.Storage.General;

/// <summary>The keys of one parameter: any family's prior or a further kind, its bounds and its start.</summary>
internal static class ParameterKeys
{
    private const string Uniform = "uniform";
    private const string ByMode = "lognormal_by_mode";
    private const string Scaled = "scaled_beta";
    private const string Symmetric = "symmetric_beta";
    private const string Gamma = "gamma";

    // The exponential of a bound on the log scale must be a number that a config could hold.
    private static readonly Interval Logarithms = new(-34, 34);

    public static readonly WordKey Kind = new(
        "kind",
        null,
        ["normal", "lognormal", "jeffreys", "fixed", "beta", Uniform, ByMode, Scaled, Symmetric, Gamma],
        "the distribution"
    );
    public static readonly WordKey Scale = new(
        "scale",
        "natural",
        ["natural", "log"],
        "with log, the prior, bounds and start are of the parameter's logarithm"
    )
    {
        Kinds = ["normal", Uniform, Scaled, Symmetric],
    };
    public static readonly NumberKey Mode = new("mode", null, Interval.Positive, "the peak of the density")
    {
        Kinds = [ByMode],
    };
    public static readonly NumberKey Mean = new("mean", null, Interval.Any, "the mean")
    {
        Kinds = [Scaled, Gamma],
    };
    public static readonly NumberKey Sd = new(
        "sd",
        null,
        Interval.Positive,
        "the sd; of the logarithm in a log-normal"
    )
    {
        Kinds = [ByMode, Scaled, Gamma],
    };
    public static readonly NumberKey Weight = new(
        "weight",
        null,
        Interval.Positive,
        "each shape of the beta, less 1"
    )
    {
        Kinds = [Symmetric],
    };
    public static readonly NumberKey SoftBounds = new(
        "soft_bounds",
        null,
        Interval.Positive,
        "adds a symmetric beta of this weight, such as 0.001, to the prior"
    )
    {
        IsOptional = true,
    };
    public static readonly NumberKey Lower = new("lower", null, Interval.Any, "the parameter is above this")
    {
        IsOptional = true,
    };
    public static readonly NumberKey Upper = new("upper", null, Interval.Any, "the parameter is below this")
    {
        IsOptional = true,
    };
    public static readonly NumberKey Start = new(
        "start",
        null,
        Interval.Any,
        "where the search for the mode starts; else the prior's centre, or midway between the bounds"
    )
    {
        IsOptional = true,
    };
    public static KeyGroup Form =>
        new(
            "Bounded priors",
            Key.In(typeof(ParameterKeys)).Concat(PriorKeys.Form.Keys.Where(key => key.Name != Kind.Name)),
            "A prior of the age_structured family may have bounds and a start, and be of five further kinds."
        );

    /// <summary>The key of a parameter that is the same in every year.</summary>
    public static PriorKey Of(string name, string meaning) =>
        new(name, null, Interval.Any, meaning) { Form = Form };

    /// <summary>Reads a parameter.</summary>
    /// <param name="owner">The table that holds its key.</param>
    /// <param name="key">Its key. A default stands for a key that is not written.</param>
    /// <param name="bare">Its name, and the widest range that it can have.</param>
    public static Parameter Parameter(this ConfigReader owner, PriorKey key, Parameter bare)
    {
        ConfigReader table = owner.Table(key);
        string kind = table.Read(Kind with { Default = PriorKeys.KindOf(key.Default) });
        if (kind == "fixed")
            return bare with
            {
                Prior = owner.Read(
                    key with
                    {
                        Support = bare.Range == ParameterRange.Share ? Interval.Unit : Within(bare.Range),
                    }
                ),
            };

        bool isLog = Scale.Kinds.Contains(kind) && table.Read(Scale) == "log";
        bool isKeptPositive = !isLog && table.Has(Lower) && table.Read(Lower) >= 0;
        if (
            (isLog || kind is "lognormal" or "jeffreys" or "beta" or ByMode or Gamma)
            && bare.Range.Lower < 0
            && !isKeptPositive
        )
            throw table.Error(null, "that prior suits only a positive parameter, and this may be negative.");

        // The bounds, the prior and the start are all on the scale that was chosen.
        ParameterRange widest = isLog
            ? new(Math.Log(bare.Range.Lower), Math.Log(bare.Range.Upper))
            : bare.Range;
        bool isSoft = table.Has(SoftBounds);
        ParameterRange bounds = ReadBounds(
            table,
            widest,
            isLog,
            needsBoth: isSoft || kind is Uniform or Scaled or Symmetric
        );
        Prior? prior = kind switch
        {
            Uniform => null,
            ByMode => new LogNormalByMode(table.Read(Mode), table.Read(Sd)),
            Scaled => ReadScaledBeta(table, bounds),
            Symmetric => new SymmetricBeta(table.Read(Weight), bounds.Lower, bounds.Upper),
            Gamma => new GammaPrior(table.Read(Mean with { Range = Interval.Positive }), table.Read(Sd)),
            _ => owner.Read(key with { Support = Within(bounds) }),
        };
        double start = ReadStart(table, prior, bounds, isLog);

        ParameterRange range = isLog ? new(Math.Exp(bounds.Lower), Math.Exp(bounds.Upper)) : bounds;
        return bare with
        {
            Range = range,
            Prior = prior,
            SoftBounds = isSoft
                ? new SymmetricBeta(table.Read(SoftBounds), bounds.Lower, bounds.Upper)
                : null,
            PriorScale = isLog ? PriorScale.Logarithm : PriorScale.Natural,
            Start = [range.ToUnconstrained(isLog ? Math.Exp(start) : start)],
            Note = Describe(range, bare.Range, prior is null, isLog),
        };
    }

    private static ParameterRange ReadBounds(
        ConfigReader table,
        ParameterRange widest,
        bool isLog,
        bool needsBoth
    )
    {
        Interval most = isLog ? Logarithms : Interval.Any;
        double Bound(NumberKey key, double otherwise, Interval range) =>
            table.Has(key) ? table.Read(key with { Range = range }) : otherwise;
        double highest = Math.Min(widest.Upper, most.Max);
        double lower = Bound(
            Lower,
            widest.Lower,
            new(Math.Max(widest.Lower, most.Min), highest, OpenMax: true)
        );
        double upper = Bound(Upper, widest.Upper, new(Math.Max(lower, most.Min), highest, OpenMin: true));
        if (needsBoth && !(double.IsFinite(lower) && double.IsFinite(upper)))
            throw table.Error(null, "that prior needs both lower and upper.");
        if (!isLog && double.IsFinite(upper) && !double.IsFinite(lower))
            throw table.Error(Upper.Name, "it needs lower too.");
        return new(lower, upper);
    }

    private static ScaledBeta ReadScaledBeta(ConfigReader table, ParameterRange bounds)
    {
        double mean = table.Read(Mean with { Range = Interval.Between(bounds.Lower, bounds.Upper) });
        ScaledBeta prior = new(mean, table.Read(Sd), bounds.Lower, bounds.Upper);
        return prior.Concentration > 0
            ? prior
            : throw table.Error(Sd.Name, "no beta distribution with that mean and those bounds is so wide.");
    }

    private static double ReadStart(ConfigReader table, Prior? prior, ParameterRange bounds, bool isLog)
    {
        Interval most = isLog ? Logarithms : Interval.Any;
        var inside = Interval.Between(Math.Max(bounds.Lower, most.Min), Math.Min(bounds.Upper, most.Max));
        if (table.Has(Start))
            return table.Read(Start with { Range = inside });
        double centre = prior?.Centre ?? (bounds.Lower + bounds.Upper) / 2;
        return inside.Contains(centre)
            ? centre
            : throw table.Error(
                null,
                "the prior has no centre within the parameter's bounds. If that is meant, give a start within them."
            );
    }

    private static Interval Within(ParameterRange range) =>
        new(Math.Max(range.Lower, -Limits.Value), Math.Min(range.Upper, Limits.Value), OpenMin: true);

    private static string? Describe(ParameterRange range, ParameterRange widest, bool isUniform, bool isLog)
    {
        string bounds = double.IsFinite(range.Upper)
            ? Invariant($"from {range.Lower:G4} to {range.Upper:G4}")
            : Invariant($"above {range.Lower:G4}");
        return isUniform ? $"{(isLog ? "log-uniform" : "uniform")} {bounds}"
            : range == widest && !double.IsFinite(range.Upper) ? null
            : bounds;
    }
}
