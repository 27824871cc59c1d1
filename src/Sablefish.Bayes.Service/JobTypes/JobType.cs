using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Service.Results;
using Sablefish.Bayes.Units;

namespace Sablefish.Bayes.Service.JobTypes;

/// <summary>What a job is done with, and who hears of its progress.</summary>
internal sealed record Workplace(Workers Workers, IUnitRunner Units, Job Observer);

/// <summary>What a finished job found of its own results.</summary>
/// <param name="Converged">Whether they rest on converged draws alone.</param>
/// <param name="Succeeded">Whether every fit is what was asked for, which may be a mode.</param>
/// <param name="Caveats">What a reader must know.</param>
internal sealed record JobOutcome(bool Converged, bool Succeeded, IReadOnlyList<string> Caveats);

/// <summary>
/// One kind of job: it checks a request, and hands it to the command's own job. The queue, the store and the routes are the same for
/// every kind in <see cref="All"/>.
/// </summary>
/// <param name="kind">As its records name it.</param>
/// <param name="collection">Its name in routes, and its folder in the store.</param>
/// <param name="request">What a client sends.</param>
/// <param name="summary">What submitting one does.</param>
internal abstract class JobType(JobKind kind, string collection, Type request, string summary)
{
    public static IReadOnlyList<JobType> All { get; } =
    [
        new RunType(),
        new SimulationType(),
        new RetrospectiveType(),
        new SensitivityType(),
        new AdviceType(),
        new ComparisonType(),
        new ReviewType(),
        new ExportType(),
    ];

    public JobKind Kind => kind;

    public string Collection => collection;

    public string Noun => kind.ToString().ToLowerInvariant();

    public Type Request => request;

    public string Summary => summary;

    /// <summary>One that takes seconds has no units, and does not wait behind fits.</summary>
    public virtual bool IsQuick => false;

    public virtual bool HasReport => true;

    public static JobType Of(JobKind kind) => All.First(type => type.Kind == kind);

    /// <summary>The job with what its inputs say of it. Throws unless it can be done within the limits.</summary>
    public abstract Task<JobRecord> CheckAsync(JobInputs inputs, CancellationToken cancellation);

    /// <summary>Leaves a finished folder or throws. It resumes what an earlier call left, and stops when the workers are cancelled.</summary>
    public abstract Task<JobOutcome> RunAsync(JobInputs inputs, Workplace place);

    /// <summary>Null if the folder keeps no checksums of its own, so that the job's record must. Throws if their record is damaged.</summary>
    public virtual JobResults? OwnRecords(JobStore store, JobRecord job) => null;
}
