using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.General;

/// <summary>What a fleet's index measures, and how it is fitted.</summary>
internal static class IndexKeys
{
    public static readonly ChoiceKey<IndexOf> IndexIn = new(
        "index_in",
        IndexOf.Biomass,
        "what its index is proportional to"
    );
    public static readonly PriorKey Q = VaryingKeys.Of(
        "q",
        "catchability: the index for one kt, or one million fish"
    ) with
    {
        IsOptional = true,
        DefaultNote = "floated",
    };
    public static readonly FlagKey BiasCorrected = new(
        "q_bias_corrected",
        false,
        "add half the mean variance to a floated ln q"
    );
    public static readonly TableKey FloatedLogQ = new(
        "floated_log_q",
        Key.In(typeof(OfFloated)),
        "a normal prior on a floated ln q"
    )
    {
        IsInline = true,
        IsOptional = true,
    };
    public static readonly NumberKey Scale = new(
        "index_scale",
        1,
        Interval.Positive,
        "multiplies what it sees before q does; 1000 gives q for a tonne"
    );
    public static readonly NumberKey Offset = new(
        "index_offset",
        0,
        Interval.NonNegative,
        "then added to that, so that 0 has a logarithm"
    );
    public static readonly WordKey Errors = new(
        "index_errors",
        "lognormal",
        ["lognormal", "lognormal_mean", "normal"],
        "the model gives the median of log-normal values, or their mean, or the mean of normal ones"
    );
    public static readonly NumberKey Df = DfOf("index");
    public static readonly PriorKey ExtraSd = ParameterKeys.Of(
        "extra_sd",
        "sd of ln index that is added to those of the data"
    ) with
    {
        IsOptional = true,
    };
    public static readonly WordKey ExtraSdAdds = new(
        "extra_sd_adds",
        "in_quadrature",
        ["in_quadrature", "directly"],
        "whether the variances add, or the sds"
    );
    public static readonly NumberKey Weight = new(
        "index_weight",
        1,
        Interval.NonNegative,
        "multiplies the likelihood of its index"
    );

    /// <summary>The key that makes the errors of some data Student's.</summary>
    public static NumberKey DfOf(string source) =>
        new(
            $"{source}_df",
            null,
            new(1, 1e6),
            "makes those errors Student's t, with these degrees of freedom"
        )
        {
            IsOptional = true,
        };

    public static IndexSettings Read(ConfigReader fleet, bool isFishery)
    {
        IndexOf of = fleet.Read(IndexIn);
        string errors = fleet.Read(Errors);
        bool isNormal = errors == "normal";
        if (of == IndexOf.F && !isFishery)
            throw fleet.ErrorAt(IndexIn, "only a fishery has an F.");
        if (of == IndexOf.LogYearClass && !isNormal)
            throw fleet.ErrorAt(
                IndexIn,
                "a deviation may be negative, so it needs index_errors = \"normal\"."
            );
        if (isNormal && !fleet.Has(Q))
            throw fleet.ErrorAt(
                Errors,
                "q cannot float under normal errors. Give it a prior or a fixed value."
            );

        VaryingParameter? q = fleet.Has(Q)
            ? fleet.Varying(
                Q,
                GeneralFleetKeys.Bare(fleet, Q, isNormal ? ParameterRange.Any : ParameterRange.Positive)
            )
            : null;
        fleet.ExcuseInherited([BiasCorrected.Name, FloatedLogQ.Name, Offset.Name]);
        return new(
            of,
            q,
            CatchKeys.UnlessZero(fleet, ExtraSd),
            fleet.Read(ExtraSdAdds) == "directly",
            fleet.Read(Weight)
        )
        {
            Errors = new(OfLogarithms: !isNormal, fleet.Has(Df) ? fleet.Read(Df) : null)
            {
                IsOfMean = errors == "lognormal_mean",
            },
            Scale = fleet.Has(Scale) ? fleet.Read(Scale) : 1,
            Offset = !isNormal && fleet.Has(Offset) ? fleet.Read(Offset) : 0,
            IsBiasCorrected = q is null && fleet.Has(BiasCorrected) && fleet.Read(BiasCorrected),
            FloatedLogQ =
                q is null && fleet.Has(FloatedLogQ)
                    ? new(
                        fleet.Table(FloatedLogQ).Read(OfFloated.Mean),
                        fleet.Table(FloatedLogQ).Read(OfFloated.Sd)
                    )
                    : null,
        };
    }

    private static class OfFloated
    {
        public static readonly NumberKey Mean = new("mean", null, Interval.Any, "of ln q");
        public static readonly NumberKey Sd = new("sd", null, Interval.Positive, "of ln q");
    }
}
