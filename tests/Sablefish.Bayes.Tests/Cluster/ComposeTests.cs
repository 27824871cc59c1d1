using System.Diagnostics;
using System.Text.Json.Nodes;
using Sablefish.Bayes.Cli;

namespace Sablefish.Bayes.Tests.Cluster;

public sealed class ComposeTests
{
    [ProgramFact("docker-compose")]
    public async Task TheComposeFileHasValidCommandsOneStoreAndOnlyLoopbackPorts()
    {
        var config = new ProcessStartInfo(
            "docker-compose",
            ["-f", Places.Repository("docker/compose.yaml"), "config", "--format", "json"]
        );
        config.Environment["SABLEFISH_TOKEN"] = "0123456789abcdef";

        JsonNode[] services =
        [
            .. (await Shell.Run(config))
                .Exits(0)
                .Json["services"]
                .AsObject()
                .Select(service => service.Value),
        ];

        Assert.Equal(2, services.Count(service => service["build"] is not null));
        Assert.All(services.Where(service => service["build"] is not null), service =>
        {
            string[] command = [.. service["command"].AsArray().GetValues<string>()];
            Assert.Empty(
                CommandLine.Root(new Terminal(TextWriter.Null, TextWriter.Null)).Parse(command).Errors
            );
            Assert.True(
                File.Exists(
                    Path.Combine((string)service["build"]["context"], (string)service["build"]["dockerfile"])
                )
            );
            Assert.Equal(
                ("store", "/store"),
                ((string)service["volumes"][0]["source"], (string)service["volumes"][0]["target"])
            );
        });
        var ports = services.SelectMany(service => service["ports"]?.AsArray() ?? []);
        Assert.All(ports, port => Assert.Equal("127.0.0.1", (string)port["host_ip"]));
    }
}
