using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Storage.Spatial;

/// <summary>A spatial model's data in the form that all families share.</summary>
internal static class SpatialListing
{
    // The projection starts with the catches that follow the model's last year, so those are its data too.
    public static DataListing Of(SpatialData data) =>
        new(Yearly(data), data.LastCatchYear)
        {
            Schedules =
            [
                ("areas", JsonFile.Text(data.Areas)),
                ("stocks", JsonFile.Text(data.Stocks)),
                ("growth", JsonFile.Text(data.Growth)),
                ("fleets", JsonFile.Text(data.Fleets)),
                (
                    "selectivity",
                    JsonFile.Text(
                        data.Curves.Select(curve => new
                        {
                            curve.Name,
                            Form = curve.Form.Name,
                            curve.Values,
                            curve.PriorSds,
                        })
                    )
                ),
                ("movement", JsonFile.Text(Cells(data.Movement).Concat(Cells(data.RegionMovement)))),
                ("ageing error", JsonFile.Text(data.AgeingError)),
                ("recruitment correlation", JsonFile.Text(Cells(data.RecruitmentCorrelation))),
            ],
        };

    private static FisheryData Yearly(SpatialData data) =>
        new(
            [
                .. data.Catches.SelectMany(
                    (year, t) =>
                        year.Select(
                            (tonnes, g) =>
                                new CatchRecord(data.FirstYear + t, data.Fleets[g].Name, tonnes, null)
                        )
                ),
            ],
            [
                .. data.Indices.Select(each => new IndexRecord(
                    each.Year,
                    data.Fleets[each.Fleet].Name,
                    each.Value
                )
                {
                    Cv = each.SdLog,
                }),
            ],
            [
                .. data.Ages.Select(each => new CompositionSample(
                    each.Year,
                    data.Fleets[each.Fleet].Name,
                    Sex.Both,
                    each.FirstAge,
                    each.Proportions
                )
                {
                    SampleSize = each.SampleSize,
                }),
            ],
            Lengths: [],
            AgeingError: []
        );

    private static IEnumerable<double> Cells(double[,]? matrix) => matrix?.Cast<double>() ?? [];
}
