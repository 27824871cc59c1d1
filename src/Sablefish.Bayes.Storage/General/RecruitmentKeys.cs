using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Tables;
using static Sablefish.Bayes.Storage.Spelling;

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

/// <summary>The keys of <c>[model]</c> that describe the recruitment deviations.</summary>
internal static class YearClassKeys
{
    public static readonly FlagKey Deviates = new(
        "rec_deviations",
        true,
        "false puts every fitted year class on the curve"
    );
    public static readonly IntegerOrKey FirstYear = IntegerOrKey.YearOrAuto(
        "first_rec_year",
        "first recruitment deviation; auto is the year in which the first year's oldest fish recruited, or the first year with initial_numbers"
    );
    public static readonly IntegerOrKey LastYear = IntegerOrKey.YearOrAuto(
        "last_rec_year",
        "last recruitment deviation; auto is the year after the last"
    );
    public static readonly NumbersKey Bounds = new(
        "rec_dev_bounds",
        [],
        new(-30, 30),
        "the lowest and the highest that a deviation can be"
    );
    public static readonly IntegersKey SumToZero = new(
        "rec_dev_sum_to_zero",
        [],
        Limits.EarliestYear,
        Limits.LatestYear,
        "the first and the last year of deviations whose mean is held at 0"
    );
    public static readonly TableListKey YearWeights = new(
        "rec_dev_weights",
        Key.In(typeof(WeightKeys)),
        "spans of years whose deviations have an sd of sigma_R / √weight"
    );
    public static readonly NumberKey Weight = new(
        "recruitment_weight",
        1,
        Interval.NonNegative,
        "multiplies the whole term of the deviations"
    );
    public static readonly FlagKey CorrectsBias = new(
        "bias_correction",
        true,
        "takes half the variance off each deviation, so that the curve is the mean and not the median"
    );
    public static readonly TableKey Ramp = new(
        "bias_ramp",
        Key.In(typeof(RampKeys)),
        "for a mode, in place of the full bias correction"
    )
    {
        IsInline = true,
        IsOptional = true,
    };

    /// <summary>The settings, with what these keys say.</summary>
    public static RecruitmentSettings Read(ConfigReader model, RecruitmentSettings curve)
    {
        RecruitmentSettings settings = curve with
        {
            Deviates = model.Read(Deviates),
            FirstYear = model.Read(FirstYear),
            LastYear = model.Read(LastYear),
            Bounds = model.Read(Bounds) switch
            {
                [] => null,
                [< 0 and double lower, > 0 and double upper] => new(lower, upper),
                _ => throw model.ErrorAt(
                    Bounds,
                    "give two numbers, one below 0 and one above, such as [-5, 5]."
                ),
            },
            SumToZero = model.Read(SumToZero) switch
            {
                [] => null,
                [int from, int to] when from < to => (from, to),
                _ => throw model.ErrorAt(SumToZero, "give two years in rising order."),
            },
            YearWeights = ReadWeights(model),
            Weight = model.Read(Weight),
            CorrectsBias = model.Read(CorrectsBias),
            Ramp = model.Has(Ramp) ? ReadRamp(model.Table(Ramp)) : null,
        };
        if (settings is { CorrectsBias: false, Ramp: not null })
            throw model.ErrorAt(Ramp, "there is no correction to ramp, since bias_correction is false.");
        return settings.LastYear < settings.FirstYear
            ? throw model.ErrorAt(LastYear, "it is before first_rec_year.")
            : settings;
    }

    private static List<(int From, int To, double Weight)> ReadWeights(ConfigReader model)
    {
        List<(int From, int To, double Weight)> spans = [];
        foreach (ConfigReader span in model.Read(YearWeights))
        {
            int from = span.Read(WeightKeys.From);
            if (spans is [.., var previous] && from <= previous.To)
                throw span.ErrorAt(WeightKeys.From, "list the spans in rising order, each year once.");
            spans.Add((from, span.Read(WeightKeys.To with { Min = from }), span.Read(WeightKeys.Multiplier)));
        }
        return spans;
    }

    private static BiasRamp ReadRamp(ConfigReader table)
    {
        IReadOnlyList<double> years = table.Read(RampKeys.Years);
        if (years.Count != 4 || !years.SequenceEqual(years.Order()))
            throw table.Error(RampKeys.Years.Name, "give four years in rising order.");
        return new(years[0], years[1], years[2], years[3], table.Read(RampKeys.Most))
        {
            NoneIn = table.Read(RampKeys.NoneIn),
        };
    }

    private static class WeightKeys
    {
        public static readonly IntegerKey From = IntegerKey.Year("from", "the first year");
        public static readonly IntegerKey To = IntegerKey.Year("to", "the last year");
        public static readonly NumberKey Multiplier = new(
            "weight",
            null,
            Interval.NonNegative,
            "multiplies the square of each deviation"
        );
    }

