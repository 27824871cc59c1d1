using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Importers;

namespace Sablefish.Bayes.Storage.General.Asap;

/// <summary>Imports a model of ASAP 3 as a config of the general parts.</summary>
internal static class AsapImporter
{
    private const string OptimisedCase = "as_optimised";

    // The usual proxy for F at MSY in the US Northeast.
    private const double Spr = 0.4;

    private const string Heading = """
        Imported from ASAP 3, whose first age is 1 here. Its penalties are priors, and a parameter that has none is flat.
        Biomass is in kt, numbers are in millions, fish weigh kg and landings are in tonnes.
        The files do not name the stock. For the title of its reports, add a stock_name below.
        """;

    /// <param name="path">The .dat file. ASAP's results are read too, if they are beside it under the same name.</param>
    public static Imported Import(string path)
    {
        Refusals refusals = new();
        return refusals.Guard(path, () => Map(new(new(InputFile.Read(path), refusals), refusals), path));
    }

    private static Imported Map(AsapImport import, string path)
    {
        AsapFile file = import.File;
        Dictionary<int, double> biomass = ReadResults(import, path);
        ConfigDraft config = new ConfigDraft(Heading)
            .Set("format", AssessmentLoader.Format)
            .Set("data", "data");
        ConfigDraft model = config
            .Section("model")
            .Set("first_age", 1)
            .Set("ages", file.Ages, "the plus group")
            .Set("spawning_time", file.SpawningTime);
        ConfigDraft optimised = config
            .Section("cases")
            .Section(OptimisedCase)
            .Section("model", "The model that ASAP optimises. It has a mode, and no posterior.")
            .Set("jacobian", false);

        AsapRecruitment recruitment = new(import);
        recruitment.Write(model, optimised);
        AsapTables tables = new(file, import.Notes);
        AsapFleets fleets = new(import, model, tables);
        fleets.Write();
        model.Set("F_max", fleets.MaxF);
        WriteReference(import, model.Section("reference"), recruitment.IsAboutMean);
        if (recruitment.IsAboutMean)
            config.Section("simulation").Set("proxy_spr", Spr, "with no curve there is no MSY");
        config.Set(
            "confirmed",
            tables.Confirmed.Count > 0 ? tables.Confirmed : null,
            "ASAP fits these as they are"
        );

        optimised.Set(
            "objective_constant",
            AsapConstant.Of(file) + tables.Entropy - recruitment.LogSigmas,
            "makes the objective ASAP's own"
        );

        Imported imported = Imported.Of(config.Text(), tables.All, import.Notes);
        if (import.Estimates is not { } estimates)
            return imported;
        TheirFit fit = new("ASAP", OptimisedCase, import.Estimated)
        {
            Objective = file.Constants is null ? estimates.Objective : null,
            ObjectiveRounding = 5e-6,
            SpawningBiomass = biomass,
        };
        return imported with { Fit = fit };
    }

    /// <summary>Returns ASAP's spawning biomass in kt. Results that do not suit the input are of another run, and are passed over.</summary>
    private static Dictionary<int, double> ReadResults(AsapImport import, string path)
    {
        SourceFolder folder = new(
            Path.GetDirectoryName(path) is [_, ..] parent ? parent : ".",
            Path.GetFileName(path)
        );
        string estimates = Path.ChangeExtension(Path.GetFileName(path), "par");
        string report = Path.ChangeExtension(estimates, "rep");
        if (!folder.Has(estimates))
            return [];
        try
        {
            import.Estimates = new(import.File, folder.Read(estimates));
            return folder.Has(report)
                ? AsapEstimates
                    .SpawningBiomass(folder.Read(report))
                    .ToDictionary(year => year.Key, year => year.Value / AsapImport.Thousand)
                : [];
        }
        catch (InputException error)
        {
            import.Notes.Add(
                $"ASAP's results are not used, since they do not suit this input: {error.Message}"
            );
            import.Estimates = null;
            return [];
        }
    }

    private static void WriteReference(AsapImport import, ConfigDraft reference, bool isAboutMean)
    {
        AsapFile file = import.File;
        int lastFished = file.Fleets.SelectMany(fleet => fleet.Observed).Max(row => row.Year) - file.LastYear;
        reference
            .Set("spr", (double[])[Spr])
            .Set("F_ages", file.FAges)
            .Set("shares", "F")
            .Set("share_years", new[] { lastFished, lastFished }, "years up to 0 count back from the last")
            .Set("recruitment_years", isAboutMean ? new[] { file.FirstYear, 0 } : null);
        if (file.WeighsF)
            import.Notes.Add(
                "F is reported as a plain mean over the same ages. ASAP weighs that mean by numbers or biomass."
            );
        if (file.Fleets.Any(fleet => !fleet.IsDirected))
            import.Notes.Add(
                "reference points scale the F of every fleet. ASAP holds that of a fleet that is not directed at its last year's."
            );
        if (file.Projects)
            import.Notes.Add(
                "ASAP's projections are not imported. `sablefish advise` projects the posterior by an F rule."
            );
    }
}
