using Sablefish.Bayes.Storage.Importers;
using static System.FormattableString;

namespace Sablefish.Bayes.Storage.General.Asap;

/// <summary>Writes ASAP's recruitment and its first year's numbers.</summary>
internal sealed class AsapRecruitment(AsapImport import)
{
    private const double LargestSd = 3;
    private const int DeviationBound = 15;

    private AsapFile File => import.File;

    /// <summary>Beverton-Holt with a steepness of 1.</summary>
    public bool IsAboutMean => File.Steepness is { IsEstimated: false, Guess: 1 };

    /// <summary>What the model counts of ln sigma_R: once for each deviation, with that of the year after the last.</summary>
    public double LogSigmas => File.EstimatesRecruits ? (File.Years + 1) * Math.Log(Sigma) : 0;

    /// <summary>The last year's, since that is the one that carries on into projections.</summary>
    private double Sigma => Math.Min(AsapPenalty.SdOf(File.RecruitCvs[^1]), LargestSd);

    private int[] AllYears => [File.FirstYear, File.LastYear];

    /// <param name="model">The config's.</param>
    /// <param name="optimised">That of the case which ASAP optimises.</param>
    public void Write(ConfigDraft model, ConfigDraft optimised)
    {
        ConfigDraft priors = model.Section("priors");
        string size = File.SizeIsR0 ? "R0" : "B0";
        priors.Set(size, SizePrior(), File.SizeIsR0 ? "millions" : "kt");
        import.Estimate(size, import.Estimates?.Size / AsapImport.Thousand);

        AsapValue steepness = File.Steepness;
        model.Set("recruitment", IsAboutMean ? "mean" : "beverton_holt").Set("unfished_biology", "last_year");
        if (!IsAboutMean)
        {
            priors.Set(
                "h",
                steepness.IsEstimated
                    ? AsapImport.Between(0.20001, 1, steepness.Guess, steepness.Penalty.Sd)
                    : AsapImport.Fixed(steepness.Guess)
            );
            import.Estimate("h", import.Estimates?.Steepness);
        }

        WriteDeviations(model, optimised);
        WriteNumbers(model);
    }

    private ConfigDraft SizePrior()
    {
        double guess = File.Size.Guess / AsapImport.Thousand;
        if (!File.Size.IsEstimated)
            return AsapImport.Fixed(guess);
        if (File.Size.Penalty.Sd is double sd)
            return AsapImport.InLogarithms(guess, sd);

        // ASAP's phases let its guess be far too large, and it often is. The search starts from a few times the catch instead.
        double kilotonnes =
            File.Fleets.Sum(fleet => fleet.Rows.Average(row => row.Total)) / AsapImport.Thousand;
        double kg = File.JanuaryWeights.Average(row => row.Average());
        double spawning = File.Fecundity.Average(row => row.Average());
        double start = File.SizeIsR0 ? 3 * kilotonnes / kg : 10 * kilotonnes * spawning / kg;
        return AsapImport.InLogarithms(double.IsFinite(start) ? start : guess, null);
    }

    private void WriteDeviations(ConfigDraft model, ConfigDraft optimised)
    {
        model
            .Set("sigma_R", Sigma, "from the last year's CV")
            .Set("bias_correction", false, "the curve is the median");
        if (!File.EstimatesRecruits)
        {
            model.Set("rec_deviations", false);
            return;
        }
        if (File.Constants is { } place && File.RecruitWeight > 0)
            import.Refusals.Add(
                place,
                "likelihood constants, which in ASAP add the logarithm of expected recruitment and so change the estimates"
            );

        List<ConfigDraft> spans = [];
        double[] weights =
        [
            .. File.RecruitCvs.Select(cv => File.RecruitWeight * Math.Pow(Sigma / AsapPenalty.SdOf(cv), 2)),
        ];
        foreach ((int t, double weight) in weights.Index().Where(each => each.Item != 1))
        {
            if (t == 0 || weight != weights[t - 1])
                spans.Add(ConfigDraft.Inline(("from", File.FirstYear + t), ("to", 0), ("weight", weight)));
            spans[^1].Set("to", File.FirstYear + t);
        }
        model.Set("rec_dev_weights", spans.Count > 0 ? spans : null);

        if (File.RecruitWeight > 0)
            optimised.Set("rec_dev_sum_to_zero", AllYears);
        else
        {
            // Nothing else would then tie the size of the stock to its year classes.
            model
                .Set("rec_dev_sum_to_zero", AllYears)
                .Set("rec_dev_bounds", new[] { -DeviationBound, DeviationBound });
            import.Notes.Add(
                "ASAP puts no penalty on the recruitment deviations, so a year class that the data say little of may be nearly any size, and sigma_R serves only projections. "
                    + "For a posterior, consider deleting the three rec_dev keys and giving priors.sigma_R."
            );
        }
        for (int t = 0; t < File.Years; t++)
            import.Estimate(
                Invariant($"rec_dev_{File.FirstYear + t}"),
                import.Estimates?.RecruitDeviations[t]
            );
    }

    private void WriteNumbers(ConfigDraft model)
    {
        double? sd = File.EstimatesNumbers ? File.OfNumbers.Sd : 0;
        if (sd > 0 && !File.NumbersAboutGuesses)
            import.Refusals.Add(
                File.OfNumbers.Place,
                "a penalty that draws the first year's numbers to an equilibrium"
            );

        double[] millions =
        [
            .. File.Numbers.Select(thousands => (double)((decimal)thousands / (decimal)AsapImport.Thousand)),
        ];
        model.Set(
            "initial_numbers",
            ConfigDraft.Inline(
                ("millions", millions[1..]),
                ("sd", sd),
                ("recruits", sd > 0 ? millions[0] : null)
            )
        );
        for (int age = 2; age <= File.Ages; age++)
            import.Estimate(Invariant($"initial_dev_{age}"), import.Estimates?.NumberDeviations[age - 2]);
    }
}
