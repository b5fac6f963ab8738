using FabricRag.Contracts.Stages;
using Google.Protobuf.WellKnownTypes;

namespace FabricRag.Pipeline.Catalog;

/// <summary>A name in a collection, with the version that answers and the one that is on its way.</summary>
internal sealed partial class DocumentRecord
{
    public string Id { get; init; } = Guid.CreateVersion7().ToString("N");

    public required string CollectionName { get; init; }

    public CollectionRecord Collection { get; init; } = null!;

    public required string Name { get; init; }

    public DocumentStatus Status { get; set; }

    public string Error { get; set; } = "";

    /// <summary>The latest job, which alone decides <see cref="Status"/>.</summary>
    public string JobId { get; set; } = "";

    public List<VersionRecord> Versions { get; } = [];

    /// <summary>Those of its jobs that have been loaded. An opened document has at least the unfinished ones.</summary>
    public List<JobRecord> Jobs { get; } = [];

    public IEnumerable<JobRecord> UnfinishedJobs => Jobs.Where(job => job.State <= JobState.Running);

    public VersionRecord? Live => Versions.Find(version => version.Live);

    public VersionRecord Latest => Versions.MaxBy(version => version.Revision)!;

    /// <summary>The version that users are shown.</summary>
    public VersionRecord Shown => Live ?? Latest;

    /// <summary>
    /// The newest version of the file that answers, or will once its commit ends. Null when none does.
    /// </summary>
    public VersionRecord? Answering
    {
        get
        {
            var indexed = Versions.Where(version => version.State is VersionState.Ready or VersionState.Committing)
                .MaxBy(version => version.Revision);
            return Versions.Where(
                version => version.Original == indexed?.Original && version.State != VersionState.Cancelled)
                .MaxBy(version => version.Revision);
        }
    }

    /// <summary>
    /// The version that an update or a reindex builds on: the newest, even a failed one, unless a user withdrew it.
    /// </summary>
    public VersionRecord Wanted
    {
        get
        {
            if (Latest.State != VersionState.Cancelled || Answering is not { } answering)
            {
                return Latest;
            }

            return Latest.IsUpload || Latest.Original == answering.Original ? answering : Latest;
        }
    }

    /// <summary>
    /// While a change of readers is on its way, both the old list and the new one must allow the viewer.
    /// </summary>
    public bool IsVisibleTo(Viewer viewer) =>
        Versions.TrueForAll(version => viewer.MaySee(ReaderList.Split(version.Readers)));

    public Document ToMessage() => new()
    {
        Name = Name,
        Status = Status,
        Searchable = Live is not null,
        Error = Error,
        JobId = JobId,
        Wait = Jobs.Find(job => job.Id == JobId)?.DescribeWait(),
        Settings = Shown.Settings,
        Size = Shown.Size,
        Sha256 = Shown.Sha256,
        Summary = Shown.Summary,
        Chunks = Shown.Chunks,
        CreateTime = Timestamp.FromDateTime(CreatedAt),
        UpdateTime = Timestamp.FromDateTime(Shown.CreatedAt),
    };
}
