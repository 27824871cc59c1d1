using System.Text;
using System.Text.Json.Nodes;

namespace Sablefish.Bayes.Service.Tests;

/// <summary>What the service answered.</summary>
internal sealed record Answer(HttpResponseMessage Message, byte[] Bytes)
{
    public int Status => (int)Message.StatusCode;

    public string Text => Encoding.UTF8.GetString(Bytes);

    public JsonNode Json => JsonNode.Parse(Bytes);

    public string this[string key] => Json[key]?.ToString();

    /// <summary>The one fault of a 422.</summary>
    public JsonNode Fault => Assert.Single(Is(422).Json["errors"].AsArray());

    /// <summary>Asserts the status, and that an error is a problem document.</summary>
    public Answer Is(int status)
    {
        Assert.True(Status == status, $"Status {Status}, not {status}: {Text}");
        if (status < 400)
            return this;
        Assert.Equal("application/problem+json", Message.Content.Headers.ContentType.MediaType);
        Assert.Equal(status, (int)Json["status"]);
        Assert.NotEmpty(this["detail"]);
        return this;
    }
}
