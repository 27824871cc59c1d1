using Sablefish.Bayes.Storage.Importers;
using static System.FormattableString;

namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>Writes the ages, the sexes, natural mortality, growth and maturity.</summary>
internal sealed class BiologyMapping(Ss3Import import)
{
    private const string What = "biology";

    private Ss3Data Data => import.Data;

    private Ss3Biology Biology => import.Control.Biology;

    private bool HasTwoSexes => Data.Sexes == 2;

    public void Write(ConfigDraft model)
    {
        model
            .Set("first_age", import.FirstAge)
            .Set("ages", Data.LastAge, "the plus group")
            .Set("two_sexes", HasTwoSexes ? true : null)
            .Set("summary_age", Math.Clamp(import.Model.Starter.SummaryAge, import.FirstAge, Data.LastAge))
            .Set("spawning_time", Data.SpawningMonth.Month == 1 ? null : (Data.SpawningMonth.Month - 1) / 12);
        import.RefuseIf(
            Data.SpawningMonth.Month != 1 && import.FirstAge == 0,
            Data.SpawningMonth.Place,
            "spawning after 1 January, unless the recruits settle on the next 1 January at age 1"
        );
        foreach (Ss3Parameter parameter in import.Control.OfBiology.Parameters)
            import.RefuseIf(parameter.Varies, parameter.Place, $"time-varying {What}");
        if (Data.SexCode.Code != 1)
        {
            double share = import.Priors.Known(Biology.FemaleShare, "fraction of females");
            model.Set("female_share", HasTwoSexes && share == 0.5 ? null : share);
        }

        WriteMortality(model);
        if (import.Model.Weights is { } weights)
            new WeightTables(import, weights).Add();
        else
            WriteMaturity(model);
        if (import.Model.Weights is null || Data.Fleets.Any(SeesLengths))
        {
            WriteLengths(model.Section("lengths"));
            WriteGrowth(model);
        }
    }

    private static bool SeesLengths(Ss3Fleet fleet) =>
        fleet.Lengths.Count + fleet.MeanSizes.Count + fleet.SizesAtAge.Count > 0
        || fleet.Ages.Exists(sample => sample.LengthBins is not null);

    private void WriteMortality(ConfigDraft model)
    {
        Ss3Option type = Biology.MortalityType;
        import.RefuseIf(type.Code == 6, type.Place, "Lorenzen's mortality as a mean over ages (type 6)");
        if (type.Code == 2)
        {
            import.RefuseIf(
                import.Model.Weights is not null,
                type.Place,
                "Lorenzen's mortality together with wtatage.ss"
            );
            model.Set(
                "lorenzen_age",
                Biology.MortalityAges[0],
                "M is that of this age, and falls as length rises"
            );
        }

        // Type 4 differs from 3 only between the seasons of a year.
        IEnumerable<object?[]> table = Biology
            .MortalityAtAge.Take(Data.Sexes)
            .SelectMany(
                (rates, sex) =>
                    import.Ages.Select(age =>
                        new object?[] { HasTwoSexes ? WeightTables.SexName(sex) : null, age, rates[age] }
                    )
            );
        import.AddTable("mortality", ["sex", "age", "M"], table);

        // In the third method of offsets, each breakpoint is an offset from the one before. If all are 0, M is level.
        int rates = Biology.Sexes[0].Mortality.Length;
        if (type.Code == 1 && Biology.Offsets.Code == 3)
        {
            bool isLevel = Biology
                .Sexes.SelectMany(sex => sex.Mortality.Skip(1))
                .All(offset => offset.IsFixedAt(0));
            import.RefuseIf(
                !isLevel,
                Biology.Offsets.Place,
                "breakpoints of mortality as offsets from each other"
            );
            rates = 1;
        }
        bool hasBreakpoints = type.Code == 1 && rates > 1;
        model.Set("M_ages", hasBreakpoints ? Biology.MortalityAges : null, "M is linear between these ages");
        for (int i = 0; i < rates; i++)
            WriteRate(model.Section("priors"), hasBreakpoints ? Invariant($"M{i + 1}") : "M", i);
    }

