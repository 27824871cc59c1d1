using Sablefish.Bayes.Models;
using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Sections;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Runs;
using static System.FormattableString;

namespace Sablefish.Bayes.Reports.Review;

/// <summary>One model fitted to data that end in successive years. The last fit has them all.</summary>
internal sealed class Retrospective(FinishedRun run, IReadOnlyList<ReviewedFit> fits)
    : StudyResults(run, fits)
{
    // Mohn's rho is commonly reported over five peels.
    private const int RecentPeels = 5;

    // That of Hurtado-Ferro et al. (2015) for short-lived fish, which serves a family that names none.
    private static readonly (double Low, double High) WidestUsualRho = (-0.22, 0.3);

    protected override IReadOnlyList<string> Doubts => [.. Credibility.Caveats(Fits, Full)];

    protected override string Title => "Retrospective";

    private ReviewedFit Full => Fits[^1];

    private IEnumerable<ReviewedFit> Peels => Fits.SkipLast(1);

    private Hindcasts Hindcasts => field ??= Hindcasts.Of(Peels, Full);

    /// <summary>Of the latest peels' spawning biomass, and of their forecasts.</summary>
    public IEnumerable<Finding> Findings => [RhoFinding(), Hindcasts.Finding];

    public override Table Tidy() => Tidy("last_year", fit => fit.LastYear, fit => fit.Undated, Full);

    public override IReadOnlyList<Table> Summary() =>
        [
            Wide("last_year", fit => fit.LastYear, fit => fit.Undated, Full),
            Rho(),
            .. Hindcasts.IsEmpty ? [] : (Table[])[Hindcasts.Skill()],
        ];

    /// <summary>The mean, over peels, of a peel's last estimate relative to the full fit's for that year (Mohn 1999).</summary>
    public Table Rho()
    {
        Table table = new("Mohn's rho", "quantity", "peels", "rho", "converged", "credible", "left_out");
        int all = Fits.Count - 1;
        foreach ((string name, (ReviewedFit Peel, double Error)[] errors) in Errors())
        {
            foreach (int count in ((int[])[Math.Min(RecentPeels, all), all]).Distinct())
            {
                ReviewedFit[] latest = [.. Peels.TakeLast(count)];
                (ReviewedFit Peel, double Error)[] used =
                [
                    .. errors.Where(each => latest.Contains(each.Peel)),
                ];
                if (used.Length == 0)
                    continue;
                table.Add(
                    name,
                    used.Length,
                    used.Average(each => each.Error),
                    true,
                    used.All(each => Credibility.Doubt(each.Peel, Full) is null),
                    Years(latest.Except(used.Select(each => each.Peel)))
                );
            }
        }
        table.Notes.AddRange(Omissions().Concat(Flags()));
        return table;
    }

    protected override IEnumerable<Part> Parts()
    {
        Markup peels = Draw(
            "peels",
            "Each peel up to its last year, which is marked, beside the full fit and its 95% interval.",
            1,
            Overlays.SeriesNames.Select(PeelPanel)
        );
        Markup errors = Draw(
            "peel-errors",
            "Each peel's last estimate relative to the full fit. Their mean is Mohn's rho.",
            2,
            Errors().Select(ErrorPanel)
        );
        yield return new(
            "rho",
            "Mohn's rho",
            Markup.Of(
                $"""
                <p>Each peel refits {Full.Model.Definition.From} without the data after its last year, T. Rho is the mean relative difference
                between the peels' last estimates and those of the full fit: above 0, the assessment tends to overestimate. Recruitment is taken
                in each peel's last year with a deviation, and the forecast is of spawning biomass in the year after T.</p>
                {Blocks.Tabulate("mohns-rho", Rho())}
                {peels}
                {errors}
                """
            )
        );
        yield return new(
            "estimates",
            "Estimates by last year",
            Markup.Of(
                $"""
                {Blocks.Tabulate("peel-estimates", Summary()[0], Tidy())}
                <p>The file has every digit, and the sds. {Credibility.Rule}</p>
                {Draw(
                    "peel-estimates",
                    "The main estimates and their 95% intervals, by the last year of data.",
                    3,
                    EstimatePanels()
                )}
                """
            )
        );
        if (!Hindcasts.IsEmpty)
            yield return Hindcasts.Part(Fits);
        if (Cohorts().ToArray() is [_, ..] cohorts)
            yield return CohortPart(cohorts);
    }

    private Finding RhoFinding()
    {
        ReviewedFit[] latest = [.. Peels.TakeLast(RecentPeels)];
        double[] errors =
        [
            .. from series in Errors()
            where series.Name == ReviewRules.Biomass
            from each in series.Errors
            where latest.Contains(each.Peel)
            select each.Error,
        ];
        if (errors.Length == 0)
            return new(Title, false, "There is no Mohn's rho, since the fits did not converge.");

        double rho = errors.Average();
        (double low, double high) = Full.Rules.UsualRho ?? WidestUsualRho;
        bool isUsual = rho >= low && rho <= high;
        string[] doubted =
        [
            .. Peels
                .Where(peel => !peel.Fit.Record.Succeeded || Credibility.Doubt(peel, Full) is not null)
                .Select(peel => Table.Exact(peel.LastYear)),
        ];
        string words = Invariant(
            $"Mohn's rho of spawning biomass over {errors.Length} {(errors.Length == 1 ? "peel" : "peels")} is {rho:F2}, {(isUsual ? "inside" : "outside")} the usual {low} to {high}."
        );
        string doubts =
            doubted.Length == 0 ? "" : $" These peels failed or are not credible: {Words.Some(doubted)}.";
        return new(Title, isUsual && doubted.Length == 0, words + doubts);
    }

    private static Panel ErrorPanel((string Name, (ReviewedFit Peel, double Error)[] Errors) of) =>
        new Panel(Scale.Years with { Title = "Last year" }, "Relative difference", Words.Heading(of.Name))
            .Bars(
                null,
                0,
                of.Errors.Select(each => (double)each.Peel.LastYear),
                of.Errors.Select(each => each.Error)
            )
            .Horizontal(
                of.Errors.Average(each => each.Error),
                "Mohn's rho over all peels",
                Ink.Black with
                {
                    Dashes = [5, 4],
                }
            );

    private Markup Draw(string name, string caption, int columns, IEnumerable<Panel?> panels) =>
        Overlays.Draw(name, caption, columns, panels, Fits);

    private static string Years(IEnumerable<ReviewedFit> peels) =>
        string.Join(", ", peels.Select(peel => Table.Exact(peel.LastYear)));

    /// <summary>For each quantity that the model has, the error of each converged peel. It is not finite where it is undefined.</summary>
    private IEnumerable<(string Name, (ReviewedFit Peel, double Error)[] Errors)> AllErrors()
    {
        (string Name, string Series, Func<ReviewedFit, int> Year)[] measures =
        [
            (ReviewRules.Biomass, ReviewRules.Biomass, peel => peel.LastYear),
            ($"forecast_{ReviewRules.Biomass}", ReviewRules.Biomass, peel => peel.LastYear + 1),
            (ReviewRules.HarvestRate, ReviewRules.HarvestRate, peel => peel.LastYear),
            (ReviewRules.Recruitment, ReviewRules.Recruitment, LastRecruitmentYear),
        ];
        double Error(ReviewedFit peel, string series, int year) =>
            peel.Find(series, year)?.Value / Full.Find(series, year)?.Value - 1 ?? double.NaN;
        return from measure in measures
            where Full.Fit.Record.Succeeded && Full.Find(measure.Series, measure.Year(Full)) is not null
            select (
                measure.Name,
                Peels
                    .Where(peel => peel.Fit.Record.Succeeded)
                    .Select(peel => (peel, Error(peel, measure.Series, measure.Year(peel))))
                    .ToArray()
            );
    }

    private IEnumerable<(string Name, (ReviewedFit Peel, double Error)[] Errors)> Errors() =>
        AllErrors()
            .Select(each =>
                each with
                {
                    Errors = [.. each.Errors.Where(peel => double.IsFinite(peel.Error))],
                }
            )
            .Where(each => each.Errors.Length > 0);

    private IEnumerable<string> Omissions()
    {
        if (!Full.Fit.Record.Succeeded)
            yield return "There is no rho, since the fit to all the data did not converge.";
        else if (Years(Peels.Where(peel => !peel.Fit.Record.Succeeded)) is [_, ..] failed)
            yield return $"Rho leaves out the peels that did not converge: {failed}.";
        foreach ((string name, (ReviewedFit Peel, double Error)[] errors) in AllErrors())
        {
            string cause =
                name == ReviewRules.HarvestRate
                    ? "when nothing was caught"
                    : "for which the full fit has no value above 0";
            if (
                Years(errors.Where(each => !double.IsFinite(each.Error)).Select(each => each.Peel))
                is [_, ..] years
            )
                yield return $"The rho of {name} leaves out {years}, {cause}.";
        }
    }

    private IEnumerable<string> Flags()
    {
        if (Full.Rules.UsualRho is not var (low, high))
            yield break;
        foreach (
            (string name, var errors) in Errors()
                .Where(each => each.Name.EndsWith(ReviewRules.Biomass, StringComparison.Ordinal))
        )
        {
            if (errors.Average(each => each.Error) is var rho && (rho < low || rho > high))
                yield return Invariant(
                    $"Over {errors.Length} peels, the rho of {name} is {rho:F2}: outside the usual {low} to {high}."
                );
        }
    }

    private static int LastRecruitmentYear(ReviewedFit fit) =>
        fit.Rules.YearClasses is [.., var last] ? Math.Min(last.Year, fit.LastYear) : fit.LastYear;

    private IEnumerable<Panel> EstimatePanels() =>
        Symbols
            .ForPanels(Full.Undated.Where(e => e.Kind == QuantityKind.Status))
            .Select(e =>
                new Panel(
                    Scale.Years with
                    {
                        Title = "Last year",
                    },
                    Words.WithUnit(e.Quantity, e.Unit)
                ).Estimates(null, 0, Fits.Select(fit => ((double)fit.LastYear, fit.Find(e.Quantity))))
            );

    private Panel? PeelPanel(string series)
    {
        if (Overlays.Trajectory(series, Full, Ink.Grey) is not { } panel)
            return null;
        foreach (ReviewedFit peel in Peels)
        {
            int last = series == ReviewRules.Recruitment ? LastRecruitmentYear(peel) : peel.LastYear;
            (string name, Ink ink) = Credibility.Doubt(peel, Full) is null
                ? ("peel", 0)
                : ("not credible", 1);
            panel
                .Trace(null, ink.Thin, peel, series, last)
                .Points(name, ink, [last], [peel.Find(series, last)?.Value ?? double.NaN]);
        }
        return panel.Trace("all data", Ink.Black, Full, series);
    }

    /// <summary>Every estimate of each year class that the shortest peel had not yet settled.</summary>
    private IEnumerable<Sighting> Cohorts() =>
        from fit in Fits
        from cohort in fit.Rules.YearClasses
        where cohort.Year >= LastRecruitmentYear(Fits[0])
        let estimate = fit.Find(ReviewRules.Recruitment, cohort.Year)
        where estimate is not null
        orderby cohort.Year
        select new Sighting(
            cohort.BirthYear,
            fit.LastYear,
            estimate,
            estimate.Value / Full.Find(ReviewRules.Recruitment, cohort.Year)?.Value ?? double.NaN
        );

    private Part CohortPart(Sighting[] sightings)
    {
        Table table = new(
            "Cohorts",
            "birth_year",
            "last_year",
            "age",
            "recruitment",
            "sd",
            "relative_to_last"
        );
        foreach (Sighting s in sightings)
            table.Add(s.BirthYear, s.LastYear, s.Age, s.Estimate.Value, s.Estimate.Sd, s.Relative);

        Scale age = new("Age of the cohort in the last year of data") { Whole = true };
        Panel absolute = new(
            age,
            new Scale(Words.WithUnit("Recruitment", sightings[0].Estimate.Unit)) { Log = true }
        );
        Panel relative = new Panel(age, new Scale("Relative to the full fit") { Log = true }).Horizontal(
            1,
            "the full fit"
        );
        foreach ((int i, IGrouping<int, Sighting> cohort) in sightings.GroupBy(s => s.BirthYear).Index())
        {
            (string name, double[] ages) = (
                Invariant($"{cohort.Key}"),
                [.. cohort.Select(s => (double)s.Age)]
            );
            absolute
                .Line(name, i, ages, cohort.Select(s => s.Estimate.Value))
                .Points(null, i, ages, cohort.Select(s => s.Estimate.Value));
            relative.Line(name, i, ages, cohort.Select(s => s.Relative));
        }
        return new(
            "cohorts",
            "How cohorts settle",
            Markup.Of(
                $"""
                {Draw(
                    "cohorts",
                    "The estimated recruitment of each cohort, by year of birth, as years of data are added.",
                    1,
                    [absolute, relative]
                )}
                {Blocks.Folded("The estimates", Blocks.Tabulate("cohorts", table))}
                """
            )
        );
    }

    private sealed record Sighting(int BirthYear, int LastYear, Estimate Estimate, double Relative)
    {
        public int Age => LastYear - BirthYear;
    }
}
