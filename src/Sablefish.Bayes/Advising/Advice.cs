using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Simulation.Production;
using Sablefish.Bayes.Simulation.Regional.DelayDifference;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Simulations;
using static System.FormattableString;

namespace Sablefish.Bayes.Advising;

/// <summary>The assessment of the real data failed. In a simulation the last limit would stand; here, that is for people to decide.</summary>
internal sealed class NoAdviceException(string message) : Exception(message);

/// <summary>Next year's catch limit from the real data alone, by the code that the closed loop tests.</summary>
/// <param name="Procedure">Its name.</param>
/// <param name="Year">The year of the limit.</param>
/// <param name="Tonnes">The limit, summed over regions.</param>
/// <param name="Steps">From the estimate to the limit: region, quantity, value, meaning.</param>
/// <param name="Priors">The limit under other priors of the production model.</param>
/// <param name="Biomass">The fitted model's whole biomass in each year, ending with the forecast.</param>
/// <param name="Warnings">What the reader must know of the data.</param>
internal sealed record Advice(
    string Procedure,
    int Year,
    double Tonnes,
    Table Steps,
    Table Priors,
    Table Biomass,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>False if it rests on a run that did not converge.</summary>
    public bool Converged { get; init; } = true;

    /// <summary>The overfishing limit and the catch of each year. Null unless the advice is from a run's draws.</summary>
    public Table? Forecast { get; init; }

    /// <summary>What may come of other catches. Null unless the advice is from a posterior.</summary>
    public Table? Decisions { get; init; }

    /// <summary>A table of steps, with no rows yet.</summary>
    public static Table StepsTable(string procedure, int year) =>
        new(Invariant($"Catch limit for {year} under {procedure}"), "region", "quantity", "value", "meaning");

    /// <summary>Throws unless a procedure can advise on these data, which hold any previous limits.</summary>
    public static void Require(SimulationConfig config, ProcedureSettings settings, ProcedureData data)
    {
        config.Check(settings, data);
        if (settings.Assessment.Basis == AssessmentBasis.Truth)
            throw new InputException(
                config.Source,
                null,
                $"{Spelling.Quote(settings.Name)} needs the true stock, which only a simulation has. It gives no advice."
            );
        if (settings.NeedsPreviousLimit && double.IsNaN(data.PreviousLimits[0]))
            throw new InputException(
                config.Source,
                null,
                Invariant(
                    $"{Spelling.Quote(settings.Name)} limits the change from the catch limit of {data.LastYear}, "
                ) + $"so it needs that limit. Give it with {PreviousTac.Usage(data)}."
            );
    }

    /// <summary>The advice of one of a config's own procedures.</summary>
    public static Advice Give(SimulationConfig config, ProcedureSettings settings, ProcedureData data)
    {
        Require(config, settings, data);
        (ComposedProcedure procedure, double[] limits) = Apply(settings, data);
        if (procedure.Fit.Status == FitStatus.Failed)
        {
            throw new NoAdviceException(
                $"the assessment of {Spelling.Quote(settings.Name)} did not converge on these data, "
                    + "so there is no advice. Check its priors and the data."
            );
        }

        var biomass = new Table("Estimated biomass", "year", "biomass_t");
        if (procedure.Assessment is ProductionAssessment { Model: var model })
            foreach ((int t, double value) in ((double[])[.. model.Biomass, model.Forecast]).Index())
                biomass.Add(data.FirstYear + t, value);
        if (procedure.Assessment is DelayDifferenceAssessment { Model: var areas })
            foreach ((int t, double value) in areas.TotalBiomass.Index())
                biomass.Add(data.FirstYear + t, value);
        return new(
            settings.Name,
            data.LastYear + 1,
            limits.Sum(),
            ListSteps(settings, procedure, data),
            VaryPriors(settings, data, limits.Sum()),
            biomass,
            [.. ListWarnings(settings, data)]
        );
    }

    /// <summary>A program shows only its limits.</summary>
    public static Advice OfProgram(string name, IProcedure program, ProcedureData data)
    {
        (int year, double[] limits) = (data.LastYear + 1, new double[data.Regions.Count]);
        program.SetLimits(data, limits);
        Table steps = StepsTable(name, year);
        foreach ((string region, double limit) in data.Regions.Zip(limits))
            steps.Add(region, "tac_t", limit, Invariant($"the program's catch limit for {year}"));
        return new(name, year, limits.Sum(), steps, new Table("Priors"), new Table("Estimated biomass"), []);
    }

    public static (ComposedProcedure Procedure, double[] Limits) Apply(
        ProcedureSettings settings,
        ProcedureData data
    )
    {
        var procedure = new ComposedProcedure(settings, data);
        double[] limits = new double[data.Regions.Count];
        procedure.SetLimits(data, limits);
        return (procedure, limits);
    }

    private static Table ListSteps(
        ProcedureSettings settings,
        ComposedProcedure procedure,
        ProcedureData data
    )
    {
        int year = data.LastYear + 1;
        Table table = StepsTable(settings.Name, year);
        foreach ((int region, Decision decision) in procedure.Decisions.Index())
        {
            void Add(string quantity, double value, string meaning) =>
                table.Add(data.Regions[region], quantity, value, meaning);

            ControlRule rule = settings.RuleOf(data, region);
            foreach (
                (string quantity, double value, string meaning) in RegionalSteps.Of(
                    settings.Assessment,
                    rule,
                    decision,
                    data,
                    region
                ) ?? RuleSteps(settings.Assessment, rule, decision, year)
            )
                Add(quantity, value, meaning);
            if (double.IsFinite(data.PreviousLimits[region]))
                Add("previous_tac_t", data.PreviousLimits[region], Invariant($"the limit of {year - 1}"));
            double limit = decision.RuleLimit;
            foreach ((int i, ChangeLimit stage) in settings.Limits.Index())
                Add(
                    Invariant($"stage{i + 1}_limit_t"),
                    limit = stage.Apply(limit, data, region),
                    $"with {stage.Describe()}"
                );
            Add("tac_t", limit, Invariant($"the catch limit for {year}"));
        }
        return table;
    }

    private static IEnumerable<(string, double, string)> RuleSteps(
        AssessmentSettings assessment,
        ControlRule rule,
        Decision decision,
        int year
    )
    {
        (StockEstimate estimate, double rate, double limit) = decision;
        (bool survey, bool atMedian) = (
            assessment.Basis == AssessmentBasis.Survey,
            assessment.Percentile == 0.5
        );
        bool ofBmsy = assessment is ProductionSettings { Status: ProductionStatus.Bmsy };
        if (!survey)
            yield return (
                "biomass_t",
                estimate.Biomass,
                Invariant($"the assessment's biomass at the start of {year}")
            );
        if (!atMedian)
            yield return ("biomass_se_t", estimate.Error, "its standard error");
        if (ofBmsy)
            yield return ("bmsy_t", estimate.Bmsy, "its biomass at MSY");
        yield return ("status", estimate.Status, assessment.StatusMeaning);
        if (rule is RampRule ramp)
        {
            (string suffix, double scale, string unit) = ofBmsy
                ? ("_t", estimate.Bmsy, " Bmsy")
                : ("", 1, "");
            yield return (
                "lower_control_point" + suffix,
                ramp.Lower * scale,
                Invariant($"no fishing below {ramp.Lower}{unit}")
            );
            yield return (
                "upper_control_point" + suffix,
                ramp.Upper * scale,
                Invariant($"the full rate above {ramp.Upper}{unit}")
            );
        }
        yield return survey
            ? ("multiplier", rule.MaxRate, "the full rate, in tonnes for each unit of the index")
            : ("max_rate", rule.MaxRate, "the full harvest rate");
        yield return ("target_rate", rate, "the rate at this status");
        string basis =
            survey ? "index"
            : atMedian ? "biomass"
            : Invariant($"{assessment.Percentile} quantile of the biomass");
        yield return ("rule_limit_t", limit, $"that rate times the {basis}");
    }

    private static Table VaryPriors(ProcedureSettings settings, ProcedureData data, double limit)
    {
        var table = new Table(
            "The limit under other priors of the production model",
            "change",
            "umsy_mean",
            "umsy_sd",
            "msy_mean_t",
            "msy_sd_t",
            "biomass_t",
            "rule_limit_t",
            "tac_t",
            "change_percent"
        );
        if (settings.Assessment is not ProductionSettings { Umsy: var umsy, Msy: var msy } own)
            return table;

        (string, ProductionSettings)[] changes =
        [
            ("none", own),
            ("Umsy mean - 2 sd", own with { Umsy = umsy with { Mean = umsy.Mean - 2 * umsy.Sd } }),
            ("Umsy mean + 2 sd", own with { Umsy = umsy with { Mean = umsy.Mean + 2 * umsy.Sd } }),
            ("Umsy sd x 4", own with { Umsy = umsy with { Sd = 4 * umsy.Sd } }),
            ("MSY mean - 2 sd", own with { Msy = msy with { Mean = msy.Mean - 2 * msy.Sd } }),
            ("MSY mean + 2 sd", own with { Msy = msy with { Mean = msy.Mean + 2 * msy.Sd } }),
            ("MSY sd x 4", own with { Msy = msy with { Sd = 4 * msy.Sd } }),
        ];
        foreach (
            (string change, ProductionSettings other) in changes.Where(each =>
                each.Item1 == "none"
                || (
                    each.Item2 != own
                    && each.Item2 is { Umsy.Mean: > 0 and < 1, Msy.Mean: > 0 and < double.PositiveInfinity }
                )
            )
        )
        {
            (ComposedProcedure procedure, double[] limits) = Apply(
                settings with
                {
                    Assessment = other,
                },
                data
            );
            double tac = procedure.Fit.Status == FitStatus.Failed ? double.NaN : limits[0];
            table.Add(
                change,
                other.Umsy.Mean,
                other.Umsy.Sd,
                other.Msy.Mean,
                other.Msy.Sd,
                procedure.Decisions[0].Estimate.Biomass,
                procedure.Decisions[0].RuleLimit,
                tac,
                limit > 0 ? 100 * (tac / limit - 1) : null
            );
        }
        return table;
    }

    private static IEnumerable<string> ListWarnings(ProcedureSettings settings, ProcedureData data)
    {
        IReadOnlyList<string> indices = settings.Assessment.IndicesUsed(data);
        if (indices.Count == 0)
            yield break;
        int newest =
            data.FirstYear
            + indices.Select(name => Array.FindLastIndex(data.Index(name).ToArray(), double.IsFinite)).Max();
        if (newest < data.LastYear)
            yield return Invariant(
                $"The newest index value is from {newest}, but the landings run to {data.LastYear}."
            );
    }
}
