using Sablefish.Bayes.Models;
using Sablefish.Bayes.Storage.Importers;
using static System.FormattableString;

namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>Writes the recruitment curve and its deviations, as they are sampled and as they are optimised.</summary>
internal sealed class RecruitmentMapping(Ss3Import import)
{
    private const string What = "parameters of recruitment";

    // Stock Synthesis adds a tenth of a tonne to the spawners.
    private const double AddedToSpawners = 0.1 / Ss3Import.Thousand;

    private Ss3Data Data => import.Data;

    private Ss3Recruitment Recruitment => import.Control.Recruitment;

    /// <summary>Stock Synthesis dates a deviation by the spawning, and we by the recruitment.</summary>
    private int Lag => import.FirstAge;

    /// <summary>In our dating. Later deviations touch no data, and projections draw their own.</summary>
    private IEnumerable<int> YearsOf(Ss3Era era) =>
        Enumerable.Range(
            era.Years.First + Lag,
            Math.Min(era.Years.Last + Lag, Data.LastYear + 1) - (era.Years.First + Lag) + 1
        );

    public void Write(ConfigDraft model)
    {
        ConfigDraft priors = model.Section("priors");
        import.RefuseIf(
            Recruitment.Curve.Code != 3,
            Recruitment.Curve.Place,
            $"recruitment curve {Recruitment.Curve.Code}; only Beverton and Holt's (3) is imported"
        );
        import.RefuseIf(!Recruitment.Regime.IsFixedAt(0), Recruitment.Regime.Place, "regimes of recruitment");
        import.RefuseIf(
            !Recruitment.Autocorrelation.IsFixedAt(0),
            Recruitment.Autocorrelation.Place,
            "autocorrelated recruitment"
        );

        ParameterForm inMillions = ParameterForm.Logarithm with { Shift = -Math.Log(Ss3Import.Thousand) };
        priors.Set(
            "R0",
            import.Priors.Steady(Recruitment.LogR0, "R0", inMillions, What),
            "R0 is in millions, so ln R0 is Stock Synthesis's less ln 1000"
        );
        if (Recruitment.Curve.Code == 3)
            priors.Set("h", import.Priors.Steady(Recruitment.Steepness, "h", new(false, 0.2, 1), What));
        if (Recruitment.SigmaR.IsConstant)
            model.Set("sigma_R", Recruitment.SigmaR.Value);
        else
            priors.Set(
                "sigma_R",
                import.Priors.Steady(Recruitment.SigmaR, "sigma_R", ParameterForm.Positive, What)
            );
        model.Set("added_to_spawners", AddedToSpawners);

        bool isFished = import.Control.Fishing.InitialF.Count > 0;
        if (isFished ? Recruitment.StartsOnCurve.Code == 0 : Lag > 0)
            model.Set("initial_recruits", "unfished");
        if (Recruitment.Main is null)
            model.Set("rec_deviations", false);
        else
            WriteDeviations(model, Recruitment.Main);
    }

    /// <param name="model">Of the case.</param>
    /// <param name="constant">Of the sampled model's objective.</param>
    public void WriteOptimised(ConfigDraft model, double constant)
    {
        if (Recruitment.Main is not { } main)
            return;
        if (Recruitment.Option.Code == 1 && main.AreEstimated)
            model.Set("rec_dev_sum_to_zero", new[] { main.Years.First + Lag, main.Years.Last + Lag });

        int[] uncorrected =
        [
            .. Recruitment
                .Eras.Where(era => era.Phase < 0)
                .SelectMany(YearsOf)
                .Where(year => !Recruitment.Given.ContainsKey(year - Lag)),
        ];
        int[] corrected = [.. Recruitment.Eras.SelectMany(YearsOf).Except(uncorrected)];
        double code = corrected.Length == 0 ? -3 : Recruitment.MostAdjustment;
        import.RefuseIf(
            code is not (-3 or -2 or -1 or (>= 0 and <= 1)),
            Recruitment.Place,
            Invariant($"a bias adjustment of {code}")
        );
        double[] years = code < 0 ? [0, 0, Limits.LatestYear, Limits.LatestYear] : RampYears();
        double most = code switch
        {
            -3 => 0,
            < 0 => 1,
            _ => code,
        };
        int[] noneIn = [.. uncorrected.Where(year => year <= Data.LastYear && most > 0)];
        model.Set(
            "bias_ramp",
            ConfigDraft.Inline(
                ("years", years),
                ("most", most),
                ("none_in", noneIn.Length > 0 ? noneIn : null)
            )
        );

        // Our ramp stops in the last year. Each later year that Stock Synthesis corrects adds its share of ln sigma_R.
        BiasRamp ramp = new(years[0], years[1], years[2], years[3], most);
        double later = Lag > 0 && corrected.Contains(Data.LastYear + 1) ? ramp.In(Data.LastYear + 1) : 0;
        later += code == -1 && Recruitment.Late is { Phase: >= 0 } ? import.Model.Forecast.Years : 0;
        if (later == 0)
            return;
        double sigmaR = Recruitment.SigmaR.Estimate ?? Recruitment.SigmaR.Value;
        model.Set(
            "objective_constant",
            constant + later * Math.Log(sigmaR) * (import.Weight(Ss3Term.Recruitment) ?? 1)
        );
        import.Note(
            Recruitment.Place,
            Invariant(
                $"the case as_optimised has no bias adjustment after {Data.LastYear}, so its forecast has more recruits than Stock Synthesis's."
            )
        );
    }

