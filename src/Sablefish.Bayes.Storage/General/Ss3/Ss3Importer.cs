using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Importers;
using static System.FormattableString;

namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>Imports a model of Stock Synthesis 3.30 (Methot and Wetzel 2013) as a config of the general parts.</summary>
internal static class Ss3Importer
{
    private const string OptimisedCase = "as_optimised";

    private const string Heading = """
        Imported from Stock Synthesis. The model is the one that its MCMC samples, with every bias correction in full.
        Biomass is in kt, numbers are in millions, fish weigh kg and landings are in tonnes.
        The files do not name the stock. For the title of its reports, add a stock_name below.
        """;

    public static Imported Import(string folder)
    {
        Refusals refusals = new();
        return refusals.Guard(folder, () => Map(new(new(folder, refusals), refusals)));
    }

    private static Imported Map(Ss3Import import)
    {
        ConfigDraft config = new ConfigDraft(Heading)
            .Set("format", AssessmentLoader.Format)
            .Set("data", "data");
        ConfigDraft model = config.Section("model");
        model.Section("priors");
        new BiologyMapping(import).Write(model);
        RecruitmentMapping recruitment = new(import);
        recruitment.Write(model);
        new FleetMapping(import).Write(model);
        double constant = WriteWeights(import, model);
        new AdviceMapping(import).Write(config, model);

        ConfigDraft optimised = config
            .Section("cases")
            .Section(OptimisedCase)
            .Section("model", "The model that Stock Synthesis optimises. It has a mode, and no posterior.");
        optimised.Set("jacobian", false);
        recruitment.WriteOptimised(optimised, constant);

        if (import.Data.Observations.Unfitted is > 0 and int unfitted)
            import.Notes.Add(
                Invariant(
                    $"{unfitted} rows of data that Stock Synthesis does not fit are left out: their fleet is negative, or their year is outside the model."
                )
            );
        return Imported.Of(config.Text(), import.Tables, import.Notes) with { Fit = FitOf(import) };
    }

    /// <summary>Returns the objective's constant. Every parameter must have been written by now.</summary>
    private static double WriteWeights(Ss3Import import, ConfigDraft model)
    {
        Ss3Weighting weighting = import.Control.Weighting;
        import.RefuseIf(weighting.CountsLogSds.Code == 0, weighting.CountsLogSds.Place, "an sd_offset of 0");
        double constant = import.Priors.OfTheRest();
        model
            .Set("prior_weight", import.Weight(Ss3Term.Priors))
            .Set("deviation_weight", import.Weight(Ss3Term.Deviations))
            .Set(
                "objective_constant",
                constant == 0 ? null : constant,
                "priors of parameters that are not sampled"
            );
        return constant;
    }

    private static TheirFit? FitOf(Ss3Import import)
    {
        Ss3Model model = import.Model;
        if (model.Estimates is null)
            return null;

        // The Dirichlet-multinomial's constant depends on the release, which only the summary gives.
        bool isComparable = model.Summary?.Release is not null || model.Control.Dirichlet.Count == 0;
        return new("Stock Synthesis", OptimisedCase, import.Priors.Estimates)
        {
            Objective = isComparable ? model.Estimates.Objective : null,
            SpawningBiomass = (model.Summary?.SpawningBiomass ?? []).ToDictionary(
                year => year.Key,
                year => year.Value / Ss3Import.Thousand
            ),
        };
    }
}
