using System.Net;

namespace Sablefish.Bayes.Service.Jobs;

/// <summary>One thing wrong with a request: in an uploaded file, or else in a field of the request.</summary>
internal sealed record Fault(string Message, string? File = null, int? Line = null, string? Field = null)
{
    public override string ToString() =>
        (File ?? Field) is not { } place
            ? Message
            : FormattableString.Invariant($"{place}{(Line is null ? "" : $", line {Line}")}: {Message}");
}

/// <summary>A request that the service will not carry out. It is answered as a problem document.</summary>
internal sealed class RefusalException(HttpStatusCode status, string detail) : Exception(detail)
{
    public RefusalException(Fault fault, HttpStatusCode status = HttpStatusCode.UnprocessableEntity)
        : this(status, fault.ToString()) => Fault = fault;

    public HttpStatusCode Status => status;

    public Fault? Fault { get; }

    public static RefusalException Field(string field, string message) =>
        new(new Fault(message, Field: field));
}
