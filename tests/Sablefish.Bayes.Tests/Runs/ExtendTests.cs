using System.Text.RegularExpressions;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Tests;

/// <summary>A finished run, extended to more draws.</summary>
[Collection(nameof(SmallStock))]
public sealed class ExtendTests(SmallStock stock) : IDisposable
{
    private readonly ScratchFolder scratch = new();

    private int Iterations => FinishedRun.Open(stock.Run).Fits.Min(fit => fit.Record.Verdict.Iterations);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task TheCommandThatSimulateSuggestsAddsTheDrawsAndKeepsTheOld()
    {
        string run = SmallStock.Copy(stock.Run, scratch["run"]);
        File.WriteAllText(
            scratch["loop.toml"],
            """
            simulation.years = 2
            objectives = { target_year = 1986, decline_years = 2, catch_years = 2 }
            procedures.perfect = { assessment.kind = "perfect", rule.kind = "constant" }
            """
        );
        string[] simulate =
        [
            "simulate",
            run,
            "--config",
            scratch["loop.toml"],
            "--replicates",
            $"{4 * Iterations + 30}",
        ];

        string refusal = (await Shell.Sablefish(simulate)).Exits(2).Error;
        Match advice = Regex.Match(
            refusal,
            "needs 30 more.* sablefish run \"(.+)\" --out \"(.+)\" --min-draws (\\d+)"
        );
        Outcome extended = await Shell.Sablefish(
            "run",
            advice.Groups[1].Value,
            "--out",
            advice.Groups[2].Value,
            "--min-draws",
            advice.Groups[3].Value
        );

        Assert.Contains(
            $"extending each chain from {Iterations} draws to {Iterations + 50}",
            Fitted(extended)
        );
        foreach (
            (PublishedFit before, PublishedFit after) in FinishedRun
                .Open(stock.Run)
                .Fits.Zip(FinishedRun.Open(run).Fits)
        )
        {
            (Draws old, Draws all) = (before.ReadDraws(), after.ReadDraws());
            Assert.Equal(
                old.Column("B0"),
                all.Column("B0").Chunk(all.Iterations).SelectMany(chain => chain[..old.Iterations])
            );
        }
        (await Shell.Sablefish("verify", run)).Exits(0);
        Fitted(await Shell.Sablefish([.. simulate, "--allow-unconverged"]));
    }

    [Fact]
    public async Task TheDrawsDoNotDependOnHowTheyWereReached()
    {
        string stepwise = SmallStock.Copy(stock.Run, scratch["stepwise"]);
        string lost = SmallStock.Copy(stock.Run, scratch["lost"]);
        File.Delete(Path.Combine(lost, "low", "chains.bin"));
        async Task<string> Run(string folder, int more, int threads) =>
            Fitted(
                await Shell.Sablefish(
                    "run",
                    stock.Config,
                    "--out",
                    folder,
                    "--min-draws",
                    $"{Iterations + more}",
                    "--threads",
                    $"{threads}"
                )
            );

        await Run(stepwise, 20, threads: 1);
        await Run(stepwise, 100, threads: 3);
        Assert.Contains("chains.bin is missing, so the fit is done again", await Run(lost, 100, threads: 2));

        // The first command again takes nothing away.
        Fitted(await Shell.Sablefish("run", stock.Config, "--out", stepwise));
        Assert.All(["low/draws.parquet", "high/draws.parquet", "status.csv"], file =>
            Assert.Equal(
                File.ReadAllBytes(Path.Combine(lost, file)),
                File.ReadAllBytes(Path.Combine(stepwise, file))
            )
        );
        Assert.Equal(
            Iterations + 100,
            FinishedRun.Open(stepwise).Fits.Min(fit => fit.Record.Verdict.Iterations)
        );
    }

    // The verdict is given again on all the draws, and may go either way.
    private static string Fitted(Outcome outcome)
    {
        Assert.True(outcome.Code is 0 or 3, outcome.Error);
        return outcome.Error;
    }
}
