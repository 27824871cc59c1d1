using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Importers;
using static Sablefish.Bayes.Storage.Bc.AdmbData;

namespace Sablefish.Bayes.Storage.Bc;

/// <summary>Turns the settings files of the 2018 ADMB model into a config, as far as this model has the same settings.</summary>
internal sealed class AdmbSettings(AdmbData data)
{
    private const string Heading = """
        # Imported from the input files of the 2018 ADMB model of BC Sablefish: its data, biology, priors and recruitment years.
        # The equations are those of the 2025 model, so the results are near the 2018 model's and not equal to them.
        # These keep the 2025 defaults: the prior on B0, the sds of landings, releases and changes in catchability,
        # the surveys' selectivity priors, and the ages that are fitted in each sample.
        format = 1
        family = "bc"
        data = "data"

        [model]
        stock = "bc-sablefish"

        """;

    private static readonly string[] Shapes = ["logistic", "normal", "gamma"];
    private static readonly string[] GrowthKeys = ["Linf", "K", "cv", "L1", "c1", "c2"];
    private readonly List<string> lines = [];

    public string Read(Func<string, AdmbNumbers> open)
    {
        Set("ages", data.PlusGroup);
        ReadControl(open("opModControl.ctl"));
        ReadSelectivityPriors(open("opModSelPriors.dat"));
        ReadReporting(open("opModReportRate.dat"));
        ReadCatchability(open("opModTVq.dat"));
        foreach (var (fleet, weight) in data.IndexFleets.Zip(data.IndexWeights))
            Set($"fleets.{FleetName(fleet)}.index_weight", weight);
        foreach (var (fleet, weight) in data.AgeFleets.Zip(data.AgeWeights))
            Set($"fleets.{FleetName(fleet)}.age_weight", weight);

        // Plain keys first, then those of each sex and fleet together.
        static string GroupOf(string line) =>
            line.Split(" = ")[0].Split('.') switch
            {
                [_, var sexOrFleet, _, ..] => sexOrFleet,
                [var table, _] => table,
                _ => "",
            };
        var paragraphs = lines
            .GroupBy(GroupOf)
            .Select(group => string.Concat(group.Select(line => line + "\n")));
        return Heading + string.Join('\n', paragraphs);
    }

    private void ReadControl(AdmbNumbers file)
    {
        file.Skip("the solver's settings", 11);
        Set("size_limit", file.Number("sizeLim"));
        file.Skip("sizeLimYear", 1);
        SetByFleet("d", file.Numbers("dM", FleetCount)[..FisheryCount]);
        foreach (var key in GrowthKeys)
        {
            Set($"sexes.male.{key}", file.Number(key));
            Set($"sexes.female.{key}", file.Number(key));
        }
        Set("a50", file.Number("aMat50"));
        Set("a95", file.Number("aMat95"));
        file.Skip("phases and bounds", 4);
        var (a, b) = (file.Number("prior_h"), file.Number("prior_h"));
        lines.Add(
            $"priors.h = {{ kind = \"beta\", a = {TomlWriting.Number(a)}, b = {TomlWriting.Number(b)} }}"
        );
        file.Skip("phases and bounds", 6);
        Set("first_rec_year", data.FirstYear - 1 + file.Integer("firstRecDev", 1, Limits.Years));
        Set("last_rec_year", data.FirstYear - 1 + file.Integer("lastRecDev", 1, Limits.Years));
        lines[^1] += "  # move or remove this when you add years";
        foreach (var (fleet, type) in file.Integers("selType", FleetCount, 1, Shapes.Length).Index())
            lines.Add($"fleets.{FleetName(fleet)}.selectivity = \"{Shapes[type - 1]}\"");
        file.Skip("phases and bounds of selectivity", 6 * FleetCount + FisheryCount + 1);
        file.Skip("ageLikeType", 1);
        Set("sigma_R", file.Number("sigma_R"));
        file.Skip(
            "sds and weights",
            2 * FleetCount + FisheryCount + data.IndexFleets.Length + data.AgeFleets.Length
        );
        var (means, sds) = (file.Numbers("prior_mean_M", 2), file.Numbers("prior_sd_M", 2));
        if (means[0] == means[1] && sds[0] == sds[1])
        {
            SetNormal("priors.M", means[0], sds[0]);
        }
        else
        {
            SetNormal("priors.M_m", means[0], sds[0]);
            SetNormal("priors.M_f", means[1], sds[1]);
        }
        Set("sigma_F", file.Number("priorSD_F"));
        file.Skip("catError", 1);
        file.Skip("the fixed recruitment deviations", 2 * file.Integer("nFixed", 0, Limits.Years));
        SetByFleet("f", file.Numbers("fracYrFleet", FleetCount));
        file.End(marker: 999);
    }

    private void ReadSelectivityPriors(AdmbNumbers file)
    {
        var first = file.Integers("firstSelPrior", FisheryCount, 1, Limits.Years);
        if (!file.Integers("lastSelPrior", FisheryCount, 1, Limits.Years).SequenceEqual(first))
            throw file.Error("selectivity priors that change by year cannot be imported.");
        file.Skip("phases and sds of deviations", 2 * FisheryCount + 2 * FleetCount + 4);
        var (alpha, beta) = (file.Numbers("p_alpha", FisheryCount), file.Numbers("p_beta", FisheryCount));
        var (alphaSd, betaSd) = (
            file.Numbers("sd_alpha", FisheryCount),
            file.Numbers("sd_beta", FisheryCount)
        );
        file.End(marker: 999);
        for (var fleet = 0; fleet < FisheryCount; fleet++)
        {
            SetNormal($"fleets.{FleetName(fleet)}.alpha", alpha[fleet], alphaSd[fleet]);
            SetNormal($"fleets.{FleetName(fleet)}.beta", beta[fleet], betaSd[fleet]);
        }
    }

    // Lengths are filed for every fishery, but the model applies only the trap fishery's.
    private void ReadReporting(AdmbNumbers file)
    {
        Set("fleets.trap.reported_95", file.Numbers("lenRep95_g", FisheryCount)[0]);
        Set("fleets.trap.reported_50", file.Numbers("lenRep50_g", FisheryCount)[0]);
        file.Skip("phases", 2 * FisheryCount);
        file.End(marker: 999);
    }

    private void ReadCatchability(AdmbNumbers file)
    {
        var count = data.IndexFleets.Length;
        file.Skip("firstqdev and lastqdev", 2 * count);
        foreach (var (fleet, phase) in data.IndexFleets.Zip(file.Numbers("ph_log_qdev", count)))
            lines.Add(
                $"fleets.{FleetName(fleet)}.catchability = \"{(phase > 0 ? "random_walk" : "constant")}\""
            );
        file.Skip("priorSD_qdev", count);
        file.End(marker: 999);
    }

    private void Set(string key, double value) => lines.Add($"{key} = {TomlWriting.Number(value)}");

    private void SetNormal(string key, double mean, double sd) =>
        lines.Add(
            $"{key} = {{ kind = \"normal\", mean = {TomlWriting.Number(mean)}, sd = {TomlWriting.Number(sd)} }}"
        );

    private void SetByFleet(string key, double[] values)
    {
        foreach (var (fleet, value) in values.Index())
            Set($"fleets.{FleetName(fleet)}.{key}", value);
    }
}