    private static class RampKeys
    {
        public static readonly NumbersKey Years = new(
            "years",
            null,
            new(0, Limits.LatestYear),
            "the last with no correction, the first and last with the most, and the first with none again"
        );
        public static readonly NumberKey Most = new(
            "most",
            null,
            Interval.Unit,
            "the largest share of sigma_R² / 2 that is taken off"
        );
        public static readonly IntegersKey NoneIn = new(
            "none_in",
            [],
            Limits.EarliestYear,
            Limits.LatestYear,
            "further years with no correction"
        );
    }
}

/// <summary>The tables that have one value for each year: recruitment's covariate, and the catch in numbers of each fishery.</summary>
internal sealed class YearTables
{
    private const string Covariate = GeneralDynamics.CovariateTable;
    private const string Numbers = GeneralCatches.NumbersTable;

    private readonly InputTable? covariate;
    private readonly bool needsCovariate;

    /// <param name="folder">The data.</param>
    /// <param name="models">Those of the whole config. What any of them uses is needed.</param>
    public YearTables(DataFolder folder, IReadOnlyList<GeneralSettings> models)
    {
        covariate = folder.Read(Covariate, new("year", "value"));
        InputTable? numbers = folder.Read(Numbers, new("year", "fleet", "thousands") { Text = ["fleet"] });
        Tables = [.. new[] { covariate, numbers }.OfType<InputTable>()];

        GeneralFleet[] fleets = [.. models.SelectMany(model => model.Fleets)];
        string[] names = [.. fleets.Select(fleet => fleet.Name).Distinct()];
        string[] counting =
        [
            .. fleets.Where(fleet => fleet.Catch?.InNumbers == true).Select(fleet => fleet.Name),
        ];
        needsCovariate = models.Any(model => model.Recruitment.CovariateSlope is not null);
        if (needsCovariate && covariate is null)
            throw new InputException(
                folder.Location,
                null,
                "priors.covariate_slope needs a table covariate, with year and value."
            );
        if (counting.Length > 0 && numbers is null)
            throw new InputException(
                folder.Location,
                null,
                $"catch_in = \"numbers\" needs a table {Numbers}, with year, fleet and thousands."
            );
        if (!needsCovariate)
            covariate?.Findings.RefuseDropped(
                null,
                "it would not be used. To use it, give priors.covariate_slope.",
                new()
            );

        List<ValuesAtAge> series = [];
        if (covariate is not null)
            series.Add(new(Covariate, null, ByYear(covariate.Rows, row => row.Number("value"))));
        foreach (
            IGrouping<string, InputTable.Row> rows in (numbers?.Rows ?? []).GroupBy(row =>
                row.Name("fleet", names)
            )
        )
        {
            if (!counting.Contains(rows.Key))
                numbers!.Findings.RefuseDropped(
                    rows.First().Line,
                    $"the numbers of {rows.Key} would not be used. To use them, give that fleet catch_in = \"numbers\".",
                    new() { Fleet = rows.Key }
                );
            series.Add(new(Numbers, rows.Key, ByYear(rows, row => row.NonNegative("thousands"))));
        }
        Series =
        [
            .. series
                .Where(each => each.Periods.Count > 0)
                .OrderBy(each => each.Fleet, StringComparer.Ordinal),
        ];
    }

    public static IEnumerable<string> Names => [Covariate, Numbers];

    public IReadOnlyList<InputTable> Tables { get; }

    /// <summary>Each has a row of one value for each year.</summary>
    public IReadOnlyList<ValuesAtAge> Series { get; }

    /// <summary>The fisheries whose landings need a cv.</summary>
    public static IEnumerable<string> WithCvs(IEnumerable<GeneralSettings> models) =>
        models
            .SelectMany(model => model.Fleets)
            .Where(fleet => fleet.Catch?.UsesCvs == true)
            .Select(fleet => fleet.Name);

    /// <summary>Fails unless a covariate that is used has all these years.</summary>
    public void Cover(int first, int last)
    {
        IEnumerable<int> given = Series
            .Where(each => each.Table == Covariate)
            .SelectMany(each => each.Periods)
            .Select(period => period.From);
        if (
            needsCovariate
            && Enumerable.Range(first, last - first + 1).Except(given).ToArray() is [_, ..] missing
        )
            throw new InputException(
                covariate!.Source,
                null,
                $"there is no value for {Years(missing)}. Where it was not measured, give its mean."
            );
    }

    private static (int From, double[] Row)[] ByYear(
        IEnumerable<InputTable.Row> rows,
        Func<InputTable.Row, double?> read
    )
    {
        Dictionary<int, int> lines = [];
        List<(int From, double[] Row)> values = [];
        foreach (InputTable.Row row in rows)
        {
            int year = row.Year();
            if (!lines.TryAdd(year, row.Line))
                throw row.Error($"duplicate year: {year} is also on line {lines[year]}.");
            if (read(row) is double value)
                values.Add((year, [value]));
        }
        return [.. values.OrderBy(each => each.From)];
    }
}
