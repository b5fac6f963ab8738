using Microsoft.EntityFrameworkCore;

namespace FabricRag.Pipeline.Catalog;

/// <summary>
/// Brings the catalog to this release's format before anything else starts. Script N in Schema leads to format N, and
/// all that are due run in one transaction.
/// </summary>
internal sealed class CatalogSchema(CatalogStore catalog, ICatalogProvider database) : IHostedService
{
    private const int FormatWithListings = 3;
    private const int DocumentsAtOnce = 1000;

    private static readonly string[] Scripts = [.. Resources.Under("schema/").Select(name => ReadScript($"schema/{name}"))];

    public static int FormatVersion => Scripts.Length;

    public Task StartAsync(CancellationToken cancellationToken) => catalog.WriteAsync(async db =>
    {
        // No collection has the empty name, so its lock keeps out only another replica that is starting.
        await db.LockAsync("", documents: null, cancellationToken);
        await db.Database.ExecuteSqlRawAsync(
            "CREATE TABLE IF NOT EXISTS format (version INTEGER PRIMARY KEY)", cancellationToken);
        var found = await db.Database.SqlQueryRaw<int>("SELECT COALESCE(MAX(version), 0) AS \"Value\" FROM format")
            .SingleAsync(cancellationToken);
        if (found > FormatVersion)
        {
            throw new InvalidOperationException(
                $"The catalog has format version {found}, and this release reads up to {FormatVersion}. Nothing was changed: use a newer release of FabricRag.");
        }

        for (var version = found + 1; version <= FormatVersion; version++)
        {
            await db.Database.ExecuteSqlRawAsync(Scripts[version - 1], cancellationToken);
            await db.Database.ExecuteSqlAsync($"INSERT INTO format VALUES ({version})", cancellationToken);
        }

        if (found is > 0 and < FormatWithListings)
        {
            await FillListingsAsync(db, cancellationToken);
        }

        if (database.Prepare is { } statements)
        {
            await db.Database.ExecuteSqlRawAsync(statements, cancellationToken);
        }
    }, cancellationToken);

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    // Tags and metadata are inside protobuf messages, where no script can read them.
    private static async Task FillListingsAsync(CatalogContext db, CancellationToken cancellationToken)
    {
        var ids = await db.Documents.Select(document => document.Id).ToListAsync(cancellationToken);
        foreach (var some in ids.Chunk(DocumentsAtOnce))
        {
            var documents = await db.Documents.Include(document => document.Versions)
                .Where(document => EF.Parameter(some).Contains(document.Id))
                .ToListAsync(cancellationToken);
            documents.ForEach(document => document.UpdateListing());
            await db.SaveChangesAsync(cancellationToken);
            db.ChangeTracker.Clear();
        }
    }

    private static string ReadScript(string name)
    {
        using var reader = new StreamReader(Resources.Open(name));
        return reader.ReadToEnd();
    }
}
