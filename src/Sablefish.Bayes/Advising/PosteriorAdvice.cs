using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Forecasting;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Forecasts;
using Sablefish.Bayes.Storage.Runs;
using static System.FormattableString;

namespace Sablefish.Bayes.Advising;

/// <summary>The advice of a rule that sets F, straight from a run's draws: the overfishing limit and the catch, year by year.</summary>
/// <param name="procedure">Its rule is an <see cref="FRule"/>.</param>
/// <param name="settings">The config's.</param>
/// <param name="data">The real data, with any limit in force.</param>
internal sealed class PosteriorAdvice(
    ProcedureSettings procedure,
    ForecastSettings settings,
    ProcedureData data
)
{
    // More would move a median by under 1%, and each is kept in memory.
    private const int MostDraws = 4000;
    private const int AdvisedYears = 2;

    private readonly HarvestPolicy policy = ((FRule)procedure.Rules[0]).Policy;

    /// <summary>The models that have weight, each with evenly spaced draws, or with its mode if it has none.</summary>
    public static DrawnModel[] ModelsOf(Assessment assessment, FinishedRun run) =>
        [
            .. from fit in run.Fits
            let weight = run.Fits.Count == 1 ? 1 : fit.Weight
            where weight > 0
            let model = (AgeStructuredModel)assessment.Model(fit.Name).Model
            select new DrawnModel(
                model,
                weight,
                PointsOf(fit, model.ParameterNames, (int)Math.Ceiling(weight * MostDraws))
            ),
        ];

    /// <exception cref="InvalidModelException">The rule does not suit the models.</exception>
    public Advice Give(IReadOnlyList<DrawnModel> models, long seed)
    {
        bool hasPosterior = models.All(model => model.Points.Count > 1);
        if (!hasPosterior && policy.Buffer.NeedsAssessedSigma)
            throw new InvalidModelException(
                "a fit at the mode has no posterior to take sigma from. State sigma, or sample the model."
            );

        DrawnStocks draws = new(models, policy);
        List<(ChangeLimit Stage, double Tonnes)> stages = [];
        ForecastYear[] years = [.. Forecast(draws, stages)];
        ForecastYear advised = years.First(year => !year.IsKnown);
        ForecastTables tables = new(procedure, draws, years, hasPosterior);
        return new(
            procedure.Name,
            advised.Year,
            draws.Parts.Units.Tonnes * advised.Landings,
            tables.Steps(data, stages.Take(procedure.Limits.Count)),
            new("Priors"),
            new("Estimated biomass"),
            [.. Warnings(draws)]
        )
        {
            Forecast = tables.ByYear(),
            Decisions = hasPosterior
                ? new CatchOptions(draws, policy, years, seed).Tabulate(settings.Options)
                : null,
        };
    }

    private static double[][] PointsOf(PublishedFit fit, IReadOnlyList<string> parameters, int most)
    {
        if (fit.Record.ModeOnly)
            return [fit.ReadMode(parameters)];
        Draws draws = fit.ReadDraws([.. parameters]);
        int count = Math.Min(Math.Max(most, 2), draws.Count);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => draws.Row((int)((long)i * draws.Count / count), parameters)),
        ];
    }

    /// <summary>Notes the limit after each stage of the limits on change, year after year.</summary>
    private IEnumerable<ForecastYear> Forecast(DrawnStocks draws, List<(ChangeLimit, double)> stages)
    {
        int settled = Enumerable
            .Range(data.LastYear + 1, Limits.Years)
            .TakeWhile(year => settings.Known.Any(each => each.Year == year))
            .Count();
        int years = Math.Max(settings.Years ?? settled + AdvisedYears, settled + 1);
        double tonnes = draws.Parts.Units.Tonnes;
        ProcedureData record = data.WithRoomFor(years);
        record.SetPreviousLimits(data.PreviousLimits);
        double Limited(double landings)
        {
            double limit = tonnes * landings;
            foreach (ChangeLimit stage in procedure.Limits)
            {
                limit = stage.Apply(limit, record, region: 0);
                stages.Add((stage, limit));
            }
            return limit == tonnes * landings ? landings : limit / tonnes;
        }

        foreach (KnownCatch stray in settings.Known.Where(each => !draws.Fisheries.Contains(each.Fleet)))
            throw stray.Origin.Error(
                $"advice.known_catches: {Spelling.Quote(stray.Fleet)} is not a fishery. {Spelling.Suggest(stray.Fleet, draws.Fisheries)}"
            );
        PosteriorForecast forecast = new(draws, policy);
        for (int t = 0; t < years; t++)
        {
            ForecastYear year = forecast.Advance(KnownIn(record.LastYear + 1, draws), Limited);
            if (year.IsKnown)
                record.AddSettledYear();
            else
                record.AddYear([tonnes * year.Landings]);
            record.RecordLandings(region: 0, tonnes * year.Landings);
            yield return year;
        }
    }

    private Quota?[]? KnownIn(int year, DrawnStocks draws)
    {
        Dictionary<string, Quota?> known = settings
            .Known.Where(each => each.Year == year)
            .ToDictionary(
                each => each.Fleet,
                Quota? (each) => new(each.Tonnes / draws.Parts.Units.Tonnes, each.IsDead)
            );
        return known.Count > 0 ? [.. draws.Fisheries.Select(known.GetValueOrDefault)] : null;
    }

    private IEnumerable<string> Warnings(DrawnStocks draws)
    {
        if (settings.Known.Any(each => each.Year <= data.LastYear))
            yield return Invariant(
                $"The data hold the catches up to {data.LastYear}, so known_catches of those years are not used."
            );
        double capped = draws.Chance(draws.All.Select(draw => draw.Points.TargetF == policy.MaxF));
        if (capped > 0)
            yield return Invariant(
                $"In {100 * capped:0.##}% of the draws, {policy.Target.Describe()} is above max_F, and {policy.MaxF} takes its place."
            );
    }
}
