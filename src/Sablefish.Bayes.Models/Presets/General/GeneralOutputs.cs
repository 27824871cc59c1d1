using static System.FormattableString;

namespace Sablefish.Bayes.Models.General;

/// <summary>What is derived from each draw of the general model.</summary>
internal sealed class GeneralOutputs(GeneralSettings settings, Frame frame)
{
    private const string FSeries = "fishing_mortality";

    private readonly Outputs outputs = new();

    /// <summary>Against MSY, or with no recruitment curve against the first %SPR.</summary>
    public StatusNames? Status =>
        HasMsy ? new(Biomass, "Bmsy", $"{Biomass}/Bmsy", "Umsy", $"{HarvestRate}/Umsy")
        : Reference.Spr.Select(SprName).FirstOrDefault() is { } proxy
            ? new(Biomass, $"B_{proxy}", $"{Biomass}/B_{proxy}", $"F_{proxy}", $"{F}/F_{proxy}")
            {
                Series = (StatusInYear.Biomass, FSeries),
            }
        : null;

    private ReferenceSettings Reference => settings.Reference;

    private FMeasure Measure => Reference.Basis.F;

    private bool HasMsy => settings.Recruitment.Steepness is not null;

    private string Biomass => Invariant($"B{frame.LastYear + 1}");

    private string HarvestRate => Invariant($"U{frame.LastYear}");

    private string F => Invariant($"F{frame.LastYear}");

    public Outputs Choose()
    {
        AddStock();
        if (HasMsy)
            AddMsy();
        outputs.Derived("B_unfished", "kt", draw => Unfished(draw).SpawningBiomass);
        foreach (double share in Reference.Spr)
            AddTarget(SprName(share), (all, conditions) => all.AtSpr(conditions, share), givesSpr: false);
        foreach (double share in Reference.Depletion)
            AddTarget(
                $"B{Percent(share)}",
                (all, conditions) => all.AtDepletion(conditions, share),
                givesSpr: true
            );
        AddSeries();
        return outputs;
    }

    private static string Percent(double share) => Invariant($"{100 * share:0.####}");

    private static string SprName(double share) => $"SPR{Percent(share)}";

    private static Equilibrium Unfished(Draw draw) =>
        draw.Equilibrium(nameof(Unfished), (all, conditions) => all.Unfished(conditions));

    private static double SprOf(Equilibrium equilibrium, Draw draw) =>
        equilibrium.SpawningPerRecruit / Unfished(draw).SpawningPerRecruit;

    private static Var FIn(History history, int t, FMeasure measure) =>
        measure.Of(history.Parts, history.Rates.In(t), history.Years[t]);

    private static Var SprIn(History history, int t) =>
        SpawningPotential.Ratio(history.Equations, history.Rates.In(t), history.Years[t]);

    private void AddStock()
    {
        outputs
            .Recorded("B0", "kt", model => model.LastRates.Scale.B0)
            .Recorded("R0", "millions", model => model.LastRates.Scale.R0);
        if (HasMsy)
            outputs.Recorded("h", "fraction", model => model.LastRates.Scale.Steepness);
        foreach ((int sex, string name) in settings.Biology.MortalityNames.Index())
            outputs.Recorded(name, "per year", model => model.LastRates.M[sex * settings.Cohorts.Ages]);

        int last = frame.Years - 1;
        outputs
            .Recorded(Biomass, "kt", model => model.History.SpawningBiomass[^1..])
            .Derived($"{Biomass}/B0", "ratio", draw => draw[Biomass] / draw["B0"])
            .Recorded(HarvestRate, "fraction", model => model.History.HarvestRate[^1..])
            .Recorded(F, Measure.Unit, model => FIn(model.History, last, Measure))
            .Recorded(Invariant($"SPR{frame.LastYear}"), "fraction", model => SprIn(model.History, last));
    }

    private void AddMsy() =>
        outputs
            .AgainstMsy(Biomass, HarvestRate, "kt")
            .Derived("Fmsy", Measure.Unit, draw => draw.Msy.ReportedF)
            .Derived("SPRmsy", "fraction", draw => SprOf(draw.Msy, draw))
            .Probability($"{Biomass}>Bmsy", draw => draw[Biomass] - draw["Bmsy"])
            .Probability($"{HarvestRate}<Umsy", draw => draw["Umsy"] - draw[HarvestRate]);

    /// <summary>The F, biomass and yield of an equilibrium, and the stock against it.</summary>
    private void AddTarget(
        string name,
        Func<ReferenceEquilibria, Conditions, Equilibrium> find,
        bool givesSpr
    )
    {
        string f = $"F_{name}";
        string biomass = $"B_{name}";
        outputs
            .Derived(f, Measure.Unit, draw => draw.Equilibrium(name, find).ReportedF)
            .Derived(biomass, "kt", draw => draw.Equilibrium(name, find).SpawningBiomass)
            .Derived($"Y_{name}", "kt", draw => draw.Equilibrium(name, find).Yield);
        if (givesSpr)
            outputs.Derived($"SPR_{name}", "fraction", draw => SprOf(draw.Equilibrium(name, find), draw));
        outputs
            .Derived($"{Biomass}/{biomass}", "ratio", draw => draw[Biomass] / draw[biomass])
            .Derived($"{F}/{f}", "ratio", draw => draw[F] / draw[f])
            .Probability($"{Biomass}>{biomass}", draw => draw[Biomass] - draw[biomass])
            .Probability($"{F}<{f}", draw => draw[f] - draw[F]);
    }

    private void AddSeries()
    {
        int first = frame.FirstYear;
        int last = frame.LastYear;
        void EachYear(string name, string unit, Func<History, int, Var> value) =>
            outputs.Series(name, unit, first, last, model =>
                Stack(Enumerable.Range(0, frame.Years).Select(t => value(model.History, t)))
            );

        outputs
            .Series("spawning_biomass", "kt", first, last + 1, model => model.History.SpawningBiomass)
            .Series("depletion", "ratio", first, last + 1, model =>
                model.History.SpawningBiomass / model.LastRates.Scale.B0
            )
            .Series("recruitment", "millions", first, last + 1, model => model.History.Recruitment)
            .Series("summary_biomass", "kt", first, last, model => model.History.ExploitableBiomass)
            .Series("harvest_rate", "fraction", first, last, model => model.History.HarvestRate);
        EachYear(FSeries, Measure.Unit, (history, t) => FIn(history, t, Measure));
        if (Measure.Kind != FKind.Apical)
            EachYear("apical_F", "per year", (history, t) => FIn(history, t, new(FKind.Apical)));
        EachYear("spr", "fraction", SprIn);
    }
}
