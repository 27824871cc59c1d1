using MathNet.Numerics;
using static System.FormattableString;

namespace Sablefish.Bayes.Models.Spatial;

/// <summary>Declares the parameters of the spatial model, and records their prior with its normalising constants.</summary>
internal sealed class SpatialParameters
{
    /// <summary>Added to each expected proportion, so that an age that the model hardly expects cannot rule the fit.</summary>
    private const double LeastProportion = 1e-5;

    private static readonly string[] FirstTerms =
    [
        "q",
        "recruitment",
        "R0",
        "M",
        "selectivity",
        "theta",
        "h",
    ];

    private readonly SpatialLayout layout;
    private readonly Frame frame;

    public SpatialParameters(SpatialLayout layout)
    {
        this.layout = layout;
        frame = new(layout.FirstYear, layout.LastYear, new(layout.Biology.Ages, sexes: 2, firstAge: 0));
        R0 = [.. layout.Stocks.Select(R0Of)];
        M = [.. layout.Stocks.Select(MortalityOf)];
        Steepness = [.. Data.Stocks.Select(SteepnessOf)];
        Deviations = [.. Data.Stocks.Select(DeviationsOf)];
        Q = layout.IndexFleets.ToDictionary(
            fleet => fleet,
            fleet => LogNormal("q", Data.Fleets[fleet].Name, "catchability", Settings.LogQ)
        );
        Curves = [.. Data.Curves.Select(CurveOf)];
        AgeLikelihoods = layout.AgeFleets.ToDictionary(fleet => fleet, AgeLikelihoodOf);
        Set = new(
            [
                .. R0,
                .. M,
                .. layout.IndexFleets.Select(fleet => Q[fleet]),
                .. Curves.SelectMany(curve => curve),
                .. layout.AgeFleets.SelectMany(fleet => AgeLikelihoods[fleet].Parameters),
                .. Steepness,
                .. Deviations,
            ],
            new() { Held = Settings.Fixed, Priors = Settings.Priors }
        );
    }

    public ParameterSet Set { get; }

    /// <summary>By stock, like the three that follow.</summary>
    public Parameter[] R0 { get; }

    public Parameter[] M { get; }

    public Parameter[] Steepness { get; }

    /// <summary>By year of birth, in units of sigma_R.</summary>
    public Parameter[] Deviations { get; }

    /// <summary>By the place of each fleet that has an index.</summary>
    public IReadOnlyDictionary<int, Parameter> Q { get; }

    /// <summary>By curve, and slot of its shape.</summary>
    public Parameter[][] Curves { get; }

    /// <summary>By the place of each fleet that has ages.</summary>
    public IReadOnlyDictionary<int, CompositionLikelihood> AgeLikelihoods { get; }

    /// <summary>Whether each stock's M is <see cref="SpatialLayout.M"/> at every point.</summary>
    public bool MortalityIsAsInput => !Settings.EstimateM && M.All(KeepsOwnPrior);

    /// <summary>Each steepness h of which (h - 0.2) / 0.8 has the beta prior of the settings.</summary>
    public IEnumerable<Parameter> BetaSteepness => Steepness.Where(h => !h.IsFixed && KeepsOwnPrior(h));

    private SpatialSettings Settings => layout.Settings;

    private SpatialData Data => layout.Data;

    public Recording Record(Var point) => new(frame, Set, point);

    public bool IsEstimated(int curve) => Curves[curve].Any(value => !Set[value].IsFixed);

    /// <summary>A row with the logarithm of each of some positive parameters, free or fixed, and with 0 for a null.</summary>
    public Var Logs(Var point, IReadOnlyList<Parameter?> each)
    {
        double LogIfFixed(Parameter? parameter) =>
            parameter is not null && Set[parameter].Prior is FixedValue known ? Math.Log(known.Value) : 0;
        return Set.Vector.Read(point, [.. each.Select(parameter => parameter?.Column ?? "")])
            + each.Select(LogIfFixed).ToArray();
    }

    /// <summary>Closes a recording of the whole model.</summary>
    public (RecordedTerm[] Terms, Var LogJacobian) Prior(Recording recording)
    {
        foreach (Parameter parameter in Set.All)
        {
            if (parameter.Prior is NormalPrior normal)
                recording.AddPrior(
                    parameter.Term!,
                    parameter.Columns.Count() * (Math.Log(normal.Sd) + Constants.LogSqrt2Pi)
                );
        }

        BetaPrior beta = Settings.Steepness;
        Bounded[] shares = [.. BetaSteepness.Select(h => Bounded.Between(0, 1, recording.Unconstrained(h)))];
        foreach (Bounded share in shares)
            recording.AddPrior("h", beta.Penalty(share.Value) + SpecialFunctions.BetaLn(beta.A, beta.B));

        (ILookup<string, Var> terms, Var logJacobian, _) = recording.Close();
        IEnumerable<string> names = FirstTerms.Where(terms.Contains).Union(terms.Select(term => term.Key));
        return (
            [.. names.Select(name => new RecordedTerm(name, null, Total(terms[name])))],
            Total(shares.Select(share => share.LogJacobian).Append(logJacobian))
        );
    }

