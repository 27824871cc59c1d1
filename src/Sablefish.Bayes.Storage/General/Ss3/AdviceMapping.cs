using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Importers;

namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>Writes the reference points, and the forecast as a procedure that <c>advise</c> applies.</summary>
internal sealed class AdviceMapping(Ss3Import import)
{
    private const string Procedure = "ss3";

    private static readonly int[] YearAfterTheLast = [1, 1];

    // By the starter's units of F.
    private static readonly string?[] MeasuresOfF =
    [
        null,
        "dead_catch",
        "dead_numbers",
        "total",
        "by_numbers",
        "mean",
    ];

    private Ss3Data Data => import.Data;

    private Ss3Forecast Forecast => import.Model.Forecast;

    public void Write(ConfigDraft config, ConfigDraft model)
    {
        WriteReferencePoints(model.Section("reference", "Years up to 0 count back from the last."));
        model
            .Section("forecast")
            .Set("biology_years", YearAfterTheLast, "the year after the last")
            .Set("selectivity_years", Forecast.AveragesSelectivity ? Window(Forecast.SelectivityYears) : null)
            .Set("share_years", Window(Forecast.ShareYears))
            .Set(
                "recruitment_years",
                Forecast.RecruitmentBasis.Code >= 3
                    ? Window(Forecast.RecruitmentYears).Select(year => year + import.FirstAge).ToArray()
                    : null
            );

        (Origin Place, string Feature)[] unsupported =
        [
            .. Forecast.Unsupported,
            .. FurtherUnsupported().DistinctBy(each => each.Feature),
        ];
        foreach ((Origin place, string feature) in unsupported)
            import.Note(
                place,
                $"the forecast uses {feature}, so it is left out. For advice, write a procedure of your own."
            );
        if (unsupported.Length == 0 && Forecast.Target.Code > 0)
            WriteAdvice(config);
    }

    /// <summary>A window that ends in the last year counts back from it, so that it moves when a year is added or peeled.</summary>
    private int[] Window(Ss3Years years) =>
        years.Last < Data.LastYear ? [years.First, years.Last]
        : years.First == Data.FirstYear ? [years.First, 0]
        : [years.First - Data.LastYear, 0];

    private void WriteReferencePoints(ConfigDraft reference)
    {
        Ss3Starter starter = import.Model.Starter;
        static double[]? Target(double share) => share is > 0 and < 1 ? [share] : null;

        // Stock Synthesis moves an age that it cannot follow for a whole year to the oldest that it can.
        int AgeOfF(int age) => age >= 0 && age <= Data.LastAge - 2 ? age : Data.LastAge - 2;
        reference
            .Set("spr", Target(Forecast.SprTarget))
            .Set("depletion", Target(Forecast.BiomassTarget))
            .Set("biology_years", Window(Forecast.BenchmarkBiology))
            .Set("selectivity_years", Window(Forecast.BenchmarkSelectivity))
            .Set("share_years", Window(Forecast.BenchmarkShares ?? Forecast.ShareYears))
            .Set("shares", "F")
            .Set("yield", "dead")
            .Set("curve", starter.KeepsFirstCurve ? "fitted" : "rescaled")
            .Set("F_measure", MeasuresOfF[starter.UnitsOfF])
            .Set(
                "F_ages",
                starter.AgesOfF is (int first, int last) ? new[] { AgeOfF(first), AgeOfF(last) } : null
            );
    }

