using MathNet.Numerics.Distributions;
using Sablefish.Bayes.Storage.Importers;
using static System.FormattableString;

namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>How one of our parameters follows from Stock Synthesis's number x.</summary>
/// <param name="IsLog">Whether ours is exp(x + shift), and not sign times x.</param>
/// <param name="Least">The least that sign times x plus shift can be here.</param>
/// <param name="Most">And the most.</param>
internal sealed record ParameterForm(bool IsLog, double Least, double Most)
{
    public static ParameterForm Any { get; } = new(false, -Limits.Value, Limits.Value);

    public static ParameterForm Positive { get; } = Any with { Least = 0 };

    /// <summary>A config holds no exponential beyond these.</summary>
    public static ParameterForm Logarithm { get; } = new(true, -34, 34);

    public double Shift { get; init; }

    public double Sign { get; init; } = 1;

    public double OnScale(double x) => Sign * x + Shift;

    public double Natural(double x) => IsLog ? Math.Exp(OnScale(x)) : OnScale(x);
}

/// <summary>Writes each parameter as a table of the config, and keeps its estimate under our name for it.</summary>
internal sealed class PriorMapping(Ss3Import import)
{
    private const double SoftBounds = 0.001;

    // Stock Synthesis's beta priors add this to the distance from each bound.
    private const double Slack = 0.0001;

    private readonly HashSet<Ss3Parameter> written = [];
    private readonly List<Ss3Parameter> floated = [];

    /// <summary>Natural values, by our names.</summary>
    public Dictionary<string, double> Estimates { get; } = [];

    /// <summary>The value of a parameter that our model holds as a plain number.</summary>
    /// <param name="parameter">It is refused unless it is fixed and constant.</param>
    /// <param name="what">For the refusal.</param>
    public double Known(Ss3Parameter parameter, string what)
    {
        import.RefuseIf(!parameter.IsConstant, parameter.Place, $"estimated or time-varying {what}");
        written.Add(parameter);
        return parameter.Value;
    }

    /// <summary>A parameter that is the same in every year.</summary>
    /// <param name="parameter">It is refused if it varies.</param>
    /// <param name="name">Ours, as in the draws.</param>
    /// <param name="form">How ours follows from it.</param>
    /// <param name="what">For the refusal.</param>
    public ConfigDraft Steady(Ss3Parameter parameter, string name, ParameterForm form, string what)
    {
        import.RefuseIf(parameter.Varies, parameter.Place, $"time-varying {what}");
        return Table(parameter, name, form);
    }

    /// <summary>A parameter with its blocks and deviations.</summary>
    /// <param name="parameter">Of selectivity or catchability.</param>
    /// <param name="key">In the config.</param>
    /// <param name="name">Ours, as in the draws.</param>
    /// <param name="form">How ours follows from it.</param>
    public ConfigDraft Varying(Ss3Parameter parameter, string key, string name, ParameterForm form)
    {
        Ss3Option bounds = import.Control.KeepsWithinBounds;
        import.RefuseIf(
            parameter.Varies && bounds.Code == 2,
            bounds.Place,
            "time-varying parameters that a logistic map keeps within bounds"
        );
        ConfigDraft table = Table(parameter, name, form);
        WriteDeviations(table, parameter, name, form);
        WriteBlocks(table, parameter, key, name, form);
        return table;
    }

    /// <summary>A floated catchability counts as fixed, but its prior follows its value. Null if it has none that counts.</summary>
    public ConfigDraft? OfFloated(Ss3Parameter logQ)
    {
        if (logQ.PriorType == 0 || !import.Model.Starter.CountsFixedPriors)
            return null;
        bool isPlain = logQ.PriorType == 6 && import.Weight(Ss3Term.Priors) is null;
        import.RefuseIf(
            !isPlain,
            logQ.Place,
            "a prior on a floated catchability that is not normal, or has a lambda"
        );
        floated.Add(logQ);
        return ConfigDraft.Inline(("mean", logQ.PriorMean), ("sd", logQ.PriorSd));
    }

    /// <summary>
    /// What the priors of all other parameters add to the objective. Those are the fixed ones, and any that is estimated but acts
    /// on nothing.
    /// </summary>
    public double OfTheRest()
    {
        double weight = import.Control.Weighting.Lambda(Ss3Term.Priors).Value;
        double sum = 0;
        foreach (Ss3Parameter parameter in import.Control.Parameters.Except(floated))
        {
            bool isIdle = parameter.IsEstimated && !written.Contains(parameter);
            if (isIdle)
                import.Note(
                    parameter.Place,
                    "this parameter is estimated, but acts on nothing in the model's years. It is left out."
                );
            if (!isIdle && (parameter.IsEstimated || !import.Model.Starter.CountsFixedPriors))
                continue;

            double value = isIdle ? parameter.Estimate ?? parameter.Value : parameter.Value;
            sum +=
                weight * Penalty(parameter, value)
                + (parameter.HasSoftBounds ? SymmetricBeta(parameter, value, SoftBounds) : 0);
            if (!(Math.Abs(sum) < Limits.Value))
                throw parameter.Place.Error("this parameter's prior is not defined at its value.");
        }
        return sum;
    }

