using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.General;

/// <summary>The recruitment curve, the size of the stock, and the first year's numbers.</summary>
internal static class RecruitmentKeys
{
    private const string LastYear = "last_year";
    private const string Unfished = "unfished";

    // An initial number lies within a factor of exp(this) of its guess, which keeps a flat prior proper.
    private const double FurthestFromGuess = 15;

    public static readonly WordKey Curve = PartKeys.Recruitment;
    public static readonly IntegerOrKey Lag = new(
        "recruitment_lag",
        "auto",
        null,
        0,
        Limits.Ages,
        "years from spawning to recruitment; auto is first_age"
    );
    public static readonly NumberKey SigmaR = ModelKeys.SigmaR with { Range = new(0, 3, OpenMin: true) };
    public static readonly IEnumerable<Key> OfDeviations = Key.In(typeof(YearClassKeys));
    public static readonly NumberKey AddedToSpawners = new(
        "added_to_spawners",
        0,
        Interval.Unit,
        "kt that the curve adds to a year's spawning biomass; Stock Synthesis has 0.0001"
    );
    public static readonly WordKey UnfishedBiology = new(
        "unfished_biology",
        "first_year",
        ["first_year", LastYear],
        "whose mortality and fecundity give B0 from R0, and so shape the curve"
    );
    public static readonly WordKey InitialRecruits = new(
        "initial_recruits",
        "curve",
        ["curve", Unfished],
        "whether the equilibrium under initial_F has the recruits of the curve, or R0"
    );
    public static readonly TableKey InitialNumbers = new(
        "initial_numbers",
        Key.In(typeof(NumberKeys)),
        "the first year's stock, in place of an equilibrium"
    )
    {
        IsInline = true,
        IsOptional = true,
    };

    public static RecruitmentSettings Read(ConfigReader model, int firstAge, ICollection<string> warnings)
    {
        ConfigReader priors = model.Table(GeneralKeys.Priors);
        StockRecruitShape curve = ReadCurve(model);
        if (priors.Has(Priors.R0) & priors.Has(Priors.B0))
            throw priors.Error(
                Priors.R0.Name,
                "R0 and B0 follow from each other, so give a prior on only one."
            );

        Parameter Of(PriorKey key, ParameterRange range) =>
            priors.Parameter(key, new(key.Name, key.Meaning) { Range = range });
        Parameter size = Of(priors.Has(Priors.R0) ? Priors.R0 : Priors.B0, ParameterRange.Positive) with
        {
            Safer = 1,
        };

        // A case whose curve has no steepness still inherits that key, which is then passed over.
        Parameter? steepness =
            priors.Has(Priors.Steepness) && curve.Steepness is { } range ? Of(Priors.Steepness, range) : null;
        Parameter? IfGiven(PriorKey key, ParameterRange range) => priors.Has(key) ? Of(key, range) : null;

        // A case that estimates it still inherits the number.
        double? known = model.Has(SigmaR) ? model.Read(SigmaR) : null;
        Parameter sigmaR = IfGiven(Priors.SigmaR, ParameterRange.Positive)
            ?? Parameter.Known(SigmaR.Name, SigmaR.Meaning, ParameterRange.Positive, known!.Value);

        RecruitmentSettings settings = YearClassKeys.Read(
            model,
            new(curve, size, steepness, sigmaR, model.Read(Lag) ?? firstAge)
            {
                Autocorrelation = IfGiven(Priors.Autocorrelation, new(-1, 1)),
                CovariateSlope = IfGiven(Priors.CovariateSlope, ParameterRange.Any),
                AddedToSpawners = model.Read(AddedToSpawners),
                IsScaledInLastYear = model.Read(UnfishedBiology) == LastYear,
                StartsWithR0 = model.Read(InitialRecruits) == Unfished,
                InitialNumbers = model.Has(InitialNumbers) ? ReadNumbers(model, firstAge) : null,
            }
        );
        if (settings.Ramp is not null && model.Read(FishingKeys.Jacobian))
            warnings.Add(
                model
                    .ErrorAt(
                        YearClassKeys.Ramp,
                        "a ramp suits the mode. In a posterior, the years that it does not correct in full have more recruits on average than the curve."
                    )
                    .Message
            );
        return settings;
    }

