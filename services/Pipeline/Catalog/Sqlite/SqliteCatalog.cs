using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Wolverine;
using Wolverine.Sqlite;

namespace FabricRag.Pipeline.Catalog.Sqlite;

/// <summary>The catalog and the queues in one file, for one process.</summary>
internal sealed class SqliteCatalog : ICatalogProvider, IDisposable
{
    private const string FileName = "catalog.db";

    private readonly FileStream _lock;
    private readonly string _catalog;

    public SqliteCatalog(string folder)
    {
        try
        {
            _lock = new(
                Path.Combine(folder, "owner.lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (StorageErrors.Translate(error) is null)
        {
            throw new InvalidOperationException(
                $"Another Pipeline is using {folder}. Stop it, give this one its own FabricRag__DataDirectory, or share a PostgreSQL catalog.", error);
        }

        // Format 1 kept its messages in a file of their own, and the catalog has all that they said.
        Array.ForEach(Directory.GetFiles(folder, "queues.db*"), File.Delete);
        _catalog = new SqliteConnectionStringBuilder { DataSource = Path.Combine(folder, FileName), ForeignKeys = true }.ToString();

        using var connection = new SqliteConnection(_catalog);
        connection.Open();
        using var command = new SqliteCommand("PRAGMA journal_mode = WAL", connection);
        command.ExecuteNonQuery();
    }

    public string Name => "SQLite";

    public bool IsShared => false;

    public string? Prepare => null;

    // Freed pages are zeroed, so that a deleted document leaves the file. The timeout is for Wolverine's short writes.
    public string BeginWrite => "PRAGMA secure_delete = ON; PRAGMA busy_timeout = 5000";

    public string Tidy => "PRAGMA wal_checkpoint(TRUNCATE)";

    public static void StoreMessages(WolverineOptions wolverine, string folder)
    {
        wolverine.Durability.Mode = DurabilityMode.Solo;

        // Another connection string has another pool, so Wolverine's lighter flushing never reaches the catalog's writes.
        wolverine.PersistMessagesWithSqlite(
            new SqliteConnectionStringBuilder { DataSource = Path.Combine(folder, FileName) }.ToString());
    }

    public void Configure(DbContextOptionsBuilder options) => options.UseSqlite(_catalog);

    public void ConfigureQueues(WolverineOptions wolverine, IEnumerable<string> queues, int workers)
    {
        wolverine.MetadataRules.Add(new StoreAsIncoming(wolverine.Durability));
        foreach (var queue in queues)
        {
            wolverine.LocalQueue(queue).Named(queue).UseDurableInbox().MaximumParallelMessages(workers);
        }
    }

    // There is one write at a time.
    public Task LockAsync(
        CatalogContext db, string collection, IEnumerable<string>? documents, CancellationToken cancellationToken) =>
        Task.CompletedTask;

    public async Task<long> NextSequenceAsync(CatalogContext db, CancellationToken cancellationToken)
    {
        var state = await db.GetStateAsync(cancellationToken);
        var clock = (db.Now - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond;
        return state.LastSequence = Math.Max(state.LastSequence + 1, clock);
    }

    public void Dispose()
    {
        SqliteConnection.ClearAllPools();
        _lock.Dispose();
    }

    /// <summary>
    /// After a crash Wolverine delivers only the rows that are marked as incoming. It marks a message that it routes to
    /// a local queue, but not one that is sent to the queue by name.
    /// </summary>
    private sealed class StoreAsIncoming(DurabilitySettings durability) : IEnvelopeRule
    {
        public void Modify(Envelope envelope)
        {
            envelope.Status = EnvelopeStatus.Incoming;
            envelope.OwnerId = durability.AssignedNodeNumber;
        }

        public void ApplyCorrelation(IMessageContext originator, Envelope outgoing) => Modify(outgoing);
    }
}
