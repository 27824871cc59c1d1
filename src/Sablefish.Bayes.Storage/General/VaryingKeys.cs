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

        List<(int From, Parameter Value)> blocks = [];
        foreach (ConfigReader block in table.Has(Blocks) ? table.Read(Blocks) : sharedBlocks ?? [])
        {
            int from = block.Read(BlockKeys.From);
            if (blocks is [.., var previous] && from <= previous.From)
                throw block.Error(
                    BlockKeys.From.Name,
                    "list the blocks in rising order of year, each year once."
                );
            Parameter value = block.Has(key) ? block.Parameter(key, bare) : usual;
            blocks.Add(
                (
                    from,
                    value with
                    {
                        Name = Invariant($"{bare.Name}_{from}"),
                        Meaning = Invariant($"{bare.Meaning}, from {from}"),
                    }
                )
            );
        }
        return new(usual)
        {
            Blocks = blocks,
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

        // A positive parameter is multiplied, so that it stays positive.
        bool areFactors = of.Range.Lower >= 0;
        double sd = table.Read(
            areFactors ? DeviationKeys.Sd with { Range = GeneralKeys.LogSds } : DeviationKeys.Sd
        );
        Parameter known = Models.Parameter.Known(
            $"{of.Name}_dev_sd",
            $"sd of the deviations of {of.Name}",
            ParameterRange.Positive,
            sd
        );
        return new(first, last, known, areFactors);
    }

    private static class BlockKeys
    {
        public static readonly IntegerKey From = IntegerKey.Year("from", "the first year of a new value");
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
        public static readonly NumberKey Sd = new(
            "sd",
            null,
            Interval.Positive,
            "of the logarithm of a positive parameter, and of any other itself"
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
