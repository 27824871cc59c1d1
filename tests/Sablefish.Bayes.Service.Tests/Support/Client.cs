using System.Net.ServerSentEvents;
using System.Text;
using System.Text.Json.Nodes;

namespace Sablefish.Bayes.Service.Tests;

/// <summary>Talks to a service on loopback. A path with no leading slash is within /api/v1.</summary>
internal sealed class Client(string address, HttpMessageHandler handler = null, string token = null)
    : IDisposable
{
    private readonly HttpClient http = new(
        handler ?? new SocketsHttpHandler { UseProxy = false, UseCookies = false }
    )
    {
        BaseAddress = new($"{address}/api/v1/"),
        DefaultRequestHeaders = { Authorization = token is null ? null : new("Bearer", token) },
    };

    public string Address => address;

    public static StringContent Json(string json) => new(json, Encoding.UTF8, "application/json");

    /// <summary>A config with the shipped data in a folder beside it.</summary>
    public static MultipartFormDataContent Stock(
        string config = SmallStock.Settings,
        params (string Name, string Value)[] fields
    ) => Form([("small.toml", config), .. Data("data/")], fields);

    public static (string Name, string Text)[] Data(string folder) =>
        [
            .. Directory
                .GetFiles(Places.Repository("configs/data/bc"), "*.csv")
                .Select(file => (folder + Path.GetFileName(file), File.ReadAllText(file))),
        ];

    public static MultipartFormDataContent Form(
        (string Name, string Text)[] files,
        params (string Name, string Value)[] fields
    )
    {
        var form = new MultipartFormDataContent();
        foreach (var (name, text) in files)
            form.Add(new StringContent(text), "files", name);
        foreach (var (name, value) in fields)
            form.Add(new StringContent(value), name);
        return form;
    }

    public Task<Answer> Get(string path, params (string, string)[] headers) =>
        Send(HttpMethod.Get, path, null, headers);

    public Task<Answer> Post(string path, HttpContent body = null, params (string, string)[] headers) =>
        Send(HttpMethod.Post, path, body, headers);

    public Task<Answer> Post(string path, string json, params (string, string)[] headers) =>
        Post(path, Json(json), headers);

    /// <summary>Submits a run, a small one by default, and returns its path.</summary>
    public async Task<string> Submit(HttpContent body = null, params (string, string)[] headers) =>
        (await Post("runs", body ?? Stock(), headers)).Is(202).Message.Headers.Location.ToString();

    public async Task<Answer> Send(
        HttpMethod method,
        string path,
        HttpContent body,
        params (string Name, string Value)[] headers
    )
    {
        using var request = new HttpRequestMessage(method, path) { Content = body };
        foreach (var (name, value) in headers)
            request.Headers.TryAddWithoutValidation(name, value);
        var response = await http.SendAsync(request);
        return new(response, await response.Content.ReadAsByteArrayAsync());
    }

    /// <summary>A job's events, until the stream ends or one meets the condition.</summary>
    public async Task<List<(string Type, JsonNode Job)>> Follow(string job, Func<JsonNode, bool> until = null)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        await using var stream = await http.GetStreamAsync($"{job}/events", patience.Token);
        List<(string, JsonNode Job)> events = [];
        await foreach (var item in SseParser.Create(stream).EnumerateAsync(patience.Token))
        {
            events.Add((item.EventType, JsonNode.Parse(item.Data)));
            if (until?.Invoke(events[^1].Job) == true)
                break;
        }
        return events;
    }

    public async Task<JsonNode> Reaches(string job, string state)
    {
        var last = (await Follow(job, now => (string)now["state"] == state))[^1].Job;
        Assert.True((string)last["state"] == state, $"Not {state}: {last}");
        return last;
    }

    public void Dispose() => http.Dispose();
}