    private static double SymmetricBeta(Ss3Parameter parameter, double x, double weight)
    {
        double width = parameter.Upper - parameter.Lower;
        double above = x - parameter.Lower;
        return weight
            * (Math.Log(width / 4) - Math.Log(above + Slack) - Math.Log(1 - (above - Slack) / width));
    }

    private static double Beta(Ss3Parameter parameter, double x)
    {
        double below = parameter.PriorMean - parameter.Lower;
        double above = parameter.Upper - parameter.PriorMean;
        double share = below / (below + above);
        double concentration = below * above / Math.Pow(parameter.PriorSd, 2) - 1;
        return (1 - concentration * share) * Math.Log((Slack + x - parameter.Lower) / (Slack + below))
            + (1 - concentration * (1 - share)) * Math.Log((Slack + parameter.Upper - x) / (Slack + above));
    }

    private static double Penalty(Ss3Parameter parameter, double x)
    {
        double mean = parameter.PriorMean;
        double sd = parameter.PriorSd;
        double Normal(double value) => Math.Pow((value - mean) / sd, 2) / 2;
        return parameter.PriorType switch
        {
            0 => 0,
            1 => SymmetricBeta(parameter, x, sd),
            2 => Beta(parameter, x),
            3 => Normal(Math.Log(x)),
            4 => Normal(Math.Log(x) + sd * sd / 2),
            5 => mean > 0 && sd > 0 ? -Gamma.PDFLn(Math.Pow(mean / sd, 2), mean / (sd * sd), x) : double.NaN,
            _ => Normal(x),
        };
    }

    private ConfigDraft Table(Ss3Parameter parameter, string name, ParameterForm form)
    {
        written.Add(parameter);
        if (!parameter.IsEstimated)
            return ConfigDraft.Inline(("kind", "fixed"), ("value", form.Natural(parameter.Value)));
        if (parameter.Upper <= parameter.Lower)
            throw parameter.Place.Error(
                "this parameter is estimated, so its upper bound must be above its lower one."
            );
        if (parameter.Estimate is { } estimate)
            Estimates[name] = form.Natural(estimate);

        (double lower, double upper) = Bounds(parameter, form);
        double margin = (upper - lower) / 1000;
        double start = form.OnScale(parameter.Value);
        return Distribution(parameter, form)
            .Set("scale", form.IsLog ? "log" : null)
            .Set("lower", lower)
            .Set("upper", upper)
            .Set(
                "start",
                start > lower && start < upper
                    ? start
                    : Ss3Import.Tidy(Math.Clamp(start, lower + margin, upper - margin))
            )
            .Set("soft_bounds", parameter.HasSoftBounds ? SoftBounds : null);
    }

    private ConfigDraft Distribution(Ss3Parameter parameter, ParameterForm form)
    {
        double mean = form.OnScale(parameter.PriorMean);
        double sd = parameter.PriorSd;
        if (parameter.PriorType > 0 && sd <= 0)
            throw parameter.Place.Error("this parameter has a prior, so the prior's sd must be above 0.");
        bool isOfPositive = parameter.PriorType is 3 or 4 or 5;
        import.RefuseIf(
            isOfPositive && (form.IsLog || form.Sign < 0),
            parameter.Place,
            "a log-normal or gamma prior on a logarithm or a negative slope"
        );
        return parameter.PriorType switch
        {
            0 => ConfigDraft.Inline(("kind", "uniform")),
            1 => ConfigDraft.Inline(("kind", "symmetric_beta"), ("weight", sd)),
            2 => ConfigDraft.Inline(("kind", "scaled_beta"), ("mean", mean), ("sd", sd)),
            3 => ConfigDraft.Inline(("kind", "lognormal_by_mode"), ("mode", Math.Exp(mean)), ("sd", sd)),
            4 => ConfigDraft.Inline(
                ("kind", "lognormal_by_mode"),
                ("mode", Math.Exp(mean - sd * sd / 2)),
                ("sd", sd)
            ),
            5 => ConfigDraft.Inline(("kind", "gamma"), ("mean", mean), ("sd", sd)),
            _ => ConfigDraft.Inline(("kind", "normal"), ("mean", mean), ("sd", sd)),
        };
    }

