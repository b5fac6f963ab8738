using System.Text.Json;
using FabricRag.Pipeline.Conversations;
using FabricRag.Pipeline.Jobs;
using FabricRag.Pipeline.Pictures;
using FabricRag.Pipeline.Review;
using FabricRag.Pipeline.Sources;
using Google.Protobuf;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace FabricRag.Pipeline.Catalog;

/// <summary>One unit of work on the catalog. The tables themselves are made by <see cref="CatalogSchema"/>.</summary>
internal sealed class CatalogContext(DbContextOptions<CatalogContext> options, ICatalogProvider provider, DateTime now)
    : DbContext(options)
{
    /// <summary>When this unit of work began.</summary>
    public DateTime Now { get; } = now;

    /// <summary>The lanes to send a message to when this write commits, beside those of the jobs that it makes ready.</summary>
    public List<Lane> Outbox { get; } = [];

    public DbSet<StateRecord> State => Set<StateRecord>();

    public DbSet<CollectionRecord> Collections => Set<CollectionRecord>();

    public DbSet<DocumentRecord> Documents => Set<DocumentRecord>();

    public DbSet<VersionRecord> Versions => Set<VersionRecord>();

    public DbSet<JobRecord> Jobs => Set<JobRecord>();

    public DbSet<ExtractionRecord> Extractions => Set<ExtractionRecord>();

    public DbSet<EmbeddingRecord> Embeddings => Set<EmbeddingRecord>();

    public DbSet<PictureDescriptionRecord> PictureDescriptions => Set<PictureDescriptionRecord>();

    public DbSet<GarbageRecord> Garbage => Set<GarbageRecord>();

    public DbSet<TableJobRecord> TableJobs => Set<TableJobRecord>();

    public DbSet<TableResultRecord> TableResults => Set<TableResultRecord>();

    public DbSet<SourceRecord> Sources => Set<SourceRecord>();

    public DbSet<SourceEntryRecord> SourceEntries => Set<SourceEntryRecord>();

    public DbSet<ConversationRecord> Conversations => Set<ConversationRecord>();

    public DbSet<TurnRecord> Turns => Set<TurnRecord>();

    public DbSet<TurnLink> TurnLinks => Set<TurnLink>();

    public DbSet<FeedbackRecord> Feedback => Set<FeedbackRecord>();

    public DbSet<FeedbackLink> FeedbackLinks => Set<FeedbackLink>();

    public IQueryable<JobRecord> UnfinishedJobs => Jobs.Where(job => job.State == JobState.Queued || job.State == JobState.Running);

    /// <summary>The jobs that a worker may claim, as <see cref="JobRecord.IsReady"/> has it.</summary>
    public IQueryable<JobRecord> ReadyJobs => Jobs.Where(job => job.State == JobState.Queued)
        .Where(job => job.Wait == WaitReason.Worker || (job.Wait == WaitReason.Retry && job.DueAt <= Now));

    // A range, not two equalities, so that SQLite looks these up by document rather than walk the whole queue.
    public IQueryable<JobRecord> UnfinishedJobsOn(IReadOnlyList<string> documentIds) =>
        Jobs.Where(job => documentIds.Contains(job.DocumentId!) && job.State <= JobState.Running);

    public IQueryable<DocumentRecord> DocumentsOf(string collection) =>
        Documents.Include(document => document.Versions).Where(document => document.CollectionName == collection);

#pragma warning disable CA1309, CA1310 // The database compares, in the same order that it sorts.
    /// <summary>A collection's documents by name, from the one after this name.</summary>
    public IQueryable<DocumentRecord> DocumentsAfter(string collection, string name) =>
        DocumentsOf(collection).Where(document => document.Name.CompareTo(name) > 0).OrderBy(document => document.Name);
#pragma warning restore CA1309, CA1310

    public async ValueTask<StateRecord> GetStateAsync(CancellationToken cancellationToken) => (await State.FindAsync([1], cancellationToken))!;

    /// <inheritdoc cref="ICatalogProvider.LockAsync"/>
    public Task LockAsync(string collection, IEnumerable<string>? documents, CancellationToken cancellationToken) =>
        provider.LockAsync(this, collection, documents, cancellationToken);

    /// <inheritdoc cref="ICatalogProvider.NextSequenceAsync"/>
    public Task<long> NextSequenceAsync(CancellationToken cancellationToken) => provider.NextSequenceAsync(this, cancellationToken);

    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder)
    {
        configurationBuilder.Properties<DateTime>().HaveConversion<TicksConverter>();
        configurationBuilder.Properties<DocumentSettings>().HaveConversion<MessageConverter<DocumentSettings>>();
        configurationBuilder.Properties<ExtractionSummary>().HaveConversion<MessageConverter<ExtractionSummary>>();
        configurationBuilder.Properties<PromptTableRequest>().HaveConversion<MessageConverter<PromptTableRequest>>();
        configurationBuilder.Properties<AskRequest>().HaveConversion<MessageConverter<AskRequest>>();
        configurationBuilder.Properties<Answer>().HaveConversion<MessageConverter<Answer>>();
        configurationBuilder.Properties<RightPassage>().HaveConversion<MessageConverter<RightPassage>>();
    }

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<CollectionRecord>().HasKey(collection => collection.Name);
        modelBuilder.Entity<VersionRecord>().HasKey(version => version.Revision);
        modelBuilder.Entity<VersionRecord>().Property(version => version.Revision).ValueGeneratedNever();
        modelBuilder.Entity<ExtractionRecord>().HasKey(extraction => extraction.Original);
        modelBuilder.Entity<EmbeddingRecord>().HasKey(embedding => new { embedding.DocumentId, embedding.Key });
        modelBuilder.Entity<PictureDescriptionRecord>().HasKey(kept => new { kept.PictureId, kept.DocumentId });
        modelBuilder.Entity<GarbageRecord>().HasKey(blob => blob.Key);
        modelBuilder.Entity<TableJobRecord>().HasKey(table => table.JobId);
        modelBuilder.Entity<TableResultRecord>().HasKey(result => new { result.JobId, result.Ordinal });
        modelBuilder.Entity<SourceEntryRecord>().HasKey(entry => new { entry.SourceId, entry.Section, entry.Key });
        modelBuilder.Entity<TurnLink>().HasKey(link => new { link.TurnId, link.Role, link.Position });
        modelBuilder.Entity<TurnRecord>().HasOne<ConversationRecord>().WithMany().HasForeignKey(turn => turn.ConversationId);
        modelBuilder.Entity<TurnRecord>().HasMany(turn => turn.Links).WithOne().HasForeignKey(link => link.TurnId);
        modelBuilder.Entity<FeedbackLink>().HasKey(link => new { link.FeedbackId, link.DocumentId });
        modelBuilder.Entity<FeedbackRecord>().HasMany(entry => entry.Links).WithOne().HasForeignKey(link => link.FeedbackId);
        modelBuilder.Entity<DocumentRecord>(documents =>
        {
            documents.HasOne(document => document.Collection).WithMany().HasForeignKey(document => document.CollectionName);
            documents.HasMany(document => document.Versions).WithOne().HasForeignKey(version => version.DocumentId);
            documents.HasMany(document => document.Jobs).WithOne(job => job.Document).HasForeignKey(job => job.DocumentId);
            documents.Ignore(document => document.UnfinishedJobs);
            documents.HasMany<ExtractionRecord>().WithOne().HasForeignKey(extraction => extraction.DocumentId);
            documents.HasMany<EmbeddingRecord>().WithOne().HasForeignKey(embedding => embedding.DocumentId);
        });

        foreach (var entity in modelBuilder.Model.GetEntityTypes())
        {
            entity.SetTableName(JsonNamingPolicy.SnakeCaseLower.ConvertName(entity.GetTableName()!));
            foreach (var property in entity.GetProperties())
            {
                property.SetColumnName(JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name));
            }
        }
    }

    private sealed class TicksConverter() : ValueConverter<DateTime, long>(time => time.Ticks, ticks => new DateTime(ticks, DateTimeKind.Utc));

    private sealed class MessageConverter<T>() : ValueConverter<T, byte[]>(message => message.ToByteArray(), bytes => Parser.ParseFrom(bytes))
        where T : IMessage<T>, new()
    {
        private static readonly MessageParser<T> Parser = new(() => new T());
    }
}
