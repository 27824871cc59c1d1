using Sablefish.Bayes.Models;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Tables;
using static Sablefish.Bayes.Storage.Config.OwnStockKeys;

namespace Sablefish.Bayes.Storage.Bc;

/// <summary>The keys of a <c>bc</c> model that describe a stock, and that its data cannot supply.</summary>
internal static class BcOwnStock
{
    public static void Demand(ConfigReader model, DataFolder folder)
    {
        string[] missing = [.. OfStock(model, folder), .. OfSexes(model.Table("sexes")), .. OfFleets(model)];
        if (missing.Length > 0)
            throw Ask(model, missing, "BC Sablefish", OwnStockKeys.BcSablefish);
    }

    private static List<string> OfStock(ConfigReader model, DataFolder folder)
    {
        List<string> missing = [.. Missing(model, BcKeys.Ages, BcKeys.A50, BcKeys.A95, BcKeys.SigmaR)];
        if (!model.States(BcKeys.SizeLimit) && CatchGlance.At(folder).HasReleases)
            missing.AddRange(Missing(model, BcKeys.SizeLimit));
        string[] bins = [.. Missing(model.Table(BcKeys.BinsTable), BcKeys.BinsTable.Keys)];
        if (bins.Length > 0 && folder.Read("lengths", new("year") { IgnoreOthers = true }) is not null)
            missing.AddRange(bins);

        ConfigReader priors = model.Table(BcKeys.PriorsTable);
        missing.AddRange(Missing(priors, BcKeys.Priors.B0, BcKeys.Priors.Steepness));
        if (!(priors.States(BcKeys.Priors.MaleM) && priors.States(BcKeys.Priors.FemaleM)))
            missing.AddRange(Missing(priors, BcKeys.Priors.M));
        return missing;
    }

    private static IEnumerable<string> OfSexes(ConfigReader sexes)
    {
        IEnumerable<Key> growth = Key.In(typeof(SexKeys));
        if (sexes.Keys.Count == 0)
            return
            [
                $"sexes.both, or sexes.male and sexes.female: growth, as {string.Join(", ", growth.Select(key => key.Name))}",
            ];

        string[] names = sexes.Keys.Contains("both") ? ["both"] : ["male", "female"];
        return names.SelectMany(sex => Missing(sexes.Table(sex), growth));
    }

    private static List<string> OfFleets(ConfigReader model)
    {
        if (model.Table("fleets").Keys.Count == 0)
            return ["fleets.NAME, for each fishery and survey: its kind, selectivity, alpha and beta"];

        bool releases = model.States(BcKeys.SizeLimit) && model.Read(BcKeys.SizeLimit) > 0;
        List<string> missing = [];
        foreach (ConfigReader fleet in model.NamedTables(BcKeys.Fleets))
        {
            missing.AddRange(
                Missing(
                    fleet,
                    FleetKeys.Kind with
                    {
                        Meaning = "\"fishery\" or \"survey\"",
                    },
                    SelectivityKeys.ShapeKey
                )
            );

            // Until a shape is named, those that have alpha and beta are the likeliest.
            SelectivityShape shape = fleet.States(SelectivityKeys.ShapeKey)
                ? fleet.Shape(null)
                : LogisticRise.Shape;
            missing.AddRange(
                Missing(
                    fleet,
                    shape
                        .Slots.Where(slot => slot.Default is null)
                        .Select(slot => SelectivityKeys.KeyOf(shape, slot))
                )
            );
            if (
                releases
                && fleet.States(FleetKeys.Kind)
                && fleet.Read(FleetKeys.Kind) == Models.Bc.FleetKind.Fishery
            )
                missing.AddRange(Missing(fleet, FleetKeys.FisheryKeys.ReleaseMortality));
        }
        return missing;
    }
}