    private void WriteRate(ConfigDraft priors, string key, int place)
    {
        Ss3Parameter female = Biology.Sexes[0].Mortality[place];
        Ss3Parameter male = Biology.Sexes[^1].Mortality[place];
        bool isDirect = Biology.Offsets.Code == 1;
        if (!HasTwoSexes || male.IsFixedAt(0) || (isDirect && male is { IsConstant: true, Value: < 0 }))
        {
            WritePrior(priors, key, female, ParameterForm.Positive);
            return;
        }
        WritePrior(priors, $"{key}_f", female, ParameterForm.Positive);
        WritePrior(
            priors,
            isDirect ? $"{key}_m" : $"{key}_m_offset",
            male,
            isDirect ? ParameterForm.Positive : ParameterForm.Any
        );
    }

    private void WritePrior(ConfigDraft priors, string name, Ss3Parameter parameter, ParameterForm form) =>
        priors.Set(name, import.Priors.Steady(parameter, name, form, What));

    /// <summary>A number, and a prior too if it is estimated.</summary>
    private double Number(ConfigDraft model, string name, Ss3Parameter parameter, ParameterForm form)
    {
        if (parameter.IsEstimated)
            WritePrior(model.Section("priors"), name, parameter, form);
        return form.Natural(parameter.Value);
    }

    private void WriteLengths(ConfigDraft lengths)
    {
        double[] edges = Data.Observations.PopulationBins;
        double width = Ss3Import.Tidy(edges[1] - edges[0]);
        if (edges.Index().All(edge => Math.Abs(edges[0] + edge.Index * width - edge.Item) < 1e-9))
            lengths
                .Set("first", edges[0], "the lower edge of the first bin, in cm")
                .Set("last", edges[^1])
                .Set("width", width);
        else
            lengths.Set("edges", edges, "of the bins, in cm");
        double[] ofSamples = Data.Observations.LengthBins;
        bool hasOwnBins =
            Data.Fleets.Any(fleet => fleet.Lengths.Count > 0) && !ofSamples.SequenceEqual(edges);

        Ss3Option model = Biology.GrowthModel;
        Ss3Option spread = Biology.SpreadPattern;
        (double plusGroup, Config.Origin place) = Biology.PlusGroup;
        import.RefuseIf(model.Code == 2, model.Place, "Richards growth");
        import.RefuseIf(Biology.YoungAge < 0, model.Place, "a negative age at L1");
        import.RefuseIf(spread.Code == 4, spread.Place, "log-normal lengths at age");
        import.RefuseIf(
            plusGroup is <= 0 and not (-999 or -998),
            place,
            Invariant($"code {plusGroup} for the growth of the plus group")
        );
        lengths
            .Set("sample_edges", hasOwnBins ? ofSamples : null)
            .Set("subseasons", Data.Subseasons)
            .Set("curve", model.Code == 8 ? "cessation" : "von_bertalanffy")
            .Set(
                "from_age",
                import.FirstAge > 0 ? import.FirstAge : null,
                "the next two ages count from this one"
            )
            .Set("young_age", Biology.YoungAge, "the age at L1")
            .Set("old_age", Biology.OldAge, "the age at L2")
            .Set(
                "plus_group_growth",
                plusGroup == -999 ? "linear"
                    : plusGroup == -998 ? "none"
                    : "curve"
            )
            .Set("plus_group_Z", plusGroup > 0 ? plusGroup : null)
            .Set("spread", spread.Code < 2 ? "cv" : "sd")
            .Set("spread_by", spread.Code % 2 == 0 ? "length" : "age")
            .Set("added_spread", Biology.AddedSd.Value == 0 ? null : Biology.AddedSd.Value)
            .Set("weights", import.Model.Weights is null ? null : "table");
    }

