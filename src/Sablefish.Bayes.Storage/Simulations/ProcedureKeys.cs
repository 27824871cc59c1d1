using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>The keys of each of <c>[procedures]</c>.</summary>
internal static class ProcedureKeys
{
    private const string Section = "procedures";

    private static readonly TextKey From = new(
        "from",
        null,
        "an earlier procedure, whose keys this one starts from"
    )
    {
        IsOptional = true,
    };
    private static readonly NumbersKey MaxRates = new(
        "max_rates",
        null,
        Interval.Unit,
        "makes one procedure for each max_rate, with its percentage added to the name"
    )
    {
        IsOptional = true,
    };
    private static readonly TextKey Group = TextKey.Optional(
        "group",
        "it is then simulated only when it or its group is named in --procedures"
    );

    private static readonly TableKey Rule = new(
        "rule",
        Key.In(typeof(RuleKeys)),
        "turns the estimate into a catch"
    )
    {
        IsInline = true,
    };
    private static readonly TableListKey RuleList = new("rule", Rule.Keys, "a rule for each region");
    private static readonly TableListKey ChangeLimits = new(
        "limits",
        Key.In(typeof(LimitKeys)),
        "limits on the rule's catch, applied in order"
    );

    public static TableKey SectionOf(LoopDefinition loop) =>
        TableKey.OfNamed(
            Section,
            [
                .. Key.In(typeof(ProgramSettings)),
                AssessmentKeys.TableOf(loop),
                .. Key.In(typeof(ProcedureKeys)),
            ]
        );

    public static (IReadOnlyList<ProcedureSettings> BuiltIn, IReadOnlyList<ProgramSettings> Programs) Read(
        ConfigReader root,
        LoopDefinition loop,
        bool isSablefish
    )
    {
        if (!root.Has(Section))
            return ([], []);
        ConfigReader all = root.Table(Section);
        Names.Check(all);
        List<ProcedureSettings> procedures = [];
        List<ProgramSettings> programs = [];
        Dictionary<string, ConfigTable> earlier = [];
        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        foreach (string name in all.Keys)
        {
            ConfigTable table = earlier[name] = Inherit(all.Read(new OverridesKey(name, "")), name, earlier);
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
            if (reader.Has(ProgramSettings.Program))
            {
                Claim(name);
                programs.Add(ProgramSettings.Read(reader, loop));
            }
            foreach (
                ProcedureSettings procedure in reader.Has(ProgramSettings.Program)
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
        if (!reader.Has(From))
            return written;
        if (earlier.Count == 0)
            throw reader.ErrorAt(From, "it must name a procedure written before this one.");
        string parent = reader.Read(From, among: earlier.Keys);
        return Without(earlier[parent], MaxRates.Name).Merge(Without(written, From.Name));

        static ConfigTable Without(ConfigTable table, string key) =>
            new(table.Origin) { Entries = new(table.Entries.Where(entry => entry.Key != key)) };
    }

    private static IEnumerable<ProcedureSettings> ReadGrid(
        ConfigReader table,
        StockKeys stock,
        LoopDefinition loop
    )
    {
        IReadOnlyList<double>? rates = table.Has(MaxRates) ? table.Read(MaxRates) : null;
        if (rates is [])
            throw table.ErrorAt(MaxRates, "the list is empty.");

        AssessmentSettings assessment = AssessmentKeys.Read(table, stock, loop);
        if (rates is not null && assessment.Basis != AssessmentBasis.Fit)
            throw table.ErrorAt(
                MaxRates,
                "this kind of assessment has no harvest rate to vary. Write each procedure, with `from`."
            );
        IReadOnlyList<ConfigReader> rules = table.IsList(RuleList)
            ? table.Read(RuleList)
            : [table.Table(Rule)];
        if (rules.Count == 0)
            throw table.ErrorAt(Rule, "the list is empty.");
        var procedure = new ProcedureSettings(
            table.Name,
            assessment,
            [.. rules.Select(rule => RuleKeys.Read(rule, assessment, rates?[0]))],
            [.. table.Read(ChangeLimits).Select(LimitKeys.Read)]
        )
        {
            Unstated = stock.Missing,
            Group = table.ReadOptional(Group),
        };
        if (rates is not null && !procedure.HasMaxRate)
            throw table.ErrorAt(
                MaxRates,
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
}
