using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Importers;
using static Sablefish.Bayes.Storage.Bc.AdmbData;

namespace Sablefish.Bayes.Storage.Bc;

/// <summary>Turns the settings files of the 2018 ADMB model into a config, as far as this model has the same settings.</summary>
internal sealed class AdmbSettings(AdmbData data)
{
    private const string Heading = """
        # Imported from the input files of the 2018 ADMB model of BC Sablefish. This is as near to that model as these keys go.
        # It counts each index twice, and its priors on M and on selectivity: so the weights are doubled, and those sds divided by √2.
        # These differ from it: the likelihood of small age classes, the years and sds of the walks in catchability, the trawl
        # releases, which it penalises only where it expects too few, the ages in data/extra, and the surveys' selectivity priors.
        format = 1
        family = "bc"
        data = "data"

        [model]
        stock = "bc-sablefish"
        selectivity_at_mean_length = true
        length_sums = "fine"
        bin_threshold = 0.005
        pool_small_classes = false
        f_split = "held"

        """;

    private static readonly string[] Shapes = ["logistic", "normal", "gamma"];
    private static readonly string[] GrowthKeys = ["Linf", "K", "cv", "L1", "c1", "c2"];
    private readonly List<string> lines = [];

    /// <param name="open">Opens a file of settings by its name.</param>
    /// <param name="estimates">The fit's, if they are at hand.</param>
    public string Read(Func<string, AdmbNumbers> open, AdmbNumbers? estimates)
    {
        Set("ages", data.PlusGroup);
        ReadControl(open("opModControl.ctl"));
        ReadSelectivityPriors(open("opModSelPriors.dat"));
        ReadReporting(open("opModReportRate.dat"), estimates);
        ReadCatchability(open("opModTVq.dat"));
        foreach (var (fleet, weight) in data.IndexFleets.Zip(data.IndexWeights))
            Set($"fleets.{FleetName(fleet)}.index_weight", 2 * weight);
        foreach (var (fleet, weight) in data.AgeFleets.Zip(data.AgeWeights))
            Set($"fleets.{FleetName(fleet)}.age_weight", weight);
        SetFittedAges();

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
            SetNormalTwice("priors.M", means[0], sds[0]);
        }
        else
        {
            SetNormalTwice("priors.M_m", means[0], sds[0]);
            SetNormalTwice("priors.M_f", means[1], sds[1]);
        }
        Set("sigma_F", file.Number("priorSD_F"));
        SetByFleet("tau_catch", [.. Enumerable.Repeat(file.Number("catError"), FisheryCount)]);
        lines.Add("fleets.trawl.release_sd = \"estimated\"");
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
            SetNormalTwice($"fleets.{FleetName(fleet)}.alpha", alpha[fleet], alphaSd[fleet]);
            SetNormalTwice($"fleets.{FleetName(fleet)}.beta", beta[fleet], betaSd[fleet]);
        }
    }

    // Lengths are filed for every fishery, but the model applies only the trap fishery's.
    // No key estimates them, so they are held at the fit's estimates.
    private void ReadReporting(AdmbNumbers file, AdmbNumbers? estimates)
    {
        double at95 = file.Numbers("lenRep95_g", FisheryCount)[0];
        double at50 = file.Numbers("lenRep50_g", FisheryCount)[0];
        file.Skip("phases", 2 * FisheryCount);
        file.End(marker: 999);
        double Fitted(double start, string change) =>
            Math.Round(start * Math.Exp(Math.Clamp(estimates?.Estimate(change) ?? 0, -10, 10)), 4);
        Set("fleets.trap.reported_95", Fitted(at95, "log_epsLenRep95_g[1]"));
        Set("fleets.trap.reported_50", Fitted(at50, "log_epsLenRep50_g[1]"));
    }

    // The model has a range of ages for each sample. Each fleet gets the widest of its own.
    private void SetFittedAges()
    {
        foreach (
            IGrouping<string, AdmbSample> fleet in data
                .KeptSamples.Where(sample => sample.Fitted is not null)
                .GroupBy(sample => sample.Fleet)
        )
        {
            Set($"fleets.{fleet.Key}.first_fitted_age", fleet.Min(sample => sample.Fitted!.Value.First));
            Set($"fleets.{fleet.Key}.last_fitted_age", fleet.Max(sample => sample.Fitted!.Value.Last));
        }

        string[] dropped =
        [
            .. data
                .KeptSamples.Where(sample => sample.Fitted is null)
                .Select(sample =>
                    $"  {{ source = \"age\", fleet = \"{sample.Fleet}\", year = {sample.Year}, sex = \"{SexName(sample.Sex)}\" }},\n"
                ),
        ];
        if (dropped.Length > 0)
            lines.Add($"drop = [\n{string.Concat(dropped)}]");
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

    private void SetNormalTwice(string key, double mean, double sd) =>
        lines.Add(
            $"{key} = {{ kind = \"normal\", mean = {TomlWriting.Number(mean)}, sd = {TomlWriting.Number(sd / Math.Sqrt(2))} }}"
        );

    private void SetByFleet(string key, double[] values)
    {
        foreach (var (fleet, value) in values.Index())
            Set($"fleets.{FleetName(fleet)}.{key}", value);
    }
}
