using System.Diagnostics;

namespace Sablefish.Bayes.Tests.Cluster;

/// <summary>Temporal's development server on loopback, started by the first test that asks for it.</summary>
public sealed class DevelopmentServer : IDisposable
{
    private readonly int port = Child.FreePort();
    private Child server;

    public async Task<string> AddressAsync()
    {
        server ??= new(
            new ProcessStartInfo(
                Places.Program("temporal"),
                [
                    "server",
                    "start-dev",
                    "--headless",
                    "--ip",
                    "127.0.0.1",
                    "--port",
                    $"{port}",
                    "--dynamic-config-value",
                    "frontend.enableServerVersionCheck=false",
                ]
            )
            {
                Environment = { ["TEMPORAL_VERSION_CHECK_DISABLED"] = "1" },
            }
        );
        await server.Says($":{port}");
        return $"127.0.0.1:{port}";
    }

    public void Dispose() => server?.Dispose();
}
