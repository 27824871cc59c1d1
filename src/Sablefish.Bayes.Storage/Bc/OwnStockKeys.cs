using Sablefish.Bayes.Models;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Bc;

/// <summary>The keys that describe a stock and that its data cannot supply. All that are missing are asked for in one message.</summary>
internal static class OwnStockKeys
{
    private static readonly (string Key, string Meaning)[] Growth =
    [
        ("Linf", "asymptotic length, cm"),
        ("K", "growth rate, per year"),
        ("L1", "length at age 1, cm"),
        ("cv", "CV of length at age"),
        ("c1", "weight in kg is c1 L^c2"),
        ("c2", "the power of length in weight"),
    ];

    public static void Demand(ConfigReader model, DataFolder folder)
    {
        string[] missing = [.. OfStock(model, folder), .. OfSexes(model.Table("sexes")), .. OfFleets(model)];
        if (missing.Length > 0)
            throw Ask(model, missing, "BC Sablefish", StockIdentity.Sablefish);
    }

    public static InputException Ask(
        ConfigReader model,
        IEnumerable<string> missing,
        string whose,
        string stock
    ) =>
        model.Error(
            null,
            $"this stock needs its own values of:\n{string.Concat(missing.Select(line => $"  {line}\n"))}"
                + $"If it is {whose}, write {StockIdentity.Key} = \"{stock}\" under [model], and they take its values."
        );

    private static List<string> OfStock(ConfigReader model, DataFolder folder)
    {
        List<string> missing =
        [
            .. Missing(model, "", "ages", "the plus group"),
            .. Missing(model, "", "a50", "age at 50% maturity"),
            .. Missing(model, "", "a95", "age at 95% maturity"),
            .. Missing(model, "", "sigma_R", "sd of ln recruitment"),
        ];
        if (!model.Keys.Contains("size_limit") && CatchGlance.At(folder).HasReleases)
            missing.AddRange(
                Missing(model, "", "size_limit", "the length under which fish are released, cm")
            );
        if (
            model.Table("length_bins").Keys.Count < 3
            && folder.Read("lengths", new("year") { IgnoreOthers = true }) is not null
        )
        {
            ConfigReader bins = model.Table("length_bins");
            missing.AddRange(
                Missing(bins, "length_bins.", "first_midpoint", "of the first bin of the length data, cm")
            );
            missing.AddRange(Missing(bins, "length_bins.", "width", "of each bin, cm"));
            missing.AddRange(Missing(bins, "length_bins.", "count", "the number of bins"));
        }

        ConfigReader priors = model.Table("priors");
        missing.AddRange(Missing(priors, "priors.", "B0", "a prior on unfished spawning biomass, kt"));
        missing.AddRange(Missing(priors, "priors.", "h", "a prior on steepness"));
        if (!(priors.Keys.Contains("M_m") && priors.Keys.Contains("M_f")))
            missing.AddRange(Missing(priors, "priors.", "M", "a prior on natural mortality, per year"));
        return missing;
    }

    private static IEnumerable<string> OfSexes(ConfigReader sexes)
    {
        if (sexes.Keys.Count == 0)
            return
            [
                $"sexes.both, or sexes.male and sexes.female: growth, as {string.Join(", ", Growth.Select(each => each.Key))}",
            ];

        string[] names = sexes.Keys.Contains("both") ? ["both"] : ["male", "female"];
        return names.SelectMany(sex =>
            Growth.SelectMany(each => Missing(sexes.Table(sex), $"sexes.{sex}.", each.Key, each.Meaning))
        );
    }

    private static List<string> OfFleets(ConfigReader model)
    {
        if (model.Table("fleets").Keys.Count == 0)
            return ["fleets.NAME, for each fishery and survey: its kind, selectivity, alpha and beta"];

        bool releases = model.Keys.Contains("size_limit") && BcKeys.ReadSizeLimit(model, 0) > 0;
        List<string> missing = [];
        foreach (ConfigReader fleet in model.NamedTables("fleets"))
        {
            string path = $"fleets.{TomlWriting.Key(fleet.Name)}.";
            missing.AddRange(Missing(fleet, path, "kind", "\"fishery\" or \"survey\""));
            missing.AddRange(Missing(fleet, path, "selectivity", "the shape of its selectivity at length"));
            // Until a shape is named, those that have alpha and beta are the likeliest.
            SelectivityShape shape = fleet.Keys.Contains("selectivity")
                ? fleet.Shape(null)
                : LogisticRise.Shape;
            foreach (Slot slot in shape.Slots.Where(slot => slot.Default is null))
                missing.AddRange(Missing(fleet, path, slot.Key, "a prior on this parameter of that shape"));
            if (
                releases
                && fleet.Keys.Contains("kind")
                && FleetKeys.ReadKind(fleet, null) == Models.Bc.FleetKind.Fishery
            )
                missing.AddRange(
                    Missing(fleet, path, "d", "multiplies F on released fish: 0 if all live, 1 if all die")
                );
        }
        return missing;
    }

    public static IEnumerable<string> Missing(ConfigReader table, string path, string key, string meaning)
    {
        if (table.Keys.Contains(key))
            yield break;
        string? slip = table.Keys.FirstOrDefault(written =>
            TableSchema.Plain(written) == TableSchema.Plain(key)
        );
        yield return $"{path}{key}: {meaning}{(slip is null ? "" : $" (is {Spelling.Quote(slip)} meant for it?)")}";
    }
}