    private IEnumerable<(Origin Place, string Feature)> FurtherUnsupported()
    {
        if (Forecast.Target.Code <= 0)
            yield break;
        if (
            Forecast.GivenShares.Any(share => share.Value > 0)
            && Data.Fleets.Count(fleet => fleet.IsFishery) > 1
        )
            yield return (Forecast.Target.Place, "given shares of F");
        if (Forecast.Target.Code == 2 && Forecast.MsyOption == 4)
            yield return (Forecast.Target.Place, "the last year's F as that of MSY");
        foreach (
            Ss3GivenCatch given in Forecast.GivenCatches.Where(given =>
                given.Basis.Code > 3 || given.Fleet.CatchesNumbers
            )
        )
            yield return (given.Basis.Place, "given rates of F, or given catches in numbers");
        foreach (Ss3Parameter parameter in import.Control.OfSelectivity.Parameters.Where(ChangesInForecast))
            yield return (parameter.Place, "selectivity that changes after the last year");
        if (import.Model.Weights?.ChangeAfter(Data.LastYear + 1, Data.LastYear + Forecast.Years) is { } place)
            yield return (place, "weights that differ among its years");
    }

    private bool ChangesInForecast(Ss3Parameter parameter)
    {
        bool Within(int year) => year >= Data.LastYear && year < Data.LastYear + Forecast.Years;
        return !Forecast.AveragesSelectivity
            && (
                parameter.Deviations?.Years.Last >= Data.LastYear
                || parameter.Blocks.Exists(block => Within(block.Years.Last) || Within(block.Years.First - 1))
            );
    }

    private void WriteAdvice(ConfigDraft config)
    {
        ConfigDraft procedure = config
            .Section("procedures")
            .Section(Procedure, "The harvest rule of forecast.ss.");
        procedure.Set("assessment", ConfigDraft.Inline(("kind", "posterior")));
        WriteRule(procedure.Section("rule"));

        // With a buffer on the catch, Stock Synthesis applies it to the given catches too.
        ConfigDraft[] known =
        [
            .. from given in Forecast.GivenCatches
            let buffer = Forecast.RuleMethod >= 3 ? Forecast.Buffers[given.Year - Data.LastYear - 1] : 1
            orderby given.Year
            select ConfigDraft.Inline(
                ("year", given.Year),
                ("fleet", given.Fleet.Name),
                (given.Basis.Code == 2 ? "dead_t" : "landed_t", Ss3Import.Tidy(given.Amount * buffer))
            ),
        ];
        config
            .Section("advice")
            .Set("procedure", Procedure)
            .Set("years", Forecast.Years)
            .Set("known_catches", known.Length > 0 ? known : null);
    }

    private void WriteRule(ConfigDraft rule)
    {
        int method = Forecast.RuleMethod;
        string target = (Forecast.Target.Code, Forecast.MsyOption) switch
        {
            (1, _) or (2, 0 or 1) => "spr",
            (3, _) or (2, 3) => "depletion",
            (2, _) => "msy",
            (4, _) => "recent",
            _ => "given",
        };
        rule.Set(
                "kind",
                method == 0 ? "constant_F"
                    : method % 2 == 1 ? "forty_ten"
                    : "F_ramp"
            )
            .Set("F_at", target)
            .Set("spr", target == "spr" ? Forecast.SprTarget : null)
            .Set("depletion", target == "depletion" ? Forecast.BiomassTarget : null)
            .Set("F", target == "given" ? Forecast.GivenF : null)
            .Set("max_F", import.Control.Fishing.MaxF);
        if (method == 0)
            return;

        double[] buffers = Forecast.Buffers;
        bool isYearly = buffers.Distinct().Count() > 1;
        ConfigDraft[] yearly =
        [
            .. from year in buffers.Index()
            where year.Item != (year.Index == 0 ? 1 : buffers[year.Index - 1])
            select ConfigDraft.Inline(("from", Data.LastYear + 1 + year.Index), ("value", year.Item)),
        ];
        rule.Set("lower", Forecast.Bottom)
            .Set("upper", Forecast.Top)
            .Set("at_lower", 0.0001)
            .Set("status_over", Forecast.AnchorsOnVirgin ? "B0" : "unfished")
            .Set("buffer", isYearly ? null : buffers[0])
            .Set("buffers", isYearly ? yearly : null)
            .Set("buffer_on", method <= 2 ? "F" : "catch");
    }
}
