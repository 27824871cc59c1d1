using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>What the control file says of one index.</summary>
/// <param name="Place">Of its row in the list.</param>
/// <param name="Detail">For an index of depletion, how it changes the phases.</param>
/// <param name="Q">Its logarithm, unless the index's error is normal.</param>
/// <param name="ExtraSd">Added to each sd.</param>
/// <param name="CorrectsBias">Whether a floated q is corrected to the mean.</param>
/// <param name="Floats">Whether q is worked out from the data, and is no parameter.</param>
internal sealed record Ss3Catchability(
    Origin Place,
    int Detail,
    Ss3Parameter Q,
    Ss3Parameter? ExtraSd,
    bool CorrectsBias,
    bool Floats
)
{
    /// <summary>The units of an index of spawning biomass over its unfished value.</summary>
    public const int Depletion = 34;

    // By the number of the link.
    private static readonly (string Name, int FurtherRows)[] Links =
    [
        ("", 0),
        ("", 0),
        ("a catchability that mirrors another", 0),
        ("a power in catchability", 1),
        ("a catchability that mirrors another", 1),
        ("an offset in catchability", 1),
        ("an offset and a power in catchability", 2),
    ];

    public static Dictionary<Ss3Fleet, Ss3Catchability> Read(Ss3Stream file, Ss3Data data, Ss3Section section)
    {
        Dictionary<Ss3Fleet, Ss3Row> rows = [];
        foreach (Ss3Row row in file.List("the list of catchabilities", 6, first => first <= 0))
            rows[data.FleetOf(row, 0)] = row;

        Dictionary<Ss3Fleet, Ss3Catchability> all = [];
        Origin end = file.Here;
        foreach (Ss3Fleet fleet in data.Fleets.Where(fleet => fleet.ListsIndex))
        {
            Ss3Row row = rows.GetValueOrDefault(fleet)
                ?? throw end.Error(
                    $"the list of catchabilities lacks fleet {fleet.Number}, which has an index."
                );
            (string link, int further) = Links[row.Integer(1, "the link", 1, Links.Length - 1)];
            file.RefuseIf(link.Length > 0, row.Place, link);
            Ss3Parameter q = section.Long(1 + further)[0];
            Ss3Parameter? extraSd =
                row.Integer(3, "whether there is an extra sd", 0, 1) == 1 ? section.Long() : null;
            bool floats = row.Integer(5, "whether q floats", 0, 1) == 1 && fleet.IndexUnits.Code != Depletion;
            if (floats)
                q.Phase = -1;
            all[fleet] = new(
                row.Place,
                (int)Math.Clamp(row[2], -1, Ss3Stream.Largest),
                q,
                extraSd,
                row.Integer(4, "whether its bias is corrected", 0, 1) == 1,
                floats
            );
        }
        if (rows.FirstOrDefault(row => !all.ContainsKey(row.Key)) is ({ } spare, { } itsRow))
            throw itsRow.Place.Error(
                $"fleet {spare.Number} has a catchability, but the data have no index of it."
            );
        section.ReadVariation();
        return all;
    }
}