    /// <summary>Bounds that allow what a parameter cannot be, such as a negative rate, are drawn in if its density stays as it was.</summary>
    private (double Lower, double Upper) Bounds(Ss3Parameter parameter, ParameterForm form)
    {
        double[] ends = [form.OnScale(parameter.Lower), form.OnScale(parameter.Upper)];
        double lower = Math.Max(ends.Min(), form.Least);
        double upper = Math.Min(ends.Max(), form.Most);
        if (lower == ends.Min() && upper == ends.Max())
            return (lower, upper);

        double value = form.OnScale(parameter.Estimate ?? parameter.Value);
        if (
            lower >= upper
            || value < lower
            || value > upper
            || parameter.PriorType is 1 or 2
            || parameter.HasSoftBounds
        )
        {
            import.RefuseIf(
                true,
                parameter.Place,
                Invariant(
                    $"bounds from {parameter.Lower} to {parameter.Upper}, which allow values that this parameter cannot have"
                )
            );
            return (ends.Min(), ends.Max());
        }
        import.Note(
            parameter.Place,
            Invariant(
                $"the bounds are drawn in to {lower:G6} and {upper:G6}, since this parameter cannot be beyond them here."
            )
        );
        return (lower, upper);
    }

    private void WriteBlocks(
        ConfigDraft table,
        Ss3Parameter parameter,
        string key,
        string name,
        ParameterForm form
    )
    {
        Ss3Data data = import.Data;
        IEnumerable<Ss3Block> inModel = parameter.Blocks.Where(block =>
            block.Years.Last >= data.FirstYear && block.Years.First <= data.LastYear
        );
        Ss3Block[] blocks = [.. inModel.OrderBy(block => block.Years.First)];
        bool areSteps = parameter.BlockFunction == 3;
        import.RefuseIf(
            blocks.Zip(blocks.Skip(1)).Any(pair => pair.Second.Years.First <= pair.First.Years.Last)
                || (areSteps && !blocks.SequenceEqual(parameter.Blocks.Take(blocks.Length))),
            parameter.Place,
            "blocks that overlap, or steps that are out of order"
        );
        if (blocks.Length == 0)
            return;

        import.RefuseIf(
            form.IsLog && parameter.BlockFunction == 0,
            parameter.Place,
            "blocks that multiply a logarithm"
        );
        string? effect = parameter.BlockFunction switch
        {
            0 => "factor",
            1 => form.IsLog ? "factor" : "add",
            2 => null,
            _ => form.IsLog ? "factor_step" : "step",
        };
        ConfigDraft Of(Ss3Block block, int place)
        {
            int from = Math.Max(block.Years.First, data.FirstYear);
            int to = block.Years.Last;
            bool isFollowed =
                to >= data.LastYear || (place + 1 < blocks.Length && blocks[place + 1].Years.First == to + 1);
            ConfigDraft own = Table(
                block.Parameter,
                Invariant($"{name}_{from}"),
                effect is null ? form : ParameterForm.Any
            );
            return ConfigDraft.Inline(("from", from), ("to", isFollowed ? null : to), (key, own));
        }
        table.Set("block_effect", effect).Set("blocks", blocks.Select(Of).ToArray());
    }

    private void WriteDeviations(ConfigDraft table, Ss3Parameter parameter, string name, ParameterForm form)
    {
        if (parameter.Deviations is not { } deviations || deviations.Years.First > import.Data.LastYear)
            return;
        if (!deviations.AreEstimated)
        {
            bool areRead =
                import.Model.Starter.StartsFromEstimates.Code == 1
                && deviations.Estimates.Any(value => value != 0);
            import.RefuseIf(areRead, parameter.Place, "deviations that are fixed at values other than 0");
            return;
        }

        import.RefuseIf(
            form.IsLog && deviations.Link == 1,
            parameter.Place,
            "deviations that multiply a logarithm"
        );
        foreach ((int i, double estimate) in deviations.Estimates.Index())
            Estimates[Invariant($"{name}_dev_{deviations.Years.First + i}")] = estimate;

        // Without a last year, the deviations go on when a year of data is added.
        table.Set(
            "deviations",
            ConfigDraft.Inline(
                ("sd", Known(deviations.Sd, "sd of deviations")),
                ("first_year", deviations.Years.First),
                ("last_year", deviations.Years.Last < import.Data.LastYear ? deviations.Years.Last : null),
                ("effect", form.IsLog || deviations.Link == 1 ? "factor" : "add"),
                ("walk", deviations.Link == 3 ? true : null)
            )
        );
    }
}
