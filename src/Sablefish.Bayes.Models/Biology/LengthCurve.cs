namespace Sablefish.Bayes.Models;

internal enum GrowthShape
{
    VonBertalanffy,

    /// <summary>K cm a year, until growth stops near Linf at the rate <c>cessation</c> (Maunder et al. 2018).</summary>
    Cessation,
}

/// <summary>How the mean length of the plus group allows for its older fish.</summary>
internal enum PlusGroupGrowth
{
    None,

    /// <summary>They grow in a straight line to Linf, which they reach at twice the plus group's age.</summary>
    Linear,

    /// <summary>They follow the curve, up to three times that age.</summary>
    Curve,
}

/// <summary>Mean length at age and its spread, as Stock Synthesis has them (Methot and Wetzel 2013). A sex's values come by key.</summary>
/// <param name="Shape">Of the curve.</param>
/// <param name="YoungAge">At which length is <c>L1</c>. Before it, fish grow in a straight line.</param>
/// <param name="OldAge">At which von Bertalanffy's length is <c>L2</c>, and from which the spread is <c>spread_old</c>. Null is no age.</param>
/// <param name="PlusGroup">The model's last age.</param>
/// <param name="LengthAtBirth">In cm.</param>
internal sealed record LengthCurve(
    GrowthShape Shape,
    double YoungAge,
    double? OldAge,
    int PlusGroup,
    double LengthAtBirth
)
{
    public const string SpreadYoung = "spread_young";
    public const string SpreadOld = "spread_old";
    public const string Cessation = "cessation";

    public PlusGroupGrowth PlusGroupGrowth { get; init; }

    /// <summary>The rate at which the older fish of the plus group dwindle.</summary>
    public double PlusGroupZ { get; init; }

    /// <summary>Whether the spread is a CV, and not an sd.</summary>
    public bool SpreadIsCv { get; init; }

    /// <summary>Whether it changes in step with age, and not with mean length.</summary>
    public bool SpreadIsByAge { get; init; }

    /// <summary>Added to the sd, in cm.</summary>
    public double AddedSd { get; init; }

    /// <summary>The age at which fish have their length at birth, and from which the curve's own ages count.</summary>
    public int FromAge { get; init; }

    /// <summary>The key of the length of old fish.</summary>
    public string OldLength => Shape == GrowthShape.VonBertalanffy && OldAge is not null ? "L2" : "Linf";

    public Var Linf(Func<string, Var> p) =>
        OldLength == "Linf"
            ? p("Linf")
            : p("L1") + (p("L2") - p("L1")) / (1 - Exp(-p("K") * (OldAge!.Value - YoungAge)));

    /// <summary>Of some ages, when a fraction of the year has gone.</summary>
    public Var MeanLength(Func<string, Var> p, double[] ages, double time)
    {
        ages = Array.ConvertAll(ages, age => age - FromAge);
        Var inJanuary = OnCurve(p, ages);
        if (PlusGroupGrowth != PlusGroupGrowth.None)
            inJanuary +=
                GainOfPlusGroup(p) * Array.ConvertAll(ages, age => age == PlusGroup - FromAge ? 1.0 : 0);
        Var length = time == 0 ? inJanuary : inJanuary + GainInYear(p, inJanuary, ages, time);

        double[] isYoung = Array.ConvertAll(ages, age => age + time < YoungAge ? 1.0 : 0);
        if (isYoung.Sum() == 0)
            return length;
        Var straight =
            LengthAtBirth
            + (p("L1") - LengthAtBirth) * Array.ConvertAll(ages, age => (age + time) / YoungAge);
        return Select(isYoung, straight, length);
    }

    /// <summary>The mean length of the plus group, for known values.</summary>
    public double OldestLength(IReadOnlyDictionary<string, double> values)
    {
        Var rate = Var.Input(1, 1);
        Var length = MeanLength(key => key == "K" ? rate : values[key], [PlusGroup], time: 0);
        TapePlayer player = Tape.ForValues([rate], [length]).CreatePlayer();
        player.Set(rate, [values["K"]]);
        player.Forward();
        return player.Read(length)[0];
    }

    /// <summary>Of the lengths about those means.</summary>
    public Var Sd(Func<string, Var> p, double[] ages, double time, Var mean)
    {
        ages = Array.ConvertAll(ages, age => age - FromAge);
        double oldAge = Math.Min(OldAge ?? PlusGroup, PlusGroup);
        double[] isOld = Array.ConvertAll(ages, age => age + time >= oldAge ? 1.0 : 0);
        double[] isBetween = Array.ConvertAll(ages, age =>
            age + time >= YoungAge && age + time < oldAge ? 1.0 : 0
        );
        Var along = SpreadIsByAge
            ? Array.ConvertAll(ages, age => (age + time - YoungAge) / (oldAge - YoungAge))
            : (mean - p("L1")) / (p(OldLength) - p("L1"));
        Var spread = p(SpreadYoung) + (p(SpreadOld) - p(SpreadYoung)) * (along * isBetween + isOld);
        return (SpreadIsCv ? spread * mean : spread) + AddedSd;
    }

    /// <summary>P(z) = ln(1 + exp(r (z - t))) / r: the years of growth that are lost by age z, where t is the age at which it stops.</summary>
    private static Var YearsLost(Func<string, Var> p, Var age)
    {
        Var rate = p(Cessation);
        Var span = (p("Linf") - p("L1")) * rate / p("K");
        Var x = rate * age - (span + Log(1 - Exp(-span)));
        Var above = Max(x, 0);
        return (above + Log(Exp(-above) + Exp(x - above))) / rate;
    }

    private Var OnCurve(Func<string, Var> p, double[] ages)
    {
        double[] years = Array.ConvertAll(ages, age => age - YoungAge);
        if (Shape == GrowthShape.Cessation)
            return p("L1") + p("K") * (years + YearsLost(p, 0) - YearsLost(p, years));
        Var linf = Linf(p);
        return linf + (p("L1") - linf) * Exp(-p("K") * years);
    }

    private Var GainInYear(Func<string, Var> p, Var inJanuary, Var ages, double time) =>
        Shape == GrowthShape.Cessation
            ? time * p("K") * (1 - YearsLost(p, ages + (time + 1)) + YearsLost(p, ages + time))
            : (Linf(p) - inJanuary) * (1 - Exp(-time * p("K")));

    private Var GainOfPlusGroup(Func<string, Var> p)
    {
        bool isLinear = PlusGroupGrowth == PlusGroupGrowth.Linear;
        int[] years = [.. Enumerable.Range(0, (isLinear ? 1 : 2) * PlusGroup + 1)];
        double total = years.Sum(k => Math.Exp(-PlusGroupZ * k));
        double[] shares = [.. years.Select(k => Math.Exp(-PlusGroupZ * k) / total)];
        Var youngest = OnCurve(p, [PlusGroup - FromAge]);
        return isLinear
            ? (Linf(p) - youngest) * years.Sum(k => shares[k] * k / PlusGroup)
            : Dot(OnCurve(p, [.. years.Select(k => (double)PlusGroup - FromAge + k)]), shares) - youngest;
    }
}
