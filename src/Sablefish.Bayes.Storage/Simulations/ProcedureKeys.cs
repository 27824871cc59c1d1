using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>Reads <c>[procedures]</c>. Each kind of rule and limit has its keys here.</summary>
internal static class ProcedureKeys
{
    public static (IReadOnlyList<ProcedureSettings> BuiltIn, IReadOnlyList<ProgramSettings> Programs) Read(
        ConfigReader root,
        LoopDefinition loop,
        bool isSablefish
    )
    {
        if (!root.Has("procedures"))
            return ([], []);
        ConfigReader all = root.Table("procedures");
        Names.Check(all);
        List<ProcedureSettings> procedures = [];
        List<ProgramSettings> programs = [];
        Dictionary<string, ConfigTable> earlier = [];
        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        foreach (string name in all.Keys)
        {
            ConfigTable table = earlier[name] = Inherit(all.Overrides(name), name, earlier);
            var reader = new ConfigReader(table, $"procedures.{TomlWriting.Key(name)}", name);
            if (name.Contains(',', StringComparison.Ordinal))
                throw reader.Error(
                    null,
                    "a name cannot hold a comma, which separates names in --procedures."
                );
            // A grid makes names of its own, which another procedure or a program may have too.
            void Claim(string own)
            {
                if (!taken.Add(own))
                    throw reader.Error(null, $"there is already a procedure named {Spelling.Quote(own)}.");
            }
            if (reader.Has("program"))
            {
                Claim(name);
                programs.Add(ProgramSettings.Read(reader));
            }
            foreach (
                ProcedureSettings procedure in reader.Has("program")
                    ? []
                    : ReadGrid(reader, new(isSablefish), loop)
            )
            {
                Claim(procedure.Name);
                if (procedures.Count == Limits.Models)
                    throw reader.Error(null, $"there are more procedures than the limit of {Limits.Models}.");
                procedures.Add(procedure);
            }
            reader.RejectUnknownKeys();
            all.Record(name, reader.Resolved);
        }
        return (procedures, programs);
    }

    // A grid of rates is not inherited: the heir would be a grid too, whatever rate it named.
    private static ConfigTable Inherit(
        ConfigTable written,
        string name,
        Dictionary<string, ConfigTable> earlier
    )
    {
        var reader = new ConfigReader(written, $"procedures.{TomlWriting.Key(name)}");
        if (!reader.Has("from"))
            return written;
        if (earlier.Count == 0)
            throw reader.Error("from", "it must name a procedure written before this one.");
        string parent = reader.NameAmong(
            "from",
            null,
            earlier.Keys,
            "an earlier procedure, whose keys this one starts from"
        );
        return Without(earlier[parent], "max_rates").Merge(Without(written, "from"));

        static ConfigTable Without(ConfigTable table, string key) =>
            new(table.Origin) { Entries = new(table.Entries.Where(entry => entry.Key != key)) };
    }

    private static IEnumerable<ProcedureSettings> ReadGrid(
        ConfigReader table,
        StockKeys stock,
        LoopDefinition loop
    )
    {
        IReadOnlyList<double>? rates = table.Has("max_rates")
            ? table.Numbers(
                "max_rates",
                null,
                Interval.Unit,
                "makes one procedure for each max_rate, with its percentage added to the name"
            )
            : null;
        if (rates is [])
            throw table.Error("max_rates", "the list is empty.");

        AssessmentSettings assessment = AssessmentKeys.Read(table.KindTable("assessment", ""), stock, loop);
        if (rates is not null && assessment.Basis != AssessmentBasis.Fit)
            throw table.Error(
                "max_rates",
                "this kind of assessment has no harvest rate to vary. Write each procedure, with `from`."
            );
        IReadOnlyList<ConfigReader> rules = table.IsList("rule")
            ? table.TableList("rule")
            : [table.KindTable("rule", "turns the estimate into a catch; a list gives one for each region")];
        if (rules.Count == 0)
            throw table.Error("rule", "the list is empty.");
        var procedure = new ProcedureSettings(
            table.Name,
            assessment,
            [.. rules.Select(rule => ReadRule(rule, assessment, rates?[0]))],
            [.. table.TableList("limits", "limits on the rule's catch, applied in order").Select(ReadLimit)]
        )
        {
            Unstated = stock.Missing,
            Group = table.OptionalText(
                "group",
                "it is then simulated only when it or its group is named in --procedures"
            ),
        };
        if (rates is not null && !procedure.HasMaxRate)
            throw table.Error(
                "max_rates",
                "a rule with a target has no max_rate to vary. Write each procedure, with `from`."
            );
        return rates?.Select(rate =>
            procedure.WithMaxRate(rate) with
            {
                Name = table.Name + Spelling.Number(100 * rate),
            }
        )
            ?? [procedure];
    }

