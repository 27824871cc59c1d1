using System.CommandLine;
using Sablefish.Bayes.Programs;
using Sablefish.Bayes.Reports.Simulations;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Simulating;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Cli.Commands;

internal static class SimulateCommand
{
    public static Command Create(Terminal terminal)
    {
        var run = new Argument<string>("RUN")
        {
            Description = "The folder of a finished run or sensitivity study.",
        };
        Option<NameList?> procedures = Options.Names(
            "--procedures",
            "The procedures to simulate. By default, all that are in no group."
        );
        Option<int?> replicates = Options.Integer(
            "--replicates",
            1,
            Storage.Limits.Draws,
            "Projections of each model."
        );
        Option<RegionTonnes?> previous = PreviousTacOption.Create();
        Option<NameList?> scenarios = Options.Names(
            "--scenarios",
            "Scenarios to simulate beside the models, or all. None, by default."
        );
        Option<string?> config = Options.Path(
            "--config",
            "FILE",
            "Other [simulation], [objectives], [procedures] or [scenarios]."
        );
        var decisions = new Option<bool>("--decision-table")
        {
            Description = "Project the config's constant catches in place of procedures.",
        };
        var tune = new Option<bool>("--tune")
        {
            Description = "Find one procedure's highest harvest rate that meets the objectives.",
        };
        var unconverged = new Option<bool>("--allow-unconverged")
        {
            Description = "Go on although the run's draws did not converge.",
        };
        Option<bool> allowPrograms = Options.AllowPrograms();
        Option<string?> output = Options.Out(
            "Where the results go. By default RUN/simulation, RUN/tuning, RUN/scenarios or RUN/decisions."
        );
        (Option<long?> seed, Option<int?> threads, Option<OutputFormat> format) = (
            Options.Seed(),
            Options.Threads(),
            Options.Format()
        );
        var command = new Command("simulate", "Test harvest procedures in closed loop against a run's draws.")
        {
            run,
            procedures,
            scenarios,
            replicates,
            previous,
            config,
            decisions,
            tune,
            unconverged,
            allowPrograms,
            output,
            seed,
            threads,
            format,
        };
        var spread = new SpreadOptions(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                using ProgramHost? programs = parsed.GetValue(allowPrograms) ? new(cancellation) : null;
                var request = new SimulationRequest(parsed.GetRequiredValue(run))
                {
                    Procedures = parsed.GetValue(procedures)?.Names,
                    Scenarios = parsed.GetValue(scenarios)?.Names ?? [],
                    DecisionTable = parsed.GetValue(decisions),
                    Replicates = parsed.GetValue(replicates),
                    PreviousTacByRegion = parsed.GetValue(previous)?.ByRegion,
                    Config = parsed.GetValue(config),
                    Tune = parsed.GetValue(tune),
                    AllowUnconverged = parsed.GetValue(unconverged),
                    Programs = programs,
                    Folder = parsed.GetValue(output),
                    Seed = parsed.GetValue(seed),
                };
                var workers = new Workers(
                    parsed.GetValue(threads) ?? Environment.ProcessorCount,
                    cancellation
                );
                FinishedSimulation simulation = await SimulationJob.RunAsync(
                    request,
                    workers,
                    new(terminal.Warn, (work, done, all) => ShowProgress(terminal, work, done, all)),
                    spread.Runner(parsed)
                );
                Print(terminal, simulation, parsed.GetValue(format));
                return simulation.Manifest.Converged ? ExitCode.Done : ExitCode.NotConverged;
            }
        );
        return command;
    }

    private static void ShowProgress(Terminal terminal, string work, int done, int all)
    {
        if (terminal.IsInteractive)
            terminal.Error.Write(
                FormattableString.Invariant($"\r{work}: {100 * done / all}%{(done == all ? "\n" : "")}")
            );
        else if (done == 0)
            terminal.Say($"{work}.");
    }

    private static void PrintByScope(Terminal terminal, FinishedSimulation simulation)
    {
        foreach (
            ScopeTable layout in simulation.Summary.ByScope.Where(layout =>
                layout.Columns.Any(column => column.Name == TotalScore.Name)
            )
        )
        {
            // The first table has already shown the notes.
            var table = RegionalTables.Of(simulation, ProcedureScores.Composite, layout, percentiles: false);
            table.Notes.Clear();
            terminal.PrintLine();
            terminal.Print(table);
        }
        terminal.PrintLine("These are medians over replicates. The report has their percentiles.");
    }

    private static void PrintEffects(Terminal terminal, FinishedSimulation simulation)
    {
        foreach (ProcedureSummary procedure in simulation.Summary.Procedures)
        {
            // The first table has already shown the notes.
            Table table = PanelTables.Outcomes(simulation, procedure.Name);
            table.Notes.Clear();
            terminal.PrintLine();
            terminal.Print(table);
            if (simulation.Summary.Objectives.Count > 0)
                terminal.PrintLine(PanelTables.Reversals(simulation, procedure.Name));
        }
    }

    private static void Print(Terminal terminal, FinishedSimulation simulation, OutputFormat format)
    {
        if (simulation.Manifest.Notice is { } notice)
            terminal.Say(notice);
        TunedRate? tuned = simulation.Summary.Tuning;
        DecisionSummary? decisions = simulation.Summary.Decisions;
        if (format == OutputFormat.Table)
        {
            terminal.Print(
                decisions is null
                    ? SimulationTables.Performance(simulation, ProcedureScores.Composite)
                    : PanelTables.Decisions(simulation, decisions, ProcedureScores.Composite)
            );
            if (simulation.Summary.Effects.Count > 0)
                PrintEffects(terminal, simulation);
            terminal.PrintLine(
                simulation.Summary.Objectives.Count > 0
                    ? SimulationTables.Key
                    : "Monte Carlo errors are in brackets."
            );
            if (simulation.Summary.ByScope.Count > 0)
                PrintByScope(terminal, simulation);
            if (SimulationTables.Choice(simulation) is { } choice)
                terminal.PrintLine(choice);
            if (tuned is not null)
                terminal.PrintLine(SimulationTables.Tuning(simulation.Summary.Procedures[0].Name, tuned));
        }
        else
        {
            terminal.Print(
                tuned is not null ? simulation.TuningTable(tuned)
                    : decisions is not null ? simulation.DecisionTable(decisions)
                    : simulation.PerformanceTable(),
                format
            );
        }
        terminal.Say($"{SimulationTables.Design(simulation)} The results are in {simulation.Folder.Root}.");
    }
}
