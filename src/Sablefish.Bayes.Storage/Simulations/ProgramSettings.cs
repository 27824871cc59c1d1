using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>A procedure that is another program. Reading it starts nothing.</summary>
/// <param name="Name">Its key in the config.</param>
/// <param name="Command">The program and its arguments. No shell reads them.</param>
/// <param name="TimeoutSeconds">The longest wait for one answer, start-up included.</param>
internal sealed record ProgramSettings(string Name, IReadOnlyList<string> Command, double TimeoutSeconds)
{
    public static readonly TextsKey Program = new(
        "program",
        null,
        "a program that sets the limits, and its arguments"
    )
    {
        IsOptional = true,
    };
    private static readonly NumberKey Timeout = new(
        "timeout_seconds",
        60,
        new(0.01, 86_400),
        "the longest wait for one of its answers"
    );

    private static readonly IntegerKey Version = new(
        "protocol",
        1,
        1,
        2,
        "2 also sends it each fleet's catches, ages and lengths"
    );

    /// <summary>The version of the questions that it is asked.</summary>
    public int Protocol { get; init; } = 1;

    public static ProgramSettings Read(ConfigReader table, LoopDefinition loop)
    {
        Confinement.RefuseProgram(table, Program.Name);
        IReadOnlyList<string> command = table.Read(Program);
        if (
            command.Count == 0
            || string.IsNullOrWhiteSpace(command[0])
            || command.Any(word => word.Contains('\0', StringComparison.Ordinal))
        )
            throw table.ErrorAt(
                Program,
                """name the program and then its arguments, as in ["Rscript", "rule.R"]."""
            );
        int protocol = table.Read(Version);
        return protocol == 1 || loop.HasSamples
            ? new(table.Name, command, table.Read(Timeout)) { Protocol = protocol }
            : throw table.ErrorAt(
                Version,
                "this family's closed loop has no samples to send, and speaks only protocol 1."
            );
    }
}
