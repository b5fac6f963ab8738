using FabricRag.Contracts.Stages;
using FabricRag.Pipeline.Jobs;
using FabricRag.ServiceDefaults.Access;
using Google.Protobuf.WellKnownTypes;

namespace FabricRag.Pipeline.Catalog;

internal sealed class JobRecord
{
    public string Id { get; init; } = Guid.CreateVersion7().ToString("N");

    /// <summary>
    /// The order in which jobs were accepted. It is also the revision of what the job writes to the index.
    /// </summary>
    public required long Sequence { get; init; }

    public required JobKind Kind { get; init; }

    public required Lane Lane { get; init; }

    public required string CollectionName { get; init; }

    /// <summary>Null for a job that is not about one document, and once the document is gone.</summary>
    public string? DocumentId { get; set; }

    public DocumentRecord? Document { get; set; }

    /// <summary>The version that it indexes, while the catalog has it.</summary>
    public VersionRecord? Version => Document?.Versions.Find(version => version.Revision == Sequence);

    public string DocumentName { get; init; } = "";

    /// <summary>Who may see the job, as a <see cref="ReaderList"/>. Empty means every reader of the collection.</summary>
    public string Readers { get; set; } = "";

    /// <summary>The bytes that it has to work through. Small jobs run in batches.</summary>
    public long Size { get; init; }

    /// <summary>The trace that every attempt continues.</summary>
    public string? TraceParent { get; init; }

    public JobState State { get; set; } = JobState.Queued;

    /// <summary>
    /// True once it may have changed the index. From then on it cannot be stopped, and later jobs wait for it.
    /// </summary>
    public bool Committing { get; set; }

    /// <summary>What it waits for, while it is queued.</summary>
    public WaitReason Wait { get; set; } = WaitReason.Worker;

    /// <summary>When a retry may start.</summary>
    public DateTime DueAt { get; set; }

    /// <summary>The id of the message that stands for it, while it runs or waits for a retry.</summary>
    public string? Claim { get; set; }

    /// <summary>The replica of its last attempt.</summary>
    public string? Node { get; set; }

    /// <summary>How often it has been started. Only the last attempt may write its progress or its result.</summary>
    public int Attempts { get; set; }

    /// <summary>How many attempts in a row have broken off with no progress.</summary>
    public int Failures { get; set; }

    public JobStage Stage { get; set; }

    public long Done { get; set; }

    public long Total { get; set; }

    /// <summary>Why it ended as it did, or why it waits for a retry.</summary>
    public string Error { get; set; } = "";

    public ExtractionSummary? Summary { get; set; }

    public bool Replaced { get; set; }

    /// <summary>True once a writer has taken it off the list of skipped uploads.</summary>
    public bool Dismissed { get; init; }

    public int Chunks { get; set; }

    public long InputTokens { get; set; }

    public long OutputTokens { get; set; }

    public required DateTime CreatedAt { get; init; }

    /// <summary>Grows with every change, so that watchers can tell the newer of two reports.</summary>
    public DateTime UpdatedAt { get; set; }

    private string LaneContents => Lane switch
    {
        Lane.Express => "small uploads and updates",
        Lane.SmallFiles => "files of bulk uploads",
        Lane.LargeFiles => "large files",
        Lane.Deletions => "deletions",
        _ => "tables",
    };

    /// <summary>To anyone else the job does not exist.</summary>
    public bool IsVisibleTo(Caller caller) => caller.MayRead(CollectionName) && IsVisibleTo(caller.Viewer);

    public bool IsVisibleTo(Viewer viewer) => viewer.MaySee(ReaderList.Split(Readers));

    /// <summary>
    /// Lets the user who asked for the job follow it, even when its document's readers leave them out.
    /// </summary>
    public JobRecord ShownTo(Viewer submitter)
    {
        if (!IsVisibleTo(submitter))
        {
            Readers = ReaderList.Join([Readers, .. submitter.Principals.Where(principal => principal.StartsWith("user:", StringComparison.Ordinal))]);
        }

        return this;
    }

    public bool IsReady(DateTime now) => Wait == WaitReason.Worker || (Wait == WaitReason.Retry && DueAt <= now);

    public void Start(string claim, string node)
    {
        Release(JobState.Running);
        (Claim, Node) = (claim, node);
        Attempts++;
    }

    /// <summary>Takes the job from whoever runs it, and gives it this state.</summary>
    public void Release(JobState state, string error = "")
    {
        (State, Error) = (state, error.Replace('\0', ' '));
        (Claim, Stage, Wait) = (null, JobStage.Unspecified, WaitReason.Unspecified);
    }

    public void Requeue(WaitReason wait = WaitReason.Worker)
    {
        Release(JobState.Queued);
        Wait = wait;
    }

    /// <summary>Queues the job under the same message, which Wolverine delivers again when it is due.</summary>
    public void AwaitRetry(DateTime dueAt, string cause)
    {
        var claim = Claim;
        Release(JobState.Queued, cause);
        (Claim, Wait, DueAt) = (claim, WaitReason.Retry, dueAt);
    }

    public JobWait? DescribeWait() => Wait switch
    {
        WaitReason.Worker => new() { Reason = Wait, Detail = $"Waiting for a worker, in turn with other {LaneContents}." },
        WaitReason.EarlierJob => new() { Reason = Wait, Detail = "Waiting for an earlier job on this document." },
        WaitReason.Retry => new()
        {
            Reason = Wait,
            Detail = $"Waiting to try again after attempt {Attempts}. {Error}",
            RetryTime = Timestamp.FromDateTime(DueAt),
        },
        _ => null,
    };

    public Job ToMessage()
    {
        var job = new Job
        {
            Id = Id,
            Kind = Kind,
            Collection = CollectionName,
            Document = DocumentName,
            State = State,
            Stage = Stage,
            Done = Done,
            Total = Total,
            Error = State == JobState.Queued ? "" : Error,
            Wait = DescribeWait(),
            Warnings = { Summary?.Warnings ?? [] },
            Replaced = Replaced,
            Chunks = Chunks,
            Usage = InputTokens + OutputTokens == 0 ? null : new() { InputTokens = InputTokens, OutputTokens = OutputTokens },
            Attempts = Attempts,
            CreateTime = Timestamp.FromDateTime(CreatedAt),
            UpdateTime = Timestamp.FromDateTime(UpdatedAt),
        };
        if (Summary is { HasPages: true })
        {
            job.Pages = Summary.Pages;
        }

        return job;
    }
}
