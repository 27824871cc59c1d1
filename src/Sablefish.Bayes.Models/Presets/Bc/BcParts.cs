using Sablefish.Bayes.Models.Data;
using static System.FormattableString;

namespace Sablefish.Bayes.Models.Bc;

/// <summary>Chooses the parts of the operating model of Johnson et al. (2025), and gives its parameters their names and starts.</summary>
internal sealed class BcParts(BcLayout layout)
{
    /// <summary>The fishery's reference points, as shares of Bmsy.</summary>
    public const double LimitReference = 0.4,
        UpperReference = 0.8;

    private static readonly string[] PriorTerms = ["h", "M", "selectivity", "recruitment", "F", "q", "B0"];

    private readonly BcFleetParts fleets = new(layout);

    private BcSettings Settings => layout.Settings;

    private int FirstYear => layout.Observed.FirstYear;

    private int LastYear => layout.Observed.LastYear;

    public ModelParts Choose()
    {
        // Such a prior would hide the fleet's own key, and any case that changes that key.
        foreach (
            Parameter own in fleets.Constants.Where(each => Settings.FurtherPriors.ContainsKey(each.Name))
        )
            throw new InvalidPriorException(
                own.Name,
                "give this prior among its fleet's keys, under model.fleets."
            );

        VonBertalanffyBiology fish = layout.Biology;
        Parameter sigmaR = Parameter.Known(
            "sigma_R",
            "sd of ln recruitment",
            ParameterRange.Positive,
            Settings.SigmaR
        );
        Recruitment recruitment = ChooseRecruitment(sigmaR);
        InitialState initial = ChooseInitialState(sigmaR);
        Parameter[] mortalities = [.. Settings.Sexes.Where(sex => !layout.IsTied(sex)).Select(Mortality)];
        string biomass = Invariant($"B{LastYear + 1}");
        string harvestRate = Invariant($"U{LastYear}");
        return new()
        {
            Frame = new(FirstYear, LastYear, fish.Cohorts),
            Units = Units.Kilotonnes,
            Biology = new(BySex(mortalities), new KnownValues(fish.Weight), new KnownValues(fish.Fecundity))
            {
                Lengths = fleets.Lengths,
                Maturity = fish.Maturity,
            },
            Recruitment = recruitment,
            InitialState = initial,
            Fleets = fleets.Fleets(),
            Fishing = fleets.Fishing(),
            Exploitable = new KnownValues(fish.LegalWeight),
            FSplit = Settings.FSplit,
            Observations = fleets.Observations(),
            PriorTerms =
            [
                .. PriorTerms
                    .Concat(layout.Options.Select(option => option.Term!))
                    .Select(term => new WeightedTerm(term)),
            ],
            FurtherPriors = (recording, _) => CountMalePriorAgain(recording, mortalities[^1]),
            Leading =
            [
                recruitment.Size,
                recruitment.Steepness!,
                .. mortalities,
                .. fleets.Constants,
                .. initial.Deviations?.Parameters ?? [],
            ],
            Choices = new() { Held = Settings.Fixed, Priors = Settings.FurtherPriors },
            Outputs = ChooseOutputs(biomass, harvestRate),
            Status = new(biomass, "Bmsy", $"{biomass}/Bmsy", "Umsy", $"{harvestRate}/Umsy")
            {
                ReferencePoints =
                [
                    ("limit reference point", LimitReference),
                    ("upper stock reference", UpperReference),
                    ("target reference point", 1),
                ],
            },
        };
    }

    private Recruitment ChooseRecruitment(Parameter sigmaR)
    {
        // Without a floor, the objective falls for ever as B0 and male mortality go to 0 together.
        Parameter b0 = new("B0", "unfished spawning biomass, kt")
        {
            Range = ParameterRange.Positive,
            Prior = Settings.B0,
            PriorScale =
                Settings.B0 is JeffreysPrior ? PriorScale.NaturalWithoutJacobian : PriorScale.Natural,
            Start = [Math.Log(Math.Max(Settings.B0.Centre ?? layout.TypicalB0, 2 * Settings.B0Min))],
            Floor = Settings.B0Min > 0 ? Settings.B0Min : null,
            Safer = 1,
            Note =
                Settings.B0Min > 0 && Settings.B0 is not FixedValue
                    ? Invariant($"at least {Settings.B0Min}")
                    : null,
        };
        ParameterRange range = Settings.RecruitmentCurve.Steepness!;
        Parameter steepness = new("h", "steepness")
        {
            Range = range,
            Prior = Settings.Steepness,
            Start = [double.IsFinite(range.Upper) ? 0.3 : range.ToUnconstrained(0.7)],
            Note =
                Settings.Steepness is FixedValue ? null
                : double.IsFinite(range.Upper) ? Invariant($"from {range.Lower} to {range.Upper}")
                : Invariant($"above {range.Lower}"),
        };
        Parameter deviations = new("rec_dev", "recruitment deviation")
        {
            Indices = layout.RecruitmentYears,
            Term = "recruitment",
            Note = Invariant(
                $"normal with mean {Settings.MeanDeviation} and sd 1; times sigma_R in ln recruitment"
            ),
        };
        return new(Settings.RecruitmentCurve, b0, steepness, YearClasses(deviations, sigmaR));
    }

