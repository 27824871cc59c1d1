using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Simulations;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>The top level of a config.</summary>
internal static class RootKeys
{
    public static readonly IntegerKey Format = new(
        "format",
        null,
        1,
        int.MaxValue,
        $"the version of this file's layout, which is {AssessmentLoader.Format}"
    );
    public static readonly WordKey Family = new(
        "family",
        Families.Usual.Name,
        [.. Families.All.Select(known => known.Name)],
        "the kind of stock model, which decides the keys of [model] and the tables of the data"
    );
    public static readonly TextKey Data = new(
        "data",
        null,
        "the data folder or workbook, relative to this file; --data replaces it"
    );
    public static readonly TextKey StockName = TextKey.Optional(
        "stock_name",
        "the title of its reports; without it, they have this file's name"
    );

    public static readonly TextKey Notice = TextKey.Optional(
        "notice",
        "what reports must say of these data; it is dropped when --data supplies other values"
    );
    public static readonly TextKey Caveat = TextKey.Optional(
        "caveat",
        "stands beside every table, whatever the data; its words before a colon are stamped on every figure"
    );
    public static readonly TextsKey Models = new(
        "models",
        null,
        "the members or cases to fit, in place of the whole ensemble; --models replaces it"
    )
    {
        IsOptional = true,
    };

    /// <summary>The keys that are the same in every family.</summary>
    public static IEnumerable<Key> Shared =>
        [
            .. Key.In(typeof(RootKeys)),
            DataPartKeys.Unused,
            DataPartKeys.Confirmed,
            VariantKeys.Members,
            VariantKeys.Cases,
            SamplerSection.Table,
            RetroSettings.Table,
            EnvelopeSettings.Table,
        ];

    /// <summary>The keys that a family adds to those.</summary>
    public static IEnumerable<Key> Of(IModelFamily family) =>
        [
            new TableKey(VariantKeys.Model.Name, family.KeysOfModel),
            .. family.OwnSections,
            .. SimulationKeys.SectionsOf(family.Loop),
        ];
}
