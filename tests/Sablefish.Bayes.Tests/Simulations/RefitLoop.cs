using Sablefish.Bayes.Tests.General;

namespace Sablefish.Bayes.Tests;

/// <summary>A stock fitted at its mode, from which small closed loops are simulated.</summary>
public abstract class RefitLoop : IAsyncLifetime, IDisposable
{
    /// <summary>A procedure that fits the stock's own model, to which a test adds keys.</summary>
    public const string Refit = """
        [procedures.refit]
        assessment.kind = "age_structured"
        rule = { kind = "constant", max_rate = 0.06 }
        """;

    private readonly ScratchFolder scratch = new();
    private int simulations;

    public string Run => scratch["run"];

    public string Config { get; private set; }

    protected abstract int LastYear { get; }

    public async Task InitializeAsync()
    {
        Config = Write(scratch.Root);
        (await Shell.Sablefish("run", Config, "--mode-only", "--out", Run)).Exits(0);
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose()
    {
        scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>The arguments of a simulation into a new folder, which is the last of them.</summary>
    internal string[] Command(string keys, int years, int replicates)
    {
        string folder = scratch[$"loop{Interlocked.Increment(ref simulations)}"];
        File.WriteAllText(
            folder + ".toml",
            $$"""
            simulation.start = "mode"
            simulation.years = {{years}}
            simulation.replicates = {{replicates}}
            objectives.target_year = {{LastYear + years}}
            objectives.decline_years = 2
            objectives.catch_years = 2
            {{keys}}
            """
        );
        return ["simulate", Run, "--config", folder + ".toml", "--out", folder];
    }

    internal async Task<Simulated> Simulate(
        string keys,
        int years = 8,
        int replicates = 1,
        params string[] more
    )
    {
        string[] command = Command(keys, years, replicates);
        (await Shell.Sablefish([.. command, .. more])).Exits(0);
        return new(command[^1]);
    }

    /// <summary>Writes the config and its data, and returns the config's path.</summary>
    protected abstract string Write(string folder);
}

/// <summary>The folder of a finished simulation.</summary>
internal sealed record Simulated(string Folder)
{
    public string this[string file] => Path.Combine(Folder, file);

    /// <summary>By replicate, then procedure, then year.</summary>
    public Task<double[]> Series(string name) => SimulateTests.Column(this["trajectories.parquet"], name);

    public double Statistic(string name, string procedure = "refit", string model = "Composite") =>
        Rows("statistics.csv")
            .Single(row => row["statistic"] == name && row["procedure"] == procedure && row["model"] == model)
            .Number("value");

    public List<Dictionary<string, string>> Rows(string file) => Csv.Rows(File.ReadAllText(this[file]));

    /// <summary>The estimate of spawning biomass over the truth, less 1.</summary>
    public async Task<double[]> Errors() =>
        [
            .. (await Series("estimated_spawning_biomass_t")).Zip(
                await Series("spawning_biomass_t"),
                (estimate, truth) => estimate / truth - 1
            ),
        ];
}

/// <summary>A short-lived stock of the <c>age_structured</c> family, simulated apart from the product.</summary>
public sealed class ShortLivedLoop : RefitLoop
{
    protected override int LastYear => SimulatedStock.LastYear;

    protected override string Write(string folder) =>
        new SimulatedStock().Write(
            folder,
            SimulatedStock.Config + "\n[cases.highM]\nmodel.priors.M = { kind = 'fixed', value = 0.325 }\n"
        );
}

/// <summary>
/// BC Sablefish on the shipped data. Every year class is estimated, the sds of the data that go on are known, and ln F may take any
/// step. So data that fit the mode exactly do not move it.
/// </summary>
public sealed class SablefishLoop : RefitLoop
{
    protected override int LastYear => 2021;

    protected override string Write(string folder)
    {
        string config = SmallStock.Write(
            folder,
            """
            format = 1
            family = "bc"
            data = "data"

            [model]
            sigma_F = 20
            least_proportion = 1e-8
            last_rec_year = 2021
            priors.B0 = { kind = "lognormal", median = 55, sd = 0.3 }
            priors.M = { kind = "fixed", value = 0.08 }
            fleets.trap = { release_sd = 0.4, length_likelihood = "multinomial" }
            fleets.hook.release_sd = 0.4
            fleets.trawl.release_sd = 0.2
            fleets.strs.index_cv = true

            [cases.highM]
            model.priors.M = { kind = "fixed", value = 0.104 }
            """
        );
        string indices = Path.Combine(folder, "data", "indices.csv");
        File.WriteAllLines(
            indices,
            File.ReadAllLines(indices)
                .Select(
                    (line, i) =>
                        line
                        + (
                            i == 0 ? ",cv"
                            : line.Contains("strs") ? ",0.2"
                            : ","
                        )
                )
        );
        return config;
    }
}
