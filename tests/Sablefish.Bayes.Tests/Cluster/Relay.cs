using System.Net;
using System.Net.Sockets;

namespace Sablefish.Bayes.Tests.Cluster;

/// <summary>Passes connections on to a server on loopback, and can drop them for a while.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private CancellationTokenSource line = new();

    public Relay(string server)
    {
        listener.Start();
        _ = Task.Run(async () =>
        {
            while (await listener.AcceptTcpClientAsync() is var caller)
                _ = PassAsync(caller, IPEndPoint.Parse(server), line.Token);
        });
    }

    public string Address => $"{listener.LocalEndpoint}";

    public void Drop() => line.Cancel();

    public void Restore() => line = new();

    public void Dispose()
    {
        line.Cancel();
        line.Dispose();
        listener.Dispose();
    }

    private static async Task PassAsync(TcpClient caller, IPEndPoint server, CancellationToken dropped)
    {
        using TcpClient near = caller,
            far = new();
        await far.ConnectAsync(server, dropped);
        await Task.WhenAny(
            near.GetStream().CopyToAsync(far.GetStream(), dropped),
            far.GetStream().CopyToAsync(near.GetStream(), dropped)
        );
    }
}
