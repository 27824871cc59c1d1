using Microsoft.Extensions.Logging;

namespace Sablefish.Bayes.Service.Temporal;

/// <summary>Passes on the Temporal library's warnings and errors, which it would otherwise drop.</summary>
internal sealed class WorkerLog(Action<string> warn) : ILoggerFactory, ILogger
{
    public ILogger CreateLogger(string categoryName) => this;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        if (IsEnabled(logLevel))
            warn($"{formatter(state, exception)}{(exception is null ? "" : $": {exception.Message}")}");
    }

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

    public void Dispose() { }
}
