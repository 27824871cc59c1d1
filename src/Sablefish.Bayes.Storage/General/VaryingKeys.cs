using Sablefish.Bayes.Models;
using Sablefish.Bayes.Storage.Config;
using static System.FormattableString;

namespace Sablefish.Bayes.Storage.General;

/// <summary>The further keys of a parameter that may change over the years: its blocks and its yearly deviations.</summary>
internal static class VaryingKeys
{
    public static readonly TableListKey Blocks = new(
        "blocks",
        Key.In(typeof(BlockKeys)),
        "new values, in rising order of year"
    );
    public static readonly ChoiceKey<BlockEffect> Effect = new(
        "block_effect",
        BlockEffect.Replace,
        "a block's parameter replaces the value, is ln of a factor or is added; a step is from the previous block"
    );
    public static readonly TableKey Deviations = new(
        "deviations",
        Key.In(typeof(DeviationKeys)),
        "yearly deviations"
    )
    {
        IsInline = true,
        IsOptional = true,
    };

    public static KeyGroup Form =>
        new(
            "Varying priors",
            Key.In(typeof(VaryingKeys)).Prepend(ParameterKeys.Form),
            "Such a parameter may also change over the years."
        );

    /// <summary>The key of such a parameter.</summary>
    public static PriorKey Of(string name, string meaning) =>
        ParameterKeys.Of(name, meaning) with
        {
            Form = Form,
        };

    /// <summary>A parameter that may have blocks and yearly deviations.</summary>
    /// <param name="owner">The table that holds its key.</param>
    /// <param name="key">Its key.</param>
    /// <param name="bare">Its name, and the widest range that it can have.</param>
    /// <param name="sharedBlocks">Those of the whole curve that it belongs to.</param>
    public static VaryingParameter Varying(
        this ConfigReader owner,
        PriorKey key,
        Parameter bare,
        IReadOnlyList<ConfigReader>? sharedBlocks = null
    )
    {
        Parameter usual = owner.Parameter(key, bare);
        ConfigReader table = owner.Table(key);
        if (table.Has(Blocks) && sharedBlocks is [_, ..])
            throw table.Error(
                Blocks.Name,
                "the whole curve has blocks. Give them in one place or the other."
            );

        IReadOnlyList<ConfigReader> tables = table.Has(Blocks) ? table.Read(Blocks) : sharedBlocks ?? [];
        BlockEffect effect = table.Has(Effect) ? table.Read(Effect) : BlockEffect.Replace;
        List<ParameterBlock> blocks = [];
        foreach (ConfigReader block in tables)
        {
            int from = block.Read(BlockKeys.From);
            if (blocks is [.., var previous] && from <= (previous.To ?? previous.From))
                throw block.Error(
                    BlockKeys.From.Name,
                    "list the blocks in rising order of year, each year once."
                );

            // An effect is no value of the parameter, so it cannot have the parameter's prior.
            Parameter value =
                effect != BlockEffect.Replace
                    ? block.Parameter(key with { Default = null }, bare with { Range = ParameterRange.Any })
                : block.Has(key) ? block.Parameter(key, bare)
                : usual;
            string meaning = effect == BlockEffect.Replace ? bare.Meaning : $"change in {bare.Name}";
            blocks.Add(
                new(
                    from,
                    value with
                    {
                        Name = Invariant($"{bare.Name}_{from}"),
                        Meaning = Invariant($"{meaning}, from {from}"),
                    }
                )
                {
                    To = block.Has(BlockKeys.To) ? block.Read(BlockKeys.To with { Min = from }) : null,
                }
            );
        }
        return new(usual)
        {
            Blocks = blocks,
            BlockEffect = effect,
            Deviations = table.Has(Deviations) ? ReadDeviations(table.Table(Deviations), bare) : null,
        };
    }

    private static YearlyDeviations ReadDeviations(ConfigReader table, Parameter of)
    {
        int? first = table.Read(DeviationKeys.FirstYear);
        int? last = table.Read(DeviationKeys.LastYear);
        if (last < first)
            throw table.Error(DeviationKeys.LastYear.Name, "it is before first_year.");

        if (double.IsFinite(of.Range.Upper))
            throw table.Error(
                null,
                $"they could take {of.Name} beyond the values that it can have. Give it blocks."
            );

        // A positive parameter is multiplied by default, so that it stays positive.
        bool areFactors =
            table.Read(DeviationKeys.Effect with { Default = of.Range.Lower >= 0 ? "factor" : "add" })
            == "factor";
        double sd = table.Read(
            areFactors ? DeviationKeys.Sd with { Range = GeneralKeys.LogSds } : DeviationKeys.Sd
        );
        Parameter known = Models.Parameter.Known(
            $"{of.Name}_dev_sd",
            $"sd of the deviations of {of.Name}",
            ParameterRange.Positive,
            sd
        );
        return new(first, last, known, areFactors) { IsWalk = table.Read(DeviationKeys.Walk) };
    }

    private static class BlockKeys
    {
        public static readonly IntegerKey From = IntegerKey.Year("from", "the first year of a new value");
        public static readonly IntegerKey To = IntegerKey.Year(
            "to",
            "its last year, after which the usual value returns; else it holds until the next block"
        ) with
        {
            IsOptional = true,
        };
        public static readonly PriorKey Own = ParameterKeys.Of(
            Key.AnyName,
            "under the parameter's key, a prior in place of its usual one"
        ) with
        {
            IsOptional = true,
        };
    }

    private static class DeviationKeys
    {
        public static readonly NumberKey Sd = new("sd", null, Interval.Positive, "of the effects");
        public static readonly WordKey Effect = new(
            "effect",
            null,
            ["factor", "add"],
            "whether exp(effect) multiplies the value, or the effect is added"
        )
        {
            IsOptional = true,
            DefaultNote = "`\"factor\"` for a positive parameter",
        };
        public static readonly FlagKey Walk = new(
            "walk",
            false,
            "each year's effect is the sum of the deviations so far"
        );
        public static readonly IntegerOrKey FirstYear = IntegerOrKey.YearOrAuto(
            "first_year",
            "the first that has a deviation; auto is the model's first"
        );
        public static readonly IntegerOrKey LastYear = IntegerOrKey.YearOrAuto(
            "last_year",
            "the last that has one; auto is the model's last"
        );
    }
}
