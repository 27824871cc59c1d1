using System.Runtime.InteropServices;
using Sablefish.Bayes.Cli;

using var interruption = new CancellationTokenSource();

// The first signal asks the job to stop in good order. A second ends the process at once.
void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
}
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);

Terminal terminal = Terminal.OfProcess();
using TelemetryExport telemetry = TelemetryExport.Start(terminal.Warn);
return await CommandLine.RunAsync(args, terminal, interruption.Token);