    /// <summary>A positive parameter whose logarithm is normal, named like <c>q_BC_VAST</c>.</summary>
    private static Parameter LogNormal(string kind, string owner, string meaning, NormalPrior ofLog) =>
        new($"{kind}_{owner}", meaning)
        {
            Range = ParameterRange.Positive,
            Prior = ofLog,
            PriorScale = PriorScale.Unconstrained,
            Term = kind,
        };

    private bool KeepsOwnPrior(Parameter parameter) => !Settings.Priors.ContainsKey(parameter.Name);

    /// <summary>Its prior is centred where the stock's spawning biomass is the sum of its areas' guesses.</summary>
    private Parameter R0Of(Scope stock, int place)
    {
        double guess = stock.Areas.Sum(area => Data.Areas[area].UnfishedGuess);
        double centre = Math.Log(guess / layout.Biology.SpawningPerRecruit(place, layout.M[place]));
        return LogNormal(
            "R0",
            stock.Name,
            "unfished recruitment, thousands",
            new(centre, Settings.LogR0Sd)
        ) with
        {
            Start = [centre + 0.5],
        };
    }

    private Parameter MortalityOf(Scope stock, int place)
    {
        double input = layout.M[place];
        Parameter m = LogNormal(
            "M",
            stock.Name,
            "natural mortality, per year",
            new(Math.Log(input), Settings.LogMSd)
        );
        return Settings.EstimateM ? m : m with { Prior = new FixedValue(input) };
    }

    private Parameter SteepnessOf(SpatialStock stock)
    {
        Parameter h = Parameter.Known(
            $"h_{stock.Name}",
            "steepness",
            BevertonHolt.Shape.Steepness!,
            stock.Steepness
        ) with
        {
            Term = "h",
        };
        if (!Settings.EstimateSteepness || !KeepsOwnPrior(h))
            return h;

        // Its density and Jacobian are those of its share of the range, and Prior adds them.
        BetaPrior beta = Settings.Steepness;
        return h with
        {
            Prior = null,
            PriorScale = PriorScale.Unconstrained,
            Start = [Math.Log(beta.A / beta.B)],
            Note = Invariant($"(h - 0.2) / 0.8 is beta({beta.A}, {beta.B})"),
        };
    }

    // At deviations of 0 the bias correction would cut recruitment so far that the stock could not supply the catches.
    private Parameter DeviationsOf(SpatialStock stock)
    {
        Parameter deviations = new($"rec_dev_{stock.Name}", "recruitment deviation, in units of sigma_R")
        {
            Indices = [.. layout.YearClasses],
            Prior = new NormalPrior(0, 1),
            Term = "recruitment",
            Start = [Settings.SigmaR / 2],
        };
        return KeepsOwnPrior(deviations) ? deviations with { Note = "standard normal" } : deviations;
    }

    private Parameter[] CurveOf(SpatialCurve curve, int place)
    {
        bool mayVary = Settings.EstimateSelectivity && Data.Fleets.Any(fleet => fleet.Curve == place);
        Parameter Of(Slot slot, int i)
        {
            string key = Invariant($"p{i + 1}");
            string meaning =
                "selectivity: "
                + (curve.IsByLength ? slot.MeaningOver("length", "cm") : slot.MeaningOver("age", "years"));
            Parameter value =
                mayVary && curve.PriorSds[i] > 0
                    ? LogNormal(key, curve.Name, meaning, new(Math.Log(curve.Values[i]), curve.PriorSds[i]))
                    : Parameter.Known($"{key}_{curve.Name}", meaning, slot.Range, curve.Values[i]);
            return value with { Term = "selectivity" };
        }

        return [.. curve.Form.Shape.Slots.Select(Of)];
    }

    private CompositionLikelihood AgeLikelihoodOf(int fleet)
    {
        string name = Data.Fleets[fleet].Name;
        Parameter Of(Slot slot) =>
            slot.Key == "theta"
                ? LogNormal(slot.Key, name, slot.Meaning, Settings.LogTheta)
                : slot.For(name, slot.Default!) with
                {
                    Term = slot.Key,
                };
        CompositionKind kind = Settings.AgeLikelihood;
        return kind.Make(new() { LeastProportion = LeastProportion }, [.. kind.Slots.Select(Of)]);
    }
}
