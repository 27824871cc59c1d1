using Sablefish.Bayes.Storage.Importers;
using static System.FormattableString;

namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>Writes one of a fleet's two curves of selectivity.</summary>
internal sealed class SelectivityMapping(Ss3Import import, Ss3Fleet fleet, Ss3Curve curve)
{
    // In a walk, this repeats the step before. At an end of a double normal, it lets the curve fall freely.
    private const double Special = -999;

    // In the first ages of a walk, this selects nothing.
    private const double Unselected = -1000;

    private static readonly string[] DoubleNormal = ["peak", "top", "ascent", "descent", "initial", "final"];

    private Ss3Data Data => import.Data;

    private string Prefix => curve.IsByAge ? "" : "length_";

    /// <param name="ofFleet">The fleet's table, which holds the curve by age itself.</param>
    public void Write(ConfigDraft ofFleet)
    {
        import.RefuseIf(curve.IsByAge && curve.DiscardOption != 0, curve.Place, "retention by age");
        if (!curve.IsByAge)
        {
            bool hasWeights = import.Model.Weights is not null;
            import.RefuseIf(
                hasWeights && (curve.Pattern, curve.DiscardOption) != (0, 0),
                curve.Place,
                "selectivity or retention by length together with wtatage.ss"
            );
        }
        if (curve.IsByAge || (curve.Pattern, curve.SexOption) != (0, 0))
        {
            ConfigDraft table = curve.IsByAge ? ofFleet : ofFleet.Section("at_length");
            WriteShape(table);
            WriteOtherSex(table);
        }
        if (!curve.IsByAge && curve.DiscardOption != 0)
            WriteRetention(ofFleet.Section("retention"));
    }

    private void Set(
        ConfigDraft table,
        string key,
        Ss3Parameter parameter,
        string prefix,
        ParameterForm? form = null
    ) =>
        table.Set(
            key,
            import.Priors.Varying(parameter, key, $"{prefix}{key}_{fleet.Name}", form ?? ParameterForm.Any)
        );

    private void WriteShape(ConfigDraft table)
    {
        switch (curve.IsByAge, curve.Pattern)
        {
            case (_, 0):
                table.Set("selectivity", "flat");
                break;
            case (true, 10):
                table.Set("selectivity", "flat").Set("selected_ages", new[] { 1, Data.LastAge });
                break;
            case (_, 11):
                WriteRange(table.Set("selectivity", "flat"));
                break;
            case (false, 1) or (true, 12):
                table.Set("selectivity", "logistic");
                Set(table, "alpha", curve.Shape[0], Prefix);
                Set(table, "beta", curve.Shape[1], Prefix, ParameterForm.Positive);
                break;
            case (_, 15):
                table.Set("selectivity", "mirror").Set("mirror", Mirrored(curve.Special));
                break;
            case (false, 5):
                WriteRange(table.Set("selectivity", "mirror").Set("mirror", Mirrored(curve.Special)));
                break;
            case (true, 17):
                WriteWalk(table);
                break;
            case (false, 24) or (true, 20):
                WriteDoubleNormal(table);
                break;
            default:
                import.RefuseIf(true, curve.Place, $"pattern {curve.Pattern} of selectivity by {curve.Axis}");
                break;
        }
    }

    private string Mirrored(int number) =>
        number >= 1 && number < fleet.Number
            ? Data.Fleets[number - 1].Name
            : throw curve.Place.Error($"a fleet can mirror only an earlier one, and not fleet {number}.");

    /// <summary>Its two parameters are ages, or the numbers of length bins.</summary>
    private void WriteRange(ConfigDraft table)
    {
        int[] ends =
        [
            .. curve.Shape.Select(end =>
                (int)Math.Clamp(import.Priors.Known(end, "ends of a selected range"), -1, Ss3Stream.Largest)
            ),
        ];
        if (curve.IsByAge)
        {
            int[] ages = [.. ends.Select(age => Math.Clamp(age, import.FirstAge, Data.LastAge))];
            import.RefuseWithoutAgeZero(ends[1] < 1, curve.Place, "a fleet that selects only age 0");
            table.Set("selected_ages", ages[0] == import.FirstAge && ages[1] == Data.LastAge ? null : ages);
            return;
        }

        double[] middles = SampleTables.Midpoints(Data.Observations.PopulationBins);
        int first = Math.Clamp(ends[0], 1, middles.Length);
        int last = ends[1] <= 0 ? middles.Length : Math.Min(ends[1], middles.Length);
        table.Set(
            "selected_cm",
            first == 1 && last == middles.Length ? null : new[] { middles[first - 1], middles[last - 1] }
        );
    }

    private void WriteDoubleNormal(ConfigDraft table)
    {
        table.Set("selectivity", "double_normal");
        import.RefuseWithoutAgeZero(
            curve.IsByAge && !curve.Shape[4].IsFixedAt(Special),
            curve.Shape[4].Place,
            "a double normal with a given selectivity at age 0"
        );
        foreach ((string key, Ss3Parameter parameter) in DoubleNormal.Zip(curve.Shape))
        {
            if (key is "initial" or "final")
            {
                Ss3Parameter[] values = [parameter, .. parameter.Blocks.Select(block => block.Parameter)];
                import.RefuseIf(
                    values.Any(each => each.Value < Unselected),
                    parameter.Place,
                    "a double normal with an end below -1000"
                );
                import.RefuseIf(
                    !parameter.IsConstant && values.Any(each => each.Value <= Special),
                    parameter.Place,
                    "an end of -999 in a double normal that is estimated or time-varying"
                );
                if (parameter.IsConstant)
                    parameter.Value = Math.Max(parameter.Value, Special);
            }
            Set(table, key, parameter, Prefix);
        }
    }