    /// <summary>A year that is before the one to its left is never reached, so it can be moved up to that one.</summary>
    private double[] RampYears()
    {
        double[] written = [.. Recruitment.RampYears.Select(year => year + Lag)];
        double[] years =
        [
            .. written.Select((_, i) => Math.Clamp(written[..(i + 1)].Max(), 0, Limits.LatestYear)),
        ];
        bool movesRise = years[0] != written[0] && years[1] > Data.FirstYear - Data.LastAge;
        bool movesFall =
            (years[2] != written[2] || years[3] != written[3])
            && years[3] > years[2]
            && years[2] < Data.LastYear;
        import.RefuseIf(
            movesRise || movesFall,
            Recruitment.Place,
            "a bias ramp whose years are out of order"
        );
        return years;
    }

    private void WriteDeviations(ConfigDraft model, Ss3Era main)
    {
        model
            .Set("first_rec_year", Recruitment.Eras.First().Years.First + Lag)
            .Set("last_rec_year", Recruitment.Late is null ? main.Years.Last + Lag : null)
            .Set("rec_dev_bounds", new[] { Recruitment.Bounds.Lower, Recruitment.Bounds.Upper });
        WriteWeights(model, main);
        foreach ((int year, double estimate) in Recruitment.Estimates)
            import.Priors.Estimates[Invariant($"rec_dev_{year + Lag}")] = estimate;
        if (Recruitment.Option.Code == 1 && main.AreEstimated)
            import.Note(
                Recruitment.Option.Place,
                "the main deviations sum to zero only in the case as_optimised. The posterior leaves them free, as in option 2."
            );

        int[] held = [.. Recruitment.Eras.Where(era => !era.AreEstimated).SelectMany(YearsOf)];
        ConfigDraft priors = model.Section("priors");
        static ConfigDraft Fixed(double value) => ConfigDraft.Inline(("kind", "fixed"), ("value", value));
        if (Recruitment.Eras.All(era => !era.AreEstimated) && Recruitment.Given.Count == 0)
            priors.Set("rec_dev", Fixed(0));
        else
            Array.ForEach(held, year =>
                priors.Set(
                    Invariant($"rec_dev_{year}"),
                    Fixed(Recruitment.Given.GetValueOrDefault(year - Lag))
                )
            );
        if (held.Any(year => year <= Data.LastYear))
        {
            import.Note(
                Recruitment.Option.Place,
                $"the deviations of {Spelling.Years(held)} are fixed. As in Stock Synthesis's MCMC they still have the full bias correction, "
                    + "so those years have fewer recruits than at its optimum. To drop it, change first_rec_year and last_rec_year."
            );
        }
    }

    /// <summary>The lambda of recruitment does not reach the late deviations, which have their own weight.</summary>
    private void WriteWeights(ConfigDraft model, Ss3Era main)
    {
        (double lambda, Config.Origin place) = import.Control.Weighting.Lambda(Ss3Term.Recruitment);
        import.RefuseIf(lambda == 0, place, "a lambda of 0 on recruitment");
        model.Set("recruitment_weight", import.Weight(Ss3Term.Recruitment));
        if (Recruitment.Late is null || lambda == 0)
            return;

        (int From, int To, double Weight)[] spans =
        [
            (main.Years.Last + 1 + Lag, Data.LastYear + Lag, Recruitment.LateWeight.Value / lambda),
            (Data.LastYear + 1 + Lag, Data.LastYear + 1, 1 / lambda),
        ];
        ConfigDraft[] weights =
        [
            .. from span in spans
            where span.From <= span.To && span.Weight != 1
            select ConfigDraft.Inline(("from", span.From), ("to", span.To), ("weight", span.Weight)),
        ];
        model.Set("rec_dev_weights", weights.Length > 0 ? weights : null);
    }
}