    public static IEnumerable<string> Missing(ConfigReader model)
    {
        ConfigReader priors = model.Table(GeneralKeys.Priors);
        List<string> missing = priors.States(Priors.SigmaR) ? [] : [.. OwnStockKeys.Missing(model, SigmaR)];
        if (!priors.States(Priors.R0))
            missing.AddRange(
                OwnStockKeys.Missing(priors, Priors.B0).Select(line => $"{line}; or priors.R0, in millions")
            );
        if (ReadCurve(model).Steepness is not null)
            missing.AddRange(OwnStockKeys.Missing(priors, Priors.Steepness));
        return missing;
    }

    private static StockRecruitShape ReadCurve(ConfigReader model) =>
        model.RecruitmentCurve(BevertonHolt.Shape, needsMsy: false);

    private static InitialNumbers ReadNumbers(ConfigReader model, int firstAge)
    {
        ConfigReader table = model.Table(InitialNumbers);
        int lastAge = model.Read(GeneralKeys.Ages);
        IReadOnlyList<double> millions = table.Read(NumberKeys.Millions);
        if (millions.Count != lastAge - firstAge)
            throw table.ErrorAt(
                NumberKeys.Millions,
                $"give one for each age from {firstAge + 1} to {lastAge}."
            );

        double? sd = table.Read(NumberKeys.Sd);
        Parameter logRatios = new("initial_dev", "ln of the first year's number at age over its guess")
        {
            Indices = [.. Enumerable.Range(firstAge + 1, millions.Count)],
            Range = sd is null ? new(-FurthestFromGuess, FurthestFromGuess) : ParameterRange.Any,
            Prior = sd is double given ? new NormalPrior(0, given) : null,
            Term = InitialNumbers.Name,
            Start = [0],
            Note = sd is null ? "uniform" : $"normal with mean 0 and sd {Spelling.Number(sd.Value)}",
        };
        if (table.Has(NumberKeys.Recruits) && !(sd > 0))
            throw table.ErrorAt(NumberKeys.Recruits, "it needs an sd above 0.");
        return new(millions, sd == 0 ? null : logRatios)
        {
            LogRecruits = table.Has(NumberKeys.Recruits)
                ? new(Math.Log(table.Read(NumberKeys.Recruits)), sd!.Value)
                : null,
        };
    }

    internal static class Priors
    {
        public static readonly PriorKey B0 = ParameterKeys.Of("B0", "unfished spawning biomass, kt") with
        {
            IsOptional = true,
        };
        public static readonly PriorKey R0 = ParameterKeys.Of("R0", "unfished recruitment, millions") with
        {
            IsOptional = true,
        };
        public static readonly PriorKey Steepness = ParameterKeys.Of("h", "steepness") with
        {
            IsOptional = true,
        };
        public static readonly PriorKey SigmaR = ParameterKeys.Of("sigma_R", "sd of ln recruitment") with
        {
            IsOptional = true,
        };
        public static readonly PriorKey Autocorrelation = ParameterKeys.Of(
            "rho_R",
            "autocorrelation of the recruitment deviations"
        ) with
        {
            IsOptional = true,
        };
        public static readonly PriorKey CovariateSlope = ParameterKeys.Of(
            "covariate_slope",
            "change in ln recruitment for one unit of the covariate"
        ) with
        {
            IsOptional = true,
        };
    }

    private static class NumberKeys
    {
        public static readonly NumbersKey Millions = new(
            "millions",
            null,
            Interval.Positive,
            "a guess for each age after the first, with the sexes together"
        );
        public static readonly NumberOrKey Sd = new(
            "sd",
            "flat",
            null,
            Interval.NonNegative,
            "of the logarithm of each number about its guess; 0 takes the guesses as known"
        );
        public static readonly NumberKey Recruits = new(
            "recruits",
            null,
            Interval.Positive,
            "a guess for the first age too, in millions, which adds to the prior of that year's deviation"
        )
        {
            IsOptional = true,
        };
    }
}