    /// <summary>The parameter of each age is the step to it from the age before.</summary>
    private void WriteWalk(ConfigDraft table)
    {
        Ss3Parameter[] steps = [.. curve.Shape.Take(Data.LastAge + 1)];
        int firstSelected = steps.TakeWhile(step => step.IsFixedAt(Unselected)).Count();
        if (firstSelected == steps.Length)
            throw curve.Place.Error("this walk selects no age.");

        // A step that repeats the one before is known only if that one is.
        double?[] known = new double?[steps.Length];
        known[0] = 0;
        for (int age = 1; age < steps.Length; age++)
        {
            bool repeats = steps[age].Value <= Special;
            known[age] =
                repeats ? known[age - 1]
                : steps[age].IsConstant ? steps[age].Value
                : null;
            import.RefuseIf(
                repeats && (known[age] is null || !steps[age].IsConstant),
                steps[age].Place,
                "a step of a walk that repeats an estimated one"
            );
        }

        // The level before the first step counts towards the peak, even at an age that is then set to 0.
        firstSelected = Math.Clamp(import.FirstAge, firstSelected, steps.Length - 1);
        int first = known[firstSelected] == 0 ? firstSelected : firstSelected - 1;
        import.RefuseWithoutAgeZero(first == 0, curve.Place, "a walk that takes a step from age 0");
        int last = Math.Max(first, Array.FindLastIndex(known, step => step != 0));
        int lastSelected = curve.Special < 0 ? steps.Length - 1 : Data.LastAge;
        table
            .Set("selectivity", "age_walk")
            .Set("walk_ages", new[] { first, last })
            .Set(
                "selected_ages",
                first == firstSelected && lastSelected == Data.LastAge
                    ? null
                    : new[] { firstSelected, lastSelected }
            );
        for (int age = first + 1; age <= last; age++)
        {
            string key = Invariant($"step_{age}");
            if (known[age] is { } step)
                table.Set(key, ConfigDraft.Inline(("kind", "fixed"), ("value", step)));
            else
                Set(table, key, steps[age], Prefix);
        }
    }

    private void WriteOtherSex(ConfigDraft table)
    {
        if (curve.SexOption == 0)
            return;
        string sex = curve.SexOption % 2 == 1 ? "male" : "female";
        string prefix = $"{Prefix}{sex}_";
        Ss3Parameter[] offsets = curve.SexOffsets;
        if (curve.SexOption <= 2)
        {
            import.RefuseWithoutAgeZero(
                curve.IsByAge,
                curve.Place,
                "a ratio of the sexes' selectivity at age 0"
            );
            double knot = import.Priors.Known(offsets[0], "knot of selectivity by sex");
            table.Section(sex).Set("knot", curve.IsByAge ? knot - 1e-5 : knot);
            foreach (
                (string key, Ss3Parameter ratio) in (
                    (string[])["ratio_first", "ratio_knot", "ratio_last"]
                ).Zip(offsets[1..])
            )
                Set(table.Section(sex), key, ratio, prefix);
            return;
        }

        string[] keys =
            offsets.Length == 3
                ? ["alpha_offset", "beta_offset"]
                : ["peak_offset", "ascent_offset", "descent_offset", "final_offset"];
        foreach ((string key, Ss3Parameter offset) in keys.Zip(offsets))
        {
            if (!offset.IsFixedAt(0) && !(key == "final_offset" && curve.Shape[^1].IsFixedAt(Special)))
                Set(table.Section(sex), key, offset, prefix);
        }
        if (!offsets[^1].IsFixedAt(1))
            Set(table.Section(sex), "height", offsets[^1], prefix, ParameterForm.Positive);
    }

    private void WriteRetention(ConfigDraft table)
    {
        const string Retention = "retention_";
        import.RefuseIf(curve.DiscardOption == 3, curve.Place, "a fleet that discards all its catch");
        import.RefuseIf(curve.DiscardOption == 4, curve.Place, "dome-shaped retention");
        if (curve.DiscardOption < 0)
            table.Set("mirror", Mirrored(-curve.DiscardOption));
        if (curve.Retention is not [{ } at50, { } width, { } top, { } males])
            return;

        void SetMales(string key, Ss3Parameter offset)
        {
            if (Data.Sexes == 2 && !offset.IsFixedAt(0))
                Set(table, key, offset, Retention);
        }

        Set(table, "at50", at50, Retention);
        Set(table, "width", width, Retention);
        if (!top.IsFixedAt(-Special))
            Set(table, "top", top, Retention);
        SetMales("male_offset", males);
        if (curve.DiscardMortality is not [{ } falls, { } over, { } ofOld, { } ofMales])
        {
            table.Set("mortality", ConfigDraft.Inline(("kind", "fixed"), ("value", 1)));
            return;
        }

        // A width of 0 is a step.
        if (over.IsFixedAt(0))
            over.Value = 1e-9;
        Set(table, "mortality", ofOld, Retention, new(false, 0, 1));
        Set(table, "mortality_at50", falls, Retention);
        Set(table, "mortality_width", over, Retention);
        SetMales("mortality_male_offset", ofMales);
    }
}
