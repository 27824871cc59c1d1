using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Storage.Simulations;
using Sablefish.Bayes.Units;

namespace Sablefish.Bayes.Programs;

/// <summary>A procedure's program crashed, hung or answered nonsense.</summary>
internal sealed class ProgramFailedException(string message) : UnitFailedException(message);

/// <summary>
/// Starts and ends the programs of one job, at most one copy of each for each thread. To hold one is the permission to start
/// programs, and only <c>--allow-programs</c> makes one.
/// </summary>
internal sealed class ProgramHost(CancellationToken cancellation) : IDisposable
{
    private readonly ConcurrentDictionary<string, ConcurrentBag<RunningProgram>> idle = new();
    private volatile string? failure;

    /// <summary>Makes the procedure's instance for one replicate. Throws if there is no host.</summary>
    public static Func<IProcedure> Procedure(ProgramHost? host, ProgramSettings settings, string config) =>
        host is not null
            ? () => new ProgramProcedure(host, settings)
            : throw new InputException(
                config,
                null,
                $"procedure {Spelling.Quote(settings.Name)} starts {Spelling.Quote(string.Join(' ', settings.Command))}, and a config alone never "
                    + "starts a program. If you trust it, add --allow-programs. The service and Temporal workers never start one."
            );

    /// <summary>Of the files that the command names, such as its script. What those read in turn cannot be known.</summary>
    public static IEnumerable<string> FileHashes(ProgramSettings settings) =>
        settings.Command.Where(File.Exists).Select(Provenance.HashOfFile);

    public void Dispose()
    {
        foreach (RunningProgram program in idle.Values.SelectMany(copies => copies))
            program.Dispose();
        idle.Clear();
    }

    private JsonNode? SetLimits(
        ProgramSettings settings,
        ProcedureData data,
        JsonNode? state,
        Span<double> limits
    )
    {
        // After one failure nothing more is asked, or every block would wait out its own timeout.
        if (failure is not null)
            throw new ProgramFailedException(failure);
        ConcurrentBag<RunningProgram> copies = idle.GetOrAdd(settings.Name, _ => []);
        copies.TryTake(out RunningProgram? program);
        try
        {
            program ??= new RunningProgram(settings);
            return LineProtocol.ReadAnswer(
                program.Ask(LineProtocol.Question(settings, data, state), cancellation),
                data,
                limits
            );
        }
        catch (ProgramFaultException fault)
        {
            // Ctrl-C reaches the program too.
            cancellation.ThrowIfCancellationRequested();
            failure ??=
                FormattableString.Invariant($"Asked for the limits of {data.LastYear + 1}, ")
                + $"the program of procedure {Spelling.Quote(settings.Name)} {fault.Message.TrimEnd('.')}.{program?.LastWords}";
            program?.Dispose();
            program = null;
            throw new ProgramFailedException(failure);
        }
        finally
        {
            if (program is not null)
                copies.Add(program);
        }
    }

    private sealed class ProgramProcedure(ProgramHost host, ProgramSettings settings) : IProcedure
    {
        private JsonNode? state;

        public void SetLimits(ProcedureData data, Span<double> limits) =>
            state = host.SetLimits(settings, data, state, limits);
    }
}
