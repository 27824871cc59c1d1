using Sablefish.Bayes.Benchmarks.Bridge;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Posterior;

namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>The authors' 2018 ADMB model, made of our parts: at their estimates, and against their draws.</summary>
internal static class Admb2018Check
{
    private const double ObjectiveTolerance = 0.01;
    private const double BiomassTolerance = 1e-4;
    private const int MostErrors = 3;

    public static async Task RunAsync(Bench bench)
    {
        string folder = Bench.Reference("data/bc-admb-2018");
        Files2018 files = new(folder, bench.EmptyFolder("admb"));
        Page.Validation.Publish("admb-estimates", AtTheirEstimates(bench, new(files)));

        BcModel reading = new(Files2018.AuthorsReading, files.Data);
        AgeStructuredModel model = new(
            new Parts2018(files, reading, Traits.All) { IsForSampling = true }.Choose()
        );
        FitResult ours = await SampleAsync(model);
        FitResult imported = await SampleAsync(files.Imported);
        DrawTable theirs = AdmbDraws.Read(Path.Combine(folder, "sableOpMod.psv"), chains: 1);
        Table table = BesideTheirDraws(bench, theirs, model, ours.Draws, imported.Draws);
        table.Notes.Add(
            $"Both of our fits converge: {bench.Expect(ours.Verdict.Converged && imported.Verdict.Converged, "the fits of the 2018 model converge")}."
        );
        Page.Validation.Publish("admb-posterior", table);
    }

    private static Task<FitResult> SampleAsync(IStockModel model) =>
        Fit.RunAsync(
            model.Target("admb-2018"),
            new(),
            new(Environment.ProcessorCount, CancellationToken.None)
        );

    private static Table AtTheirEstimates(Bench bench, Match2018 match)
    {
        Table table = new(
            "The 2018 model at its estimates",
            "Component",
            "Terms",
            "Theirs",
            "Ours",
            "Largest gap"
        );
        foreach (
            IGrouping<string, MatchedTerm> terms in match
                .Terms.Append(match.Objective)
                .GroupBy(term => term.Component)
        )
        {
            table.Add(
                terms.Key,
                terms.Count(),
                $"{terms.Sum(term => term.Theirs):F3}",
                $"{terms.Sum(term => term.Ours):F3}",
                $"{terms.Max(term => term.Gap):0.0e0}"
            );
        }

        bool isMet =
            match.Terms.Append(match.Objective).All(term => term.Gap <= ObjectiveTolerance)
            && match.BiomassGap <= BiomassTolerance;
        table.Notes.Add(
            $"The largest relative gap in a year's spawning biomass is {match.BiomassGap:0.0e0}. "
                + $"Within {ObjectiveTolerance} and {BiomassTolerance:0e0}: {bench.Expect(isMet, "the 2018 model is matched at its estimates")}."
        );
        return table;
    }

    private static Table BesideTheirDraws(
        Bench bench,
        DrawTable theirs,
        AgeStructuredModel model,
        Draws ours,
        Draws imported
    )
    {
        (string Name, string Column, Func<double, double> Natural)[] compared =
        [
            ("B0", "log_SSB0", Math.Exp),
            ("h", "logit_h", model.Parts.Recruitment.Steepness!.Range.ToNatural),
            ("M_m", "log_M[1]", Math.Exp),
            ("M_f", "log_M[2]", Math.Exp),
        ];
        Table table = new(
            "The 2018 model's posterior",
            "Mean (sd)",
            "Their 2,000 draws",
            "Our parts",
            "Gap in Monte Carlo errors: mean, sd",
            $"Within {MostErrors}",
            "`import admb`"
        );
        static string Cell(VariableSummary summary) =>
            $"{Table.Rounded(summary.Mean, 4)} ({Table.Rounded(summary.Sd, 3)})";
        static VariableSummary Of(Draws draws, string name) =>
            Convergence.Summarise(draws[name], draws.Chains);
        foreach ((string name, string column, Func<double, double> natural) in compared)
        {
            VariableSummary their = Convergence.Summarise(
                [.. theirs.Find(column)!.Select(natural)],
                chains: 1
            );
            VariableSummary our = Of(ours, name);
            double ofMean = Math.Abs(our.Mean - their.Mean) / double.Hypot(our.McseMean, their.McseMean);
            double ofSd = Math.Abs(our.Sd - their.Sd) / double.Hypot(our.McseSd, their.McseSd);
            string verdict = bench.Expect(
                Math.Max(ofMean, ofSd) <= MostErrors,
                $"the 2018 model's posterior of {name} is the authors'"
            );
            table.Add(
                $"`{name}`",
                Cell(their),
                Cell(our),
                $"{ofMean:F1}, {ofSd:F1}",
                verdict,
                Cell(Of(imported, name))
            );
        }

        // Their draws hold only parameters, so this one is as Table C.1 prints it.
        const string Biomass = "spawning_biomass_2018";
        Csv printed = Csv.Read(Bench.Reference("published/tableC1_bridging.csv"))
            .Single(row => row["quantity"] == "B2018" && row["model"] == "ADMB 2018");
        table.Add(
            "`B2018`",
            $"{printed["value"]} ({printed["sd"]})",
            Cell(Of(ours, Biomass)),
            null,
            null,
            Cell(Of(imported, Biomass))
        );
        return table;
    }
}