    private InitialState ChooseInitialState(Parameter sigmaR)
    {
        InitialState equilibrium = new()
        {
            F =
            [
                .. layout.Observed.Fisheries.Select(fishery =>
                    fleets.Option(BcLayout.InitialF, fishery.Fleet)
                ),
            ],
        };
        if (layout.InitialYearClasses is not { } varied)
            return equilibrium;

        Parameter deviations = new("init_dev", "deviation in the first year, by age")
        {
            Indices = [.. Enumerable.Range(1, Settings.Ages)],
            Term = "recruitment",
            Note = "as rec_dev, with a smaller sd for the plus group",
        };
        return equilibrium with
        {
            Deviations = YearClasses(deviations, sigmaR) with
            {
                SdMultiples = [.. varied.Sds.Select(sd => sd / Settings.SigmaR)],
            },
        };
    }

    private YearlyProcess YearClasses(Parameter deviations, Parameter sigmaR) =>
        new(deviations, sigmaR)
        {
            IsStandardised = true,
            Mean = Settings.BiasCorrection == BiasCorrection.Always ? -1 : 0,
        };

    private Parameter Mortality(SexSettings sex)
    {
        string whose = sex.Sex == Sex.Both ? "" : $"{sex.Sex.ToString().ToLowerInvariant()} ";
        return new(BcLayout.Mortality(sex.Sex), $"{whose}natural mortality, per year")
        {
            Range = ParameterRange.Positive,
            Prior = sex.M,
            Term = "M",
            Start = [Math.Log(layout.TypicalMortality(sex))],
        };
    }

    private Derived BySex(Parameter[] mortalities)
    {
        Schedule[] own = [.. mortalities.Select(mortality => new InBlocks(mortality))];
        return Derived.BySex(
            layout.Biology.Cohorts,
            layout.IsTied(Settings.Sexes[0])
                ? [new Derived(own, female => female[0] / Settings.MRatio!.Value), own[0]]
                : own
        );
    }

    /// <summary>Where the sexes share one parameter, the paper counts its prior for each of them. Any other stock counts it once.</summary>
    private void CountMalePriorAgain(Recording recording, Parameter female)
    {
        if (Settings.IsSablefish && layout.IsTied(Settings.Sexes[0]))
            recording.AddPrior(
                "M",
                Settings.Sexes[0].M.Penalty(recording.Value(female) / Settings.MRatio!.Value)
            );
    }

    private Outputs ChooseOutputs(string biomass, string harvestRate)
    {
        Outputs outputs = new Outputs()
            .Recorded("B0", "kt", model => model.LastRates.Scale.B0)
            .Recorded("R0", "millions", model => model.LastRates.Scale.R0)
            .Recorded("h", "fraction", model => model.LastRates.Scale.Steepness);
        foreach ((int place, SexSettings sex) in Settings.Sexes.Index())
            outputs.Recorded(BcLayout.Mortality(sex.Sex), "per year", model =>
                model.LastRates.M[place * Settings.Ages]
            );

        return outputs
            .Recorded(biomass, "kt", model => model.History.SpawningBiomass[^1..])
            .Recorded(harvestRate, "fraction", model => model.History.HarvestRate[^1..])
            .AgainstMsy(biomass, harvestRate, "kt")
            .Probability(Invariant($"{biomass}>{LimitReference}Bmsy"), draw =>
                draw[biomass] - LimitReference * draw["Bmsy"]
            )
            .Probability(Invariant($"{biomass}>{UpperReference}Bmsy"), draw =>
                draw[biomass] - UpperReference * draw["Bmsy"]
            )
            .Probability($"{biomass}>Bmsy", draw => draw[biomass] - draw["Bmsy"])
            .Probability($"{harvestRate}<Umsy", draw => draw["Umsy"] - draw[harvestRate])
            .Series("spawning_biomass", "kt", FirstYear, LastYear + 1, model => model.History.SpawningBiomass)
            .Series("recruitment", "millions", FirstYear, LastYear + 1, model => model.History.Recruitment)
            .Series("legal_biomass", "kt", FirstYear, LastYear, model => model.History.ExploitableBiomass)
            .Series("harvest_rate", "fraction", FirstYear, LastYear, model => model.History.HarvestRate);
    }
}
