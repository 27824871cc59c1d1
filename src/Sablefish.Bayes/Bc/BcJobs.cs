using System.Text.Json.Nodes;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Points;
using Sablefish.Bayes.Storage.Bc;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Bc;

/// <summary><c>eval</c> also shows a <c>bc</c> model in its paper's parameters, with its selectivities and reference points.</summary>
internal sealed class BcJobs : FamilyJobs
{
    public override IReadOnlyList<Importer> Importers { get; } = [Importer.Of("admb", AdmbImporter.Import)];

    public override void Evaluate(
        JsonObject json,
        Assessment assessment,
        ConfiguredModel model,
        double[] point
    ) => Add(json, BcFamily.Of(model).Model, point);

    private static void Add(JsonObject json, BcModel model, double[] point)
    {
        (BcModel inLevels, Func<double[], double[]> convert) = model.InLevels();
        double[] levels = convert(point);
        json["levels"] = new JsonObject
        {
            ["parameters"] = PointJson.Named(inLevels.ParameterNames, levels),
            ["gradient"] = Evaluation.Differentiate(inLevels, levels).Gradient,
        };

        FittedStock stock = model.CreateStockReader().Read(point);
        BcSettings settings = model.Layout.Settings;
        JsonNode AtAge(double[] values, int sex) =>
            PointJson.List(values.Skip(sex * settings.Ages).Take(settings.Ages));
        JsonNode BySex(double[] values) =>
            PointJson.Object(
                settings.Sexes.Select(
                    (sex, x) => (sex.Sex.ToString().ToLowerInvariant(), (JsonNode?)AtAge(values, x))
                )
            );
        json["selectivity_at_age"] = PointJson.Object(
            settings.Fleets.Select(
                (fleet, g) => (fleet.Name, (JsonNode?)BySex(stock.Rates.Selectivity(g).ToArray()))
            )
        );
        json["reference_points"] = PointJson.Named(
            [
                "MSY",
                "Bmsy",
                "Umsy",
                .. model.Layout.Observed.Fisheries.Select(fishery => $"Fmsy_{fishery.Fleet.Name}"),
            ],
            [stock.Msy.Yield, stock.Msy.SpawningBiomass, stock.Msy.HarvestRate, .. stock.Msy.F]
        );
    }
}
