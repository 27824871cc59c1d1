using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Inputs;

/// <summary>The years that a config leaves to follow the data, and those that it holds fixed, as they now come out.</summary>
internal static class YearlyDefaults
{
    public static Table Between(
        Assessment before,
        ConfiguredModel old,
        Assessment now,
        ConfiguredModel current
    )
    {
        var table = new Table("Years and windows", "setting", "before", "now", "moved");
        Dictionary<string, string> was = Of(before, old, []),
            @is = Of(now, current, table.Notes);
        foreach (string setting in @is.Keys.Union(was.Keys))
        {
            (string? first, string? second) = (
                was.GetValueOrDefault(setting),
                @is.GetValueOrDefault(setting)
            );
            table.Add(setting, first, second, first != second);
        }
        return table;
    }

    private static Dictionary<string, string> Of(
        Assessment assessment,
        ConfiguredModel model,
        List<string> faults
    )
    {
        int last = model.Model.LastYear;
        Dictionary<string, string> years = new()
        {
            ["years of data"] = Statistic.Span(model.Model.FirstYear, last),
        };
        if (ReviewRules.Of(model).YearClasses is { Count: > 0 } classes)
            years["recruitment deviations"] = Statistic.Span(classes[0].Year, classes[^1].Year);
        years["shortest peel"] = Table.Exact(assessment.Retro.FirstPeel(model.Model.FirstYear, last));

        if (assessment.Simulation is not { Procedures.Count: > 0 } config)
            return years;
        try
        {
            IOperatingModel truth = config.Family.OperatingModel(model, config.Years);
            TrajectoryLayout layout = ClosedLoop.LayoutOf(truth, config.Years);
            years["projection"] = config.YearsAwaitFit
                ? FormattableString.Invariant($"from {layout.FirstYear}")
                : Statistic.Span(layout.FirstYear, layout.LastYear);
            years["surveys projected"] = string.Join(
                ", ",
                truth.History.IndexNames.Where(name => layout.Series.Contains($"index_{name}"))
            );
            if (config.YearsAwaitFit)
                return years;
            Scorecard scorecard = config.Family.Scorecard(layout, truth.History);
            foreach (Objective objective in scorecard.Objectives)
                years[objective.Name] = objective.Window;
            PerformanceColumn yield = scorecard.TradeOff.Yield;
            years[yield.Name] = yield.Window
                ?? scorecard.Statistics.First(statistic => statistic.Name == yield.Name).Window;
        }
        catch (InputException error)
        {
            faults.Add($"A simulation would be refused: {error.Message}");
            return years;
        }

        foreach (Scenario scenario in config.Scenarios)
        {
            try
            {
                scenario.Family.OperatingModel(model, config.Years);
            }
            catch (InputException error)
            {
                faults.Add($"The scenario {Spelling.Quote(scenario.Name)} would be refused: {error.Message}");
            }
        }
        return years;
    }
}
