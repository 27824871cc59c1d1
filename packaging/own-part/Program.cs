using Gillnets;
using Sablefish.Bayes;
using Sablefish.Bayes.Models;

OwnParts parts = new() { Selectivity = [LogNormalDome.Shape] };

AssessmentRun run = await AssessmentRun.RunAsync(new("config.toml", "run") { OwnParts = parts });
SimulationRun simulation = await SimulationRun.RunAsync(new(run.Folder) { OwnParts = parts });

foreach (var score in simulation.Statistics)
    Console.WriteLine(score);
