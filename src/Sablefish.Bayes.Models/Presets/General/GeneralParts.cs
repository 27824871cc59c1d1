using static System.FormattableString;

namespace Sablefish.Bayes.Models.General;

/// <summary>Puts the parts that a config has chosen together with its data. Fish are in millions and weigh kilograms.</summary>
internal sealed class GeneralParts(GeneralSettings settings, GeneralData data)
{
    private readonly Frame frame = new(data.FirstYear, settings.LastYear ?? data.LastYear, settings.Cohorts);

    private Cohorts Cohorts => settings.Cohorts;

    private string Biomass => Invariant($"B{frame.LastYear + 1}");

    private string HarvestRate => Invariant($"U{frame.LastYear}");

    public ModelParts Choose()
    {
        GeneralFleetParts fleetParts = new(settings.Fleets, data, frame);
        Fleet[] fleets = fleetParts.Fleets();
        Biology biology = ChooseBiology();
        Recruitment recruitment = ChooseRecruitment();
        double[] isCounted = Cohorts.Row(cell => Cohorts.AgeOf(cell) >= settings.Biology.SummaryAge ? 1 : 0);
        return new()
        {
            Frame = frame,
            Units = Units.Kilotonnes,
            Biology = biology,
            Recruitment = recruitment,
            InitialState = new EarlyYearClasses(recruitment.Deviations)
            {
                F =
                [
                    .. settings
                        .Fleets.Select(fleet => fleet.Catch)
                        .OfType<CatchSettings>()
                        .Select(each => each.InitialF),
                ],
            },
            Fleets = fleets,
            Fishing = new HybridRates(
                [.. fleets.Where(fleet => fleet.IsFishery)],
                Units.Kilotonnes,
                settings.MaxF,
                settings.FIterations
            ),
            Exploitable = new Derived([biology.Weight], weight => weight[0] * isCounted),
            Observations = fleetParts.Observations(),
            Choices = settings.Choices,
            Outputs = ChooseOutputs(),
            Status = recruitment.Steepness is null
                ? null
                : new(Biomass, "Bmsy", $"{Biomass}/Bmsy", "Umsy", $"{HarvestRate}/Umsy"),
        };
    }

    private Biology ChooseBiology()
    {
        BiologySettings biology = settings.Biology;
        Schedule mortality =
            biology.Mortality.Count > 0 ? BySex(In(biology.Mortality)) : data.Find(ValuesAtAge.Mortality)!;
        Schedule weight =
            biology.Growth.Count > 0
                ? BySex([.. biology.Growth.Select(sex => WeightFromGrowth.Of(Cohorts, In(sex)))])
                : data.Find(ValuesAtAge.Weights)!;
        Schedule ofSpawner =
            biology.Maturity.Count > 0
                ? Product(weight, MaturityCurve(In(biology.Maturity)))
                : data.Find(ValuesAtAge.Fecundity) ?? Product(weight, data.Find(ValuesAtAge.Maturity)!);

        // Males do not count as spawners, and recruits cannot be their own parents.
        bool Spawns(int cell) =>
            Cohorts.SexOf(cell) == Cohorts.Sexes - 1
            && (settings.Recruitment.Lag > 0 || Cohorts.AgeOf(cell) > Cohorts.FirstAge);
        Schedule fecundity = Product(ofSpawner, new KnownValues(Cohorts.Row(cell => Spawns(cell) ? 1 : 0)));
        return new(mortality, weight, fecundity) { SpawningTime = biology.SpawningTime };
    }

    private static Derived Product(Schedule a, Schedule b) => new([a, b], x => x[0] * x[1]);

    private Derived MaturityCurve(Schedule[] ages) =>
        new(ages, x => LogisticRise.At(Cohorts.Row(cell => Cohorts.AgeOf(cell)), at50: x[0], step: x[1]));

    private Schedule[] In(IEnumerable<VaryingParameter> parameters) =>
        [.. parameters.Select(each => each.In(frame))];

    private Derived BySex(Schedule[] own) =>
        Derived.BySex(Cohorts, own.Length == Cohorts.Sexes ? own : [own[0], own[0]]);

    private Recruitment ChooseRecruitment()
    {
        RecruitmentSettings chosen = settings.Recruitment;
        int first = chosen.FirstYear ?? frame.FirstYear;
        int last = Math.Min(chosen.LastYear ?? int.MaxValue, frame.LastYear + 1);
        int[] years = [.. Enumerable.Range(first, Math.Max(0, last - first + 1))];
        Parameter deviations = new("rec_dev", "recruitment deviation")
        {
            Indices = years,
            Term = "recruitment",
            Note = "normal with mean 0 and sd sigma_R",
        };

        double Corrected(int year) => year < first || year > last ? 0 : chosen.Ramp?.In(year) ?? 1;
        YearlyProcess yearClasses = new(deviations, chosen.SigmaR)
        {
            BiasAdjustment = Corrected,
            ConstantCount = years.Sum(Corrected),
        };
        return new(chosen.Curve, chosen.Size, chosen.Steepness, yearClasses)
        {
            SizeIsR0 = chosen.Size.Name == "R0",
            Lag = chosen.Lag,
        };
    }

    private Outputs ChooseOutputs()
    {
        bool hasMsy = settings.Recruitment.Steepness is not null;
        Outputs outputs = new Outputs()
            .Recorded("B0", "kt", model => model.LastRates.Scale.B0)
            .Recorded("R0", "millions", model => model.LastRates.Scale.R0);
        if (hasMsy)
            outputs.Recorded("h", "fraction", model => model.LastRates.Scale.Steepness);
        foreach ((int sex, VaryingParameter mortality) in settings.Biology.Mortality.Index())
            outputs.Recorded(mortality.Usual.Name, "per year", model =>
                model.LastRates.M[sex * Cohorts.Ages]
            );

        outputs
            .Recorded(Biomass, "kt", model => model.History.SpawningBiomass[^1..])
            .Derived($"{Biomass}/B0", "ratio", draw => draw[Biomass] / draw["B0"])
            .Recorded(HarvestRate, "fraction", model => model.History.HarvestRate[^1..]);
        if (hasMsy)
        {
            outputs
                .AgainstMsy(Biomass, HarvestRate, "kt")
                .Probability($"{Biomass}>Bmsy", draw => draw[Biomass] - draw["Bmsy"])
                .Probability($"{HarvestRate}<Umsy", draw => draw["Umsy"] - draw[HarvestRate]);
        }

        int first = frame.FirstYear;
        int last = frame.LastYear;
        return outputs
            .Series("spawning_biomass", "kt", first, last + 1, model => model.History.SpawningBiomass)
            .Series("depletion", "ratio", first, last + 1, model =>
                model.History.SpawningBiomass / model.LastRates.Scale.B0
            )
            .Series("recruitment", "millions", first, last + 1, model => model.History.Recruitment)
            .Series("summary_biomass", "kt", first, last, model => model.History.ExploitableBiomass)
            .Series("harvest_rate", "fraction", first, last, model => model.History.HarvestRate);
    }
}
