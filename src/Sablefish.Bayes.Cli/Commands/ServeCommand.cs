using System.CommandLine;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Service.Hosting;
using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Service.Temporal;
using Sablefish.Bayes.Storage;

namespace Sablefish.Bayes.Cli.Commands;

internal static class ServeCommand
{
    public static Command Create(Terminal terminal)
    {
        Option<string?> urls = Options.Path(
            "--urls",
            "URL",
            $"Where to listen, by default {ServerOptions.DefaultUrl}. Beyond loopback, it needs a token."
        );
        Option<string?> store = Options.Path(
            "--store",
            "DIR",
            "Where the queue and the runs are kept. By default posteriors/service."
        );
        Option<string?> tokenFile = Options.Path(
            "--token-file",
            "FILE",
            $"Holds the access token, in place of {ServerOptions.TokenVariable}."
        );
        Option<NameList?> hosts = Options.Names(
            "--hosts",
            "Further host names by which clients reach the service."
        );
        Option<int?> queue = Options.Integer(
            "--queue",
            1,
            100_000,
            $"How many jobs may wait. By default {ServerOptions.DefaultQueue}."
        );
        Option<int?> threads = Options.Threads();
        Option<TemporalServer?> temporal = SpreadOptions.Temporal(
            "Have the work done by this Temporal server's workers, which must see the store."
        );
        var command = new Command("serve", "Take runs and simulations over HTTP, and from a web page.")
        {
            urls,
            store,
            tokenFile,
            hosts,
            queue,
            threads,
            temporal,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                string folder = parsed.GetValue(store) ?? Path.Combine("posteriors", "service");
                var options = new ServerOptions(parsed.GetValue(urls) ?? ServerOptions.DefaultUrl, folder)
                {
                    Token =
                        parsed.GetValue(tokenFile) is { } file
                            ? InputFile.Read(file, Limits.ConfigBytes).Text().Trim()
                        : Environment.GetEnvironmentVariable(ServerOptions.TokenVariable)
                            is { Length: > 0 } token
                            ? token
                        : null,
                    Hosts = parsed.GetValue(hosts)?.Names ?? [],
                    MostWaiting = parsed.GetValue(queue) ?? ServerOptions.DefaultQueue,
                    Threads = parsed.GetValue(threads) ?? Environment.ProcessorCount,
                    Runner = parsed.GetValue(temporal) is { } cluster
                        ? new TemporalJobs(cluster)
                        : new LocalRunner(),
                    Log = terminal.Say,
                };
                await using Server server = await Server.StartAsync(options);
                Telemetry.WatchQueue(() => server.Queue.Length);
                foreach (string address in server.Addresses)
                    terminal.Say($"Listening on {address}");
                await Task.Delay(Timeout.Infinite, cancellation);
                return ExitCode.Done;
            }
        );
        return command;
    }
}
