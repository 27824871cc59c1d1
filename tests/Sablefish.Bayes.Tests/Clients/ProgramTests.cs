using System.Diagnostics;
using System.Globalization;

namespace Sablefish.Bayes.Tests;

[Collection(nameof(SmallStock))]
public sealed class ProgramTests(SmallStock stock) : IDisposable
{
    // Counts its replicate's years in the state, and sets 100 t for each.
    private const string Counter = """
        while read -r question; do
          year=${question#*'"year":'}; count=${question##*:}; count=${count%\}}
          [ "$count" = null ] && count=0
          count=$((count + 1))
          printf '{"year":%s,"limits_t":{"all":%s00},"state":%s}\r\n' "${year%%,*}" $count $count
        done
        """;

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    private string Settings(string script, string more = "")
    {
        File.WriteAllText(scratch["my rule.sh"], $"echo $$ >> '{scratch["started"]}'\n{script}");
        return $"[procedures.own]\nprogram = ['sh', '{scratch["my rule.sh"]}']\n{more}\n[procedures.usual]\nrule.max_rate = 0.03\n";
    }

    private Task<Outcome> Simulate(string settings, params string[] more)
    {
        File.WriteAllText(
            scratch["loop.toml"],
            $"simulation = {{ years = 12, replicates = 3 }}\nobjectives.target_year = 1996\n{settings}"
        );
        return Shell.Sablefish([
            "simulate",
            stock.Run,
            "--config",
            scratch["loop.toml"],
            "--out",
            scratch["out"],
            .. more,
        ]);
    }

    private void AssertNoneIsLeft() =>
        Assert.All(File.ReadAllLines(scratch["started"]), id =>
            Assert.True(
                SpinWait.SpinUntil(
                    () =>
                        !Process
                            .GetProcesses()
                            .Any(process => process.Id == int.Parse(id, CultureInfo.InvariantCulture)),
                    10_000
                )
            )
        );

    [ProgramFact("sh")]
    public async Task AConfigAloneStartsNothing()
    {
        var config = SmallStock.Write(scratch.Root, SmallStock.Settings + Settings(Counter));

        Assert.Contains("--allow-programs", (await Simulate(Settings(Counter))).Exits(2).Error);
        Assert.Contains(
            "--allow-programs",
            (await Shell.Sablefish("advise", config, "--procedure", "own")).Exits(2).Error
        );
        (await Shell.Sablefish("check", config)).Exits(0);
        (await Simulate(Settings(Counter), "--procedures", "usual")).Exits(0);

        Assert.False(File.Exists(scratch["started"]));
        Assert.Equal(
            100,
            (double)
                (
                    await Shell.Sablefish(
                        "advise",
                        config,
                        "--procedure",
                        "own",
                        "--allow-programs",
                        "--format",
                        "json"
                    )
                )
                    .Exits(0)
                    .Json["tac_t"]
        );
    }

    [ProgramFact("sh")]
    public async Task AMendedProgramTakesOverTheFolderAndGetsItsOwnStateBack()
    {
        (await Simulate(Settings("exit 1"), "--allow-programs")).Exits(1);

        (
            await Simulate(Settings(Counter), "--allow-programs", "--procedures", "own", "--threads", "2")
        ).Exits(0);

        double[] replicate = [.. Enumerable.Range(1, 12).Select(year => 100.0 * year)];
        Assert.All(
            (await SimulateTests.Column(scratch["out/trajectories.parquet"], "limit_t")).Chunk(12),
            own => Assert.Equal(replicate, own)
        );
        AssertNoneIsLeft();
        Assert.Contains(
            "may have changed",
            (await Simulate(Settings(Counter), "--allow-programs", "--procedures", "own")).Exits(2).Error
        );
    }

    [ProgramFact("sh")]
    public async Task AProgramThatCrashesHangsOrAnswersNonsenseStopsTheSimulation()
    {
        const string Ask = "read -r question; ",
            Wait = "; read -r question";
        static string Answer(string line) => $"{Ask}echo '{line}'{Wait}";
        (string Script, string Message)[] faults =
        [
            (
                "echo 'no package called x' >&2; exit 7",
                "ended with exit code 7 before it answered. It printed: no package called x"
            ),
            (Ask + "exec sleep 600", "gave no answer within 0.2 seconds"),
            (Answer("[1] 2500"), "answered '[1] 2500', but an answer is one line of JSON"),
            (Answer("""{"year":1985,"limits_t":{"all":-1}}"""), "finite limit of 0 tonnes or more"),
            (Answer("""{"year":1985,"limits_t":{"all":"NaN"}}"""), "finite limit of 0 tonnes or more"),
            (Answer("""{"year":1985,"limits_t":{"all":1e999}}"""), "finite limit of 0 tonnes or more"),
            (Answer("""{"year":1985,"limits_t":2500}"""), "one number for each region (all)"),
            (Answer("""{"year":1984,"limits_t":{"all":1}}"""), "repeat the question's \"year\""),
            (Answer("""{"error":"no survey"}"""), "reported an error: no survey."),
            (Ask + "exec cat /dev/zero", "more than a million characters"),
        ];

        foreach (var (script, message) in faults)
        {
            var settings = Settings(script, script.Contains("sleep") ? "timeout_seconds = 0.2" : "");
            var error = (await Simulate(settings, "--allow-programs")).Exits(1).Error;
            Assert.Contains("Asked for the limits of 1985, the program of procedure 'own' ", error);
            Assert.Contains(message, error);
            Assert.False(File.Exists(scratch["out/statistics.csv"]));
        }
        AssertNoneIsLeft();
        var absent = await Simulate(
            $"[procedures.own]\nprogram = ['{scratch["absent"]}']",
            "--allow-programs"
        );
        Assert.Contains("could not be started", absent.Exits(1).Error);
    }
}