    private static ControlRule ReadRule(ConfigReader table, AssessmentSettings assessment, double? rate)
    {
        string? region = table.OptionalText(
            "region",
            "the region that it serves, where each has its own rule"
        );
        RateReference? target =
            assessment.HasReferencePoints && table.Has("target")
                ? table.Choice<RateReference>(
                    "target",
                    null,
                    "with delay_difference: the estimated rate to aim at, in place of max_rate"
                )
                : null;
        ControlRule rule = ReadShape(table, assessment.Basis, target is not null, rate) with
        {
            Region = region,
            Target = target,
        };
        return assessment.HasReferencePoints && rule is RampRule
            ? rule with
            {
                StatusOver = table.Choice<StatusReference>(
                    "status",
                    StatusReference.Bmsy,
                    "with delay_difference: the estimate that biomass is divided by"
                ),
            }
            : rule;
    }

    private static ControlRule ReadShape(
        ConfigReader table,
        AssessmentBasis basis,
        bool hasTarget,
        double? rate
    )
    {
        string kind = table.Word(
            "kind",
            basis == AssessmentBasis.Catch ? "constant" : "ramp",
            ["ramp", "curved_ramp", "constant"],
            "a ramp's rate rises from 0 at lower to the full rate at upper; a curved ramp's is that times upper / status"
        );
        var ramp = new RampRule(
            basis switch
            {
                AssessmentBasis.Survey => table.Number(
                    "multiplier",
                    null,
                    Interval.NonNegative,
                    "with survey_mean: tonnes for each unit of the index"
                ),
                AssessmentBasis.Truth => table.Number(
                    "times_umsy",
                    1,
                    new(0, 10),
                    "with perfect: the full rate, as a multiple of the true Umsy"
                ),
                AssessmentBasis.Catch => table.Number(
                    "multiplier",
                    1,
                    Interval.NonNegative,
                    "with mean_catch or survey_slope: times the proposed catch"
                ),
                _ when hasTarget => table.Number(
                    "multiplier",
                    1,
                    new(0, 10),
                    "with a target: times the target rate"
                ),
                _ => table.Number(
                    "max_rate",
                    rate,
                    Interval.Unit,
                    "with a fitted model: the highest harvest rate, such as 0.055 for 5.5%"
                ),
            }
        );
        if (kind == "constant")
            return new ConstantRule(ramp.MaxRate);

        // The usual control points are shares of Bmsy, which mean nothing to an index.
        bool survey = basis is AssessmentBasis.Survey or AssessmentBasis.Catch;
        string status = survey ? "status, in the assessment's own units, where it fits no model" : "status";
        double lower = table.Number(
            "lower",
            survey ? null : ramp.Lower,
            Interval.NonNegative,
            $"no fishing below this {status}"
        );
        double upper = table.Number(
            "upper",
            survey ? null : ramp.Upper,
            Interval.Above(lower),
            $"the full rate above this {status}"
        );
        return kind == "ramp"
            ? ramp with
            {
                Lower = lower,
                Upper = upper,
            }
            : new CurvedRampRule(ramp.MaxRate, lower, upper);
    }

    private static ChangeLimit ReadLimit(ConfigReader table) =>
        table.Word(
            "kind",
            null,
            ["min_rise", "max_change", "floor", "smooth"],
            "how the catch limit is held back"
        ) switch
        {
            "min_rise" => new MinRise(
                table.Number(
                    "tonnes",
                    null,
                    Interval.NonNegative,
                    "the smallest rise that is taken, t; every fall is"
                )
            ),
            "smooth" => new Smoothing(
                table.Number(
                    "weight",
                    null,
                    Interval.Unit,
                    "the weight of the previous limit, in a mean with the new one"
                )
            ),
            "floor" => new Floor(table.Number("tonnes", null, Interval.NonNegative, "the lowest limit")),
            _ => new MaxChange(
                table.Number("share", null, Interval.Unit, "the largest change, such as 0.15 for 15%"),
                table.IntegerOr(
                    "years",
                    "all",
                    null,
                    1,
                    Limits.Years,
                    "it applies only in this many first years"
                )
            ),
        };
}
