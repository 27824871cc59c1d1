using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Programs;

/// <summary>One copy of a procedure's program, which answers a line with a line. It serves one thread at a time.</summary>
internal sealed class RunningProgram : IDisposable
{
    private const int LongestAnswer = 1 << 20,
        KeptErrorText = 2000;
    private static readonly TimeSpan TimeToExit = TimeSpan.FromSeconds(2);

    private readonly ProgramSettings settings;
    private readonly Process process;
    private readonly char[] buffer = new char[4096];
    private readonly Task listening;
    private volatile string errorText = "";
    private bool answering;

    public RunningProgram(ProgramSettings settings)
    {
        this.settings = settings;
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        try
        {
            process = Process.Start(
                new ProcessStartInfo(settings.Command[0], settings.Command.Skip(1))
                {
                    RedirectStandardInput = true,
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                    StandardInputEncoding = utf8,
                    StandardOutputEncoding = utf8,
                    StandardErrorEncoding = utf8,
                }
            )!;
        }
        catch (Win32Exception error)
        {
            throw new ProgramFaultException(
                $"could not be started: {Spelling.Quote(settings.Command[0])}: {new Win32Exception(error.NativeErrorCode).Message}"
            );
        }
        listening = Task.Run(ListenAsync);
    }

    /// <summary>The last of what it wrote to standard error, as a sentence to add to a message.</summary>
    public string LastWords =>
        ProgramFaultException.Legible(errorText) is { Length: > 0 } text ? $" It printed: {text}" : "";

    public string Ask(string question, CancellationToken cancellation)
    {
        // Writing can block as well as reading, and a pipe cannot be cancelled everywhere, so the whole exchange is waited for.
        answering = true;
        Task<string?> exchange = Task.Run(() => ExchangeAsync(question), CancellationToken.None);
        if (Task.WaitAny([exchange], (int)(1000 * settings.TimeoutSeconds), cancellation) < 0)
        {
            throw new ProgramFaultException(
                $"gave no answer within {Spelling.Number(settings.TimeoutSeconds)} seconds. "
                    + "It must end each answer with a line feed and flush it; if it is just slow, raise timeout_seconds"
            );
        }
        if (exchange.GetAwaiter().GetResult() is not { } answer)
            throw new ProgramFaultException(HowItEnded());
        answering = false;
        return answer;
    }

    /// <summary>The end of its input tells a program to exit. One that is stuck, or stays, is ended with whatever it started.</summary>
    public void Dispose()
    {
        try
        {
            if (!answering)
                process.StandardInput.Close();
        }
        catch (IOException)
        {
            // It has gone already.
        }
        if (answering || !process.WaitForExit(TimeToExit))
            process.Kill(entireProcessTree: true);
        process.Dispose();
    }

    /// <summary>Returns null if the program ends first.</summary>
    private async Task<string?> ExchangeAsync(string question)
    {
        try
        {
            await process.StandardInput.WriteAsync(question + "\n");
            await process.StandardInput.FlushAsync();
        }
        catch (IOException)
        {
            return null;
        }

        var answer = new StringBuilder();
        while (await process.StandardOutput.ReadAsync(buffer) is > 0 and int count)
        {
            answer.Append(buffer, 0, count);
            if (answer.Length > LongestAnswer)
                throw new ProgramFaultException("wrote more than a million characters in one answer");
            // All that came with the line is kept, so that a second line makes the answer invalid. Blank lines are not answers.
            if (
                Array.IndexOf(buffer, '\n', 0, count) >= 0
                && answer.ToString().TrimStart() is var text
                && text.Contains('\n')
            )
                return text.TrimEnd();
        }
        return null;
    }

    private string HowItEnded()
    {
        bool exited = process.WaitForExit(TimeToExit);
        Task.WaitAny([listening], TimeToExit);
        return exited
            ? FormattableString.Invariant($"ended with exit code {process.ExitCode} before it answered")
            : "closed its output";
    }

    /// <summary>A program stalls if nobody reads its standard error.</summary>
    private async Task ListenAsync()
    {
        char[] heard = new char[KeptErrorText];
        StreamReader errors = process.StandardError;
        while (await errors.ReadAsync(heard) is > 0 and int count)
        {
            string text = errorText + new string(heard, 0, count);
            errorText = text[Math.Max(0, text.Length - KeptErrorText)..];
        }
    }
}