    private void WriteGrowth(ConfigDraft model)
    {
        string[] curve = ["L1", Biology.OldAge is null ? "Linf" : "L2", "K", "cessation"];
        string[] keys = [.. curve.Take(Biology.Sexes[0].Growth.Length), "spread_young", "spread_old"];
        Dictionary<string, double> ofFemales = [];
        foreach ((int sex, Ss3Sex own) in Biology.Sexes.Index())
        {
            string name = HasTwoSexes ? WeightTables.SexName(sex) : "both";
            string suffix = HasTwoSexes ? $"_{name[0]}" : "";
            ConfigDraft growth = model
                .Section("growth", "A value that is estimated has a prior under [model.priors].")
                .Section(name);
            Ss3Parameter[] females = [.. Biology.Sexes[0].Growth, .. Biology.Sexes[0].Spread];
            Dictionary<string, double> values = sex == 0 ? ofFemales : [];
            foreach (
                (string key, Ss3Parameter parameter, Ss3Parameter female) in keys.Zip(
                    [.. own.Growth, .. own.Spread],
                    females
                )
            )
            {
                if (key == "spread_old" && Biology.Offsets.Code == 3)
                    values[key] = Offset(
                        model,
                        $"spread_change{suffix}",
                        parameter,
                        values["spread_young"],
                        isTied: true
                    );
                else if (sex == 1 && (Biology.Offsets.Code > 1 || parameter.IsFixedAt(0)))
                    values[key] = Offset(
                        model,
                        $"{key}_m_offset",
                        parameter,
                        ofFemales[key],
                        female.IsEstimated
                    );
                else
                    values[key] = Number(model, key + suffix, parameter, ParameterForm.Positive);
                growth.Set(key, values[key]);
            }
            growth
                .Set(
                    "c1",
                    Number(model, $"c1{suffix}", own.Weight[0], ParameterForm.Positive),
                    "weight in kg is c1 L^c2"
                )
                .Set("c2", Number(model, $"c2{suffix}", own.Weight[1], ParameterForm.Positive));
        }
    }

    /// <summary>A value that is another's times the exponential of a parameter. Where neither is estimated, it is only a number.</summary>
    private double Offset(ConfigDraft model, string name, Ss3Parameter offset, double other, bool isTied)
    {
        if (isTied || offset.IsEstimated)
            WritePrior(model.Section("priors"), name, offset, ParameterForm.Any);
        return other * Math.Exp(offset.Value);
    }

    private void WriteMaturity(ConfigDraft model)
    {
        Ss3Option option = Biology.MaturityOption;
        Ss3Parameter[] curve = Biology.Maturity;
        IEnumerable<object?[]> byAge = Biology
            .GivenMaturity.Select((value, age) => new object?[] { age, value })
            .Skip(import.FirstAge);
        switch (option.Code)
        {
            case 1:
                model
                    .Set(
                        "l50",
                        Number(model, "l50", curve[0], ParameterForm.Positive),
                        "the length at 50% maturity"
                    )
                    .Set(
                        "maturity_slope",
                        Number(model, "maturity_slope", curve[1], ParameterForm.Positive with { Sign = -1 })
                    );
                break;
            case 2:
                double at50 = Number(model, "a50", curve[0], ParameterForm.Positive);
                double slope = import.Priors.Known(curve[1], "slope of maturity at age");
                import.RefuseIf(slope >= 0, curve[1].Place, "maturity that does not rise with age");
                model.Set("a50", at50).Set("a95", at50 - Math.Log(19) / slope);
                break;
            case 3:
                import.AddTable("maturity", ["age", "maturity"], byAge);
                break;
            case 4:
                import.AddTable("fecundity", ["age", "fecundity_kg"], byAge);
                return;
            case 5:
                throw option.Place.Error(
                    "this option takes fecundity from wtatage.ss, which the control file does not read."
                );
            default:
                model.Set("maturity_at_length", Biology.GivenMaturity);
                break;
        }

        // Maturity that is given by age is used as it is.
        model.Set(
            "first_mature_age",
            option.Code == 3 ? null : Math.Max(Biology.FirstMatureAge, import.FirstAge)
        );
        WriteEggs(model);
    }

    private void WriteEggs(ConfigDraft model)
    {
        Ss3Option option = Biology.FecundityOption;
        import.RefuseIf(option.Code > 3, option.Place, $"fecundity of option {option.Code}");
        double[] values =
        [
            .. Biology.Fecundity.Select(parameter => import.Priors.Known(parameter, "fecundity")),
        ];
        if ((option.Code, values) is (1, [1, 0]) or (3, [1, 1]))
            return;
        model
            .Set(
                "eggs",
                option.Code switch
                {
                    1 => "linear",
                    2 => "length_power",
                    _ => "weight_power",
                },
                "spawning output takes the place of spawning biomass"
            )
            .Set("eggs_a", values[0])
            .Set("eggs_b", values[1]);
    }
}
