using System.Text.RegularExpressions;
using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Storage.Posterior;

/// <summary>Finds the columns in which other samplers describe their own work, and gives them Stan's names, which are ours.</summary>
internal static partial class SamplerColumns
{
    public const string Divergent = "divergent__",
        StepSize = "stepsize__",
        LogDensity = "lp__",
        Warmup = "warmup__";

    // Those of Stan, PyMC and NumPyro, Turing, BlackJAX, TensorFlow Probability, and ADMB.
    private static readonly string[] DivergenceNames =
    [
        Divergent,
        "n_divergent__",
        "divergent",
        "diverging",
        "numerical_error",
        "is_divergent",
        "has_divergence",
        "divergence",
    ];

    private static readonly string[] WarmupNames =
    [
        Warmup,
        "tune",
        "tuning",
        "warmup",
        "is_warmup",
        "burnin",
    ];

    private static readonly Dictionary<string, string> Equivalents = new()
    {
        ["lp"] = LogDensity,
        ["step_size"] = StepSize,
        ["tree_depth"] = "treedepth__",
        ["energy"] = "energy__",
        ["hamiltonian_energy"] = "energy__",
    };

    private static readonly string[] OtherStatistics =
    [
        "accept_prob",
        "acceptance_rate",
        "divergences",
        "energy_error",
        "hamiltonian_energy_error",
        "index_in_trajectory",
        "is_accept",
        "largest_eigval",
        "max_energy_error",
        "max_hamiltonian_energy_error",
        "mean_accept_prob",
        "n_steps",
        "nom_step_size",
        "num_steps",
        "perf_counter_diff",
        "perf_counter_start",
        "process_time_diff",
        "reached_max_treedepth",
        "smallest_eigval",
        "step_size_bar",
    ];

    /// <summary>PyMC's <c>sigma_log__</c> ends like a sampler's column, and is a parameter.</summary>
    public static bool IsVariable(string name) =>
        !Verdict.IsSamplerColumn(name) || Transformed().IsMatch(name);

    /// <param name="table">Another program's draws.</param>
    /// <param name="divergenceColumn">A further column of divergences, which the user named.</param>
    public static DrawTable Respell(DrawTable table, string? divergenceColumn)
    {
        RefuseWhatIsNoChain(table);
        if (divergenceColumn is not null && table.Find(divergenceColumn) is null)
            throw table.Error(
                $"there is no column of numbers named {Spelling.Quote(divergenceColumn)}, which --divergences names."
            );
        if (table.Labels.FirstOrDefault(name => IsAmong(DivergenceNames, name)) is { } words)
            throw table.Error($"column '{words}' must mark divergences by true and false, or by 1 and 0.");

        // A model may have a variable of one of these plain names. It is then not a column of 0 and 1, or Stan wrote the file.
        bool IsFlag(DrawColumn column, string[] names) =>
            IsAmong(names, column.Name)
            && (
                Verdict.IsSamplerColumn(column.Name)
                || (!table.IsStan && column.Values.All(value => value is 0 or 1 or double.NaN))
            );
        DrawColumn[] divergences =
        [
            .. table.Columns.Where(column =>
                column.Name == divergenceColumn || IsFlag(column, DivergenceNames)
            ),
        ];
        DrawColumn[] warmup = [.. table.Columns.Where(column => IsFlag(column, WarmupNames))];

        // A variable may be called energy too, unless the sampler's own columns have plain names here.
        bool hasPlainNames = divergences.Any(column =>
            !Verdict.IsSamplerColumn(column.Name) && column.Name != divergenceColumn
        );
        List<DrawColumn> columns = [.. AnyOf(table, divergences, Divergent), .. AnyOf(table, warmup, Warmup)];
        List<string> setAside = [];
        foreach (DrawColumn column in table.Columns.Except(divergences).Except(warmup))
        {
            string name = WithoutGroup(column.Name);
            bool isGrouped = name != column.Name;
            if ((hasPlainNames || isGrouped) && Equivalents.TryGetValue(name, out string? ours))
                columns.Add(column with { Name = ours });
            else if (isGrouped || (hasPlainNames && OtherStatistics.Contains(name)))
                setAside.Add(column.Name);
            else
                columns.Add(column);
        }

        string[] warnings =
            setAside.Count == 0
                ? []
                :
                [
                    $"{table.Path}: these are taken to describe the sampler, not the model: {string.Join(", ", setAside)}.",
                ];
        return table with { Columns = columns, Warnings = [.. table.Warnings, .. warnings] };
    }

    private static void RefuseWhatIsNoChain(DrawTable table)
    {
        if (table.Find(".log_weight") is not null)
            throw table.Error(
                "these draws are weighted (.log_weight), and have no R-hat. Diagnose each model's own draws."
            );
        if (
            table
                .Columns.FirstOrDefault(column => column.Name is "log_g__" or "log_q__" or "lp_approx__")
                .Name is
            { } mark
        )
            throw table.Error(
                $"its column {mark} shows that these draws are from an approximation, not from Markov chains. R-hat says nothing of them."
            );
        if (table.Labels.FirstOrDefault(NameOfVariable().IsMatch) is { } names)
            throw table.Error(
                $"column '{names}' names the variables row by row. Give each variable a column of its own."
            );
    }

    /// <summary>One column that is 1 wherever any of the flags is set, or none if there are no flags.</summary>
    private static DrawColumn[] AnyOf(DrawTable table, DrawColumn[] flags, string name)
    {
        double[] any = new double[table.Rows];
        foreach (DrawColumn flag in flags)
        {
            for (int row = 0; row < any.Length; row++)
            {
                if (!double.IsInteger(flag.Values[row]) || flag.Values[row] < 0)
                    throw new InputException(
                        table.Path,
                        table.Lines?[row],
                        $"column '{flag.Name}' must be true or false, or 1 or 0, in every row."
                    );
                if (flag.Values[row] > 0)
                    any[row] = 1;
            }
        }
        return flags.Length == 0 ? [] : [new(name, any)];
    }

    private static bool IsAmong(string[] names, string name) =>
        names.Contains(WithoutGroup(name), StringComparer.OrdinalIgnoreCase);

    /// <summary>ArviZ writes <c>('sample_stats', 'diverging')</c>, and a flattened table <c>sample_stats.diverging</c>.</summary>
    private static string WithoutGroup(string name) =>
        Grouped().Match(name) is { Success: true } match ? match.Groups[1].Value : name;

    [GeneratedRegex(@"^\(?'?sample_stats(?:', '|[._/])(\w+)")]
    private static partial Regex Grouped();

    [GeneratedRegex("_(log|logodds|interval|lowerbound|upperbound|log_exp_m1|circular)__$")]
    private static partial Regex Transformed();

    [GeneratedRegex(
        @"^\.?(variable|parameter|param|term)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NameOfVariable();
}
