using FabricRag.Indexer.Embedded.Keywords;
using FabricRag.Indexer.Embedded.Reading;
using Lucene.Net.Index;
using Lucene.Net.Util;
using Directory = Lucene.Net.Store.Directory;

namespace FabricRag.Indexer.Embedded.Writing;

/// <summary>Turns a group of writes into one Lucene commit. After a failure it starts afresh from the last good commit.</summary>
internal sealed class CollectionWriter(string collection, Directory directory, Action merged, ILogger logger) : IDisposable
{
    private static readonly LanguageAnalyzer Analyzer = new();

    private readonly Lock _gate = new();
    private IndexWriter? _writer;
    private bool _disposed;

    public static void CommitEmpty(Directory directory)
    {
        using var writer = new IndexWriter(directory, new IndexWriterConfig(LuceneVersion.LUCENE_48, Analyzer));
        writer.SetCommitData(new IndexStamp().ToCommitData());
        writer.Commit();
    }

    /// <summary>Applies the writes that are not fenced by <paramref name="last"/> or by each other. One with the wrong model fails alone.</summary>
    public void Commit(IReadOnlyList<DocumentWrite> writes, Snapshot last)
    {
        var writer = Open();
        var stamp = last.Stamp with { Purging = last.NeedsPurge };
        var versions = last.VersionsOf(writes.Select(write => write.Key));
        foreach (var write in writes)
        {
            var current = versions.TryGetValue(write.Key, out var version) ? version : (DocumentVersion?)null;
            if (current?.Fences(write.Version) == true)
            {
                continue;
            }

            if (write.Model is not null && stamp.Model is not null && write.Model != stamp.Model)
            {
                write.Committed.TrySetException(DomainErrors.ModelMismatch(collection, stamp.Model, write.Model));
                continue;
            }

            // A new document names no term to delete, which spares a look into every segment.
            writer.UpdateDocuments(current is null ? null : new Term(Schema.LabelField, write.Key), write.Entries);
            versions[write.Key] = write.Version;
            stamp = new(stamp.Model ?? write.Model, stamp.Purging || (write.Version.Deleted && current is { Deleted: false }));
        }

        if (stamp != last.Stamp)
        {
            writer.SetCommitData(stamp.ToCommitData());
        }

        writer.Commit();
    }

    /// <summary>Windows cannot delete a file until its last reader has let go, which is after the commit that retired it.</summary>
    public void DeleteUnusedFiles() => _writer?.DeleteUnusedFiles();

    /// <summary>Blocks until the segments with deletions are rewritten. Commits go on meanwhile.</summary>
    public bool MergeAwayDeletions()
    {
        try
        {
            Open().ForceMergeDeletes(doWait: true);
            return true;
        }
        catch (Exception error)
        {
            if (!_disposed)
            {
                logger.MergeFailed(error, collection);
            }

            return false;
        }
    }

    /// <summary>Forgets all that was not committed, and removes its files.</summary>
    public void RollBack()
    {
        lock (_gate)
        {
            try
            {
                _writer?.Rollback();
            }
            catch (Exception error)
            {
                // The writer is closed all the same, and the next one removes the files that it left.
                logger.CommitFailed(error, collection);
            }

            _writer = null;
        }
    }

    public void Dispose()
    {
        _disposed = true;
        RollBack();
    }

    private IndexWriter Open()
    {
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            return _writer ??= new(directory, new IndexWriterConfig(LuceneVersion.LUCENE_48, Analyzer)
            {
                OpenMode = OpenMode.APPEND,
                Similarity = new ExactLengths(),
                RAMBufferSizeMB = 64,
                UseReaderPooling = true,
                MergeScheduler = new BackgroundMerges(merged, error => logger.MergeFailed(error, collection)),

                // The low floor keeps tiny segments from being merged into large ones again and again; the cap bounds a purge.
                MergePolicy = new TieredMergePolicy { FloorSegmentMB = 0.1, MaxMergedSegmentMB = 512, ForceMergeDeletesPctAllowed = 0 },
            });
        }
    }
}
