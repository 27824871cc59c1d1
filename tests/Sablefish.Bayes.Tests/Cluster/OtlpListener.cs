using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using Google.Protobuf;

namespace Sablefish.Bayes.Tests.Cluster;

/// <summary>A protobuf message, read by field number.</summary>
internal sealed record Message(ByteString Bytes)
{
    public string Text => Bytes.ToStringUtf8();

    public IEnumerable<Message> this[int field] => Values(field).Cast<Message>();

    /// <summary>Each is a <see cref="Message"/>, or the bits of a 64-bit number.</summary>
    public IEnumerable<object> Values(int field)
    {
        CodedInputStream input = Bytes.CreateCodedInput();
        for (uint tag; (tag = input.ReadTag()) != 0; )
        {
            if (WireFormat.GetTagFieldNumber(tag) != field)
                input.SkipLastField();
            else if (WireFormat.GetTagWireType(tag) == WireFormat.WireType.Fixed64)
                yield return input.ReadSFixed64();
            else
                yield return new Message(input.ReadBytes());
        }
    }
}

/// <summary>Takes OTLP over HTTP on loopback. The field numbers are those of OpenTelemetry's trace.proto and metrics.proto.</summary>
internal sealed class OtlpListener : IDisposable
{
    private readonly HttpListener listener = new();
    private readonly ConcurrentQueue<(string Path, Message Body)> requests = [];

    public OtlpListener()
    {
        listener.Prefixes.Add(Url);
        listener.Start();
        _ = Task.Run(async () =>
        {
            while (await listener.GetContextAsync() is var context)
            {
                requests.Enqueue(
                    (
                        context.Request.Url.AbsolutePath,
                        new(await ByteString.FromStreamAsync(context.Request.InputStream))
                    )
                );
                context.Response.Close();
            }
        });
    }

    public string Url { get; } = $"http://127.0.0.1:{Child.FreePort()}/";

    /// <summary>Each span's name after those of its ancestors, such as <c>run/model</c>.</summary>
    public HashSet<string> Spans
    {
        get
        {
            Dictionary<Message, Message> spans = Items("/v1/traces").ToDictionary(span => span[2].Single());
            string Lineage(Message span) =>
                span[4].SingleOrDefault() is { } id && spans.TryGetValue(id, out var parent)
                    ? $"{Lineage(parent)}/{span[5].Single().Text}"
                    : span[5].Single().Text;
            return [.. spans.Values.Select(Lineage)];
        }
    }

    /// <summary>The latest points of a gauge or a sum.</summary>
    public double[] Points(string metric)
    {
        Message latest = Items("/v1/metrics").Last(item => item[1].Single().Text == metric);
        return
        [
            .. latest[5]
                .Concat(latest[7])
                .SelectMany(data => data[1])
                .Select(point =>
                    point.Values(4).SingleOrDefault() is long bits
                        ? BitConverter.Int64BitsToDouble(bits)
                        : (long)point.Values(6).Single()
                ),
        ];
    }

    /// <summary>A command that exports to this listener and nowhere else.</summary>
    public ProcessStartInfo Exporting(
        string[] command,
        string variable = "OTEL_EXPORTER_OTLP_ENDPOINT",
        string path = ""
    )
    {
        ProcessStartInfo start = Shell.SablefishProcess(command);
        var environment = start.Environment;
        foreach (
            string own in environment
                .Keys.Where(name => name.StartsWith("OTEL_", StringComparison.Ordinal))
                .ToList()
        )
            environment.Remove(own);
        environment[variable] = Url + path;
        environment["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        environment["no_proxy"] = "127.0.0.1";
        return start;
    }

    public void Dispose() => listener.Close();

    public IEnumerable<Message> Items(string path) =>
        requests
            .Where(request => request.Path == path)
            .SelectMany(request => request.Body[1])
            .SelectMany(resource => resource[2])
            .SelectMany(scope => scope[2]);
}
