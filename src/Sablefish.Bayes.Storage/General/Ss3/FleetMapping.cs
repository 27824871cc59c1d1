using Sablefish.Bayes.Storage.Importers;
using static System.FormattableString;

namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>Writes how F is found, and each fleet with its catch and its index.</summary>
internal sealed class FleetMapping(Ss3Import import)
{
    // By Stock Synthesis's units. Scaled ones are in its tonnes or thousands.
    private static readonly Dictionary<int, (string Name, bool IsScaled)> IndexUnits = new()
    {
        [0] = ("numbers", true),
        [1] = ("biomass", true),
        [2] = ("F", false),
        [30] = ("spawning_biomass", true),
        [31] = ("year_class", false),
        [32] = ("prerecruits", true),
        [33] = ("recruits", true),
        [Ss3Catchability.Depletion] = ("depletion", false),
        [36] = ("log_year_class", false),
    };

    private Ss3Fishing Fishing => import.Control.Fishing;

    public void Write(ConfigDraft model)
    {
        bool isPope = Fishing.Method.Code == 1;
        bool isHybrid =
            !isPope && import.Data.Fleets.Any(fleet => fleet.IsFishery && !Fishing.Phases.ContainsKey(fleet));
        model
            .Set("removal", isPope ? "pope" : null)
            .Set("F_max", Fishing.MaxF)
            .Set("F_iterations", isHybrid ? Fishing.Iterations : null)
            .Set(
                "age_bins",
                import.Data.Fleets.Any(fleet => fleet.Ages.Count + fleet.SizesAtAge.Count > 0)
                    ? import.Data.Observations.AgeBins
                    : null
            );

        SampleMapping samples = new(import);
        foreach (Ss3Fleet fleet in import.Data.Fleets)
        {
            ConfigDraft table = model.Section("fleets").Section(fleet.Name);
            double? timing = ObservationTables.UsualTiming(fleet);
            table.Set("kind", fleet.IsFishery ? "fishery" : "survey").Set("timing", timing);
            if (fleet.IsFishery)
                WriteCatch(table, fleet);
            new SelectivityMapping(import, fleet, import.Control.ByAge[fleet]).Write(table);
            new SelectivityMapping(import, fleet, import.Control.ByLength[fleet]).Write(table);
            if (fleet.Index.Count > 0)
                WriteIndex(table, fleet, import.Control.Catchability[fleet]);
            if (fleet.Discards.Count > 0)
                WriteDiscards(table, fleet);
            samples.Write(table, fleet);
        }
        new ObservationTables(import).Add();
        new SampleTables(import).Add();
    }

    private void WriteCatch(ConfigDraft table, Ss3Fleet fishery)
    {
        table
            .Set("catch_in", fishery.CatchesNumbers ? "numbers" : null)
            .Set(
                "tau_catch",
                ObservationTables.HasYearlyErrors(fishery)
                    ? "cv"
                    : fishery.Catches.Values.FirstOrDefault()?.Sd
            )
            .Set("catch_weight", import.Weight(Ss3Term.Catch, fishery));
        if (Fishing.Phases.ContainsKey(fishery))
        {
            table.Set("F", ConfigDraft.Inline(("kind", "uniform"), ("start", 0.1))).Set("catch_padding", 0.1);
            foreach (((Ss3Fleet fleet, int year), double rate) in Fishing.Estimates)
                import.Priors.Estimates[Invariant($"F_{fleet.Name}_{year}")] = rate;
        }
        if (fishery.EquilibriumCatch is not { } before)
            return;
        table.Set(
            "initial_F",
            import.Priors.Steady(
                Fishing.InitialF[fishery],
                $"initial_F_{fishery.Name}",
                ParameterForm.Positive,
                "initial F"
            )
        );

        // With Pope's method Stock Synthesis scores no catch, not even that of the equilibrium.
        if (Fishing.Method.Code == 1)
            return;
        table.Set(
            "equilibrium_catch",
            ConfigDraft.Inline(
                ("amount", before.Amount),
                ("sd", before.Sd),
                ("weight", import.Weight(Ss3Term.EquilibriumCatch, fishery))
            )
        );
    }

    private void WriteIndex(ConfigDraft table, Ss3Fleet fleet, Ss3Catchability catchability)
    {
        int error = fleet.IndexError.Code;
        bool isKnown = IndexUnits.TryGetValue(fleet.IndexUnits.Code, out (string Name, bool IsScaled) units);
        import.RefuseIf(!isKnown, fleet.IndexUnits.Place, $"an index in units {fleet.IndexUnits.Code}");
        import.RefuseWithoutAgeZero(
            fleet.IndexUnits.Code is 31 or 32 or 33 or 36,
            fleet.IndexUnits.Place,
            "an index of recruitment"
        );
        import.RefuseIf(error < -1, fleet.IndexError.Place, $"an index with error type {error}");
        table
            .Set("index_in", units.Name == "biomass" ? null : units.Name)
            .Set(
                "index_errors",
                error switch
                {
                    -1 => "normal",
                    1 => "lognormal_mean",
                    _ => null,
                }
            )
            .Set("index_df", error > 1 ? error : null)
            .Set("index_weight", import.Weight(Ss3Term.Index, fleet));

        const string OfScale = "q is for tonnes, or thousands of fish";
        double? scale = units.IsScaled ? Ss3Import.Thousand : null;
        Ss3Parameter q = catchability.Q;
        if (catchability.Floats)
        {
            import.RefuseIf(error < 0, catchability.Place, "a floated catchability with normal errors");
            import.RefuseIf(q.Varies, q.Place, "a floated catchability that varies over time");
            ConfigDraft? prior = import.Priors.OfFloated(q);
            table
                .Set("index_scale", prior is null ? null : scale, OfScale)
                .Set("floated_log_q", prior)
                .Set("q_bias_corrected", catchability.CorrectsBias ? true : null);
        }
        else
        {
            table
                .Set("index_scale", scale, OfScale)
                .Set("index_offset", error < 0 ? null : 1e-6)
                .Set(
                    "q",
                    import.Priors.Varying(
                        q,
                        "q",
                        $"q_{fleet.Name}",
                        error < 0 ? ParameterForm.Any : ParameterForm.Logarithm
                    )
                );
        }
        if (catchability.ExtraSd is { } extra && !extra.IsFixedAt(0))
        {
            import.RefuseIf(extra.Value < 0 && !extra.IsEstimated, extra.Place, "a negative extra sd");
            table
                .Set(
                    "extra_sd",
                    import.Priors.Steady(extra, $"extra_sd_{fleet.Name}", ParameterForm.Positive, "extra sd")
                )
                .Set("extra_sd_adds", "directly");
        }
    }

    private void WriteDiscards(ConfigDraft table, Ss3Fleet fleet)
    {
        int error = fleet.DiscardError.Code;
        import.RefuseIf(error == -3, fleet.DiscardError.Place, "discards with a truncated normal error");
        import.RefuseIf(!fleet.IsFishery, fleet.DiscardUnits.Place, "discards of a survey");
        string units = fleet.DiscardUnits.Code switch
        {
            2 => "share",
            1 when !fleet.CatchesNumbers => "tonnes",
            _ => "thousands",
        };
        table
            .Set("releases_in", units)
            .Set("release_errors", error == -2 ? "lognormal" : "normal")
            .Set("release_df", error > 0 ? error : null)
            .Set("release_weight", import.Weight(Ss3Term.Discards, fleet));
    }
}
