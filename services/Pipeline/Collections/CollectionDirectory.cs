using FabricRag.Pipeline.Catalog;
using FabricRag.ServiceDefaults.Access;
using Google.Protobuf.WellKnownTypes;
using Microsoft.EntityFrameworkCore;

namespace FabricRag.Pipeline.Collections;

/// <summary>Makes, names and describes collections.</summary>
internal sealed class CollectionDirectory(CatalogStore catalog)
{
    private const string FeedbackNotice =
        "The people who look after this collection see the questions that get no answer, "
        + "and those that you mark as unhelpful, with the answer and your comment. They do not see your name.";

    public async Task<List<Collection>> ListAsync(Caller caller, CancellationToken cancellationToken)
    {
        var collections = await catalog.ReadAsync(
            db => db.Collections.OrderBy(collection => collection.Name).ToListAsync(cancellationToken));
        var readable = collections.FindAll(collection => caller.MayRead(collection.Name));
        return await DescribeAsync(readable, caller, cancellationToken);
    }

    public async Task<Collection> GetAsync(string name, Caller caller, CancellationToken cancellationToken)
    {
        var found = await catalog.ReadAsync(db => FindAsync(db, name, cancellationToken));
        return (await DescribeAsync([found], caller, cancellationToken))[0];
    }

    public async Task<Collection> CreateAsync(
        CreateCollectionRequest request, Caller caller, CancellationToken cancellationToken)
    {
        var displayName = CollectionNaming.CheckDisplayName(request.DisplayName);
        if (request.Name.Length == 0 && displayName.Length == 0)
        {
            throw DomainErrors.InvalidArgument("display_name", "Give the collection a name.");
        }

        var name = caller.Writable(
            request.Name.Length > 0 ? request.Name : await ChooseNameAsync(displayName, caller, cancellationToken));
        await catalog.WriteAsync(async db =>
        {
            await db.LockAsync(name, documents: null, cancellationToken);
            var isNew = !await db.Collections.AnyAsync(collection => collection.Name == name, cancellationToken);
            var collection = await db.EnsureCollectionAsync(name, cancellationToken);
            if (collection.Deleting)
            {
                throw DomainErrors.Aborted($"Collection '{name}' is being deleted. Try again when it is gone.");
            }

            if (isNew && displayName != name)
            {
                collection.DisplayName = displayName;
            }
        }, cancellationToken);
        return await GetAsync(name, caller, cancellationToken);
    }

    public async Task<Collection> UpdateAsync(
        UpdateCollectionRequest request, Caller caller, CancellationToken cancellationToken)
    {
        var name = caller.Writable(request.Collection);
        var displayName = CollectionNaming.CheckDisplayName(request.DisplayName);
        await catalog.WriteAsync(async db =>
        {
            await db.LockAsync(name, documents: null, cancellationToken);
            var collection = await FindAsync(db, name, cancellationToken);
            if (request.HasDisplayName)
            {
                collection.DisplayName = displayName;
            }

            if (request.HasCollectsFeedback)
            {
                collection.CollectsFeedback = request.CollectsFeedback;
            }
        }, cancellationToken);
        return await GetAsync(name, caller, cancellationToken);
    }

    private static async Task<CollectionRecord> FindAsync(
        CatalogContext db, string name, CancellationToken cancellationToken) =>
        await db.Collections.SingleOrDefaultAsync(collection => collection.Name == name, cancellationToken)
            ?? throw DomainErrors.NoSuchCollection(name);

    private async Task<string> ChooseNameAsync(string displayName, Caller caller, CancellationToken cancellationToken)
    {
        var collections = await catalog.ReadAsync(db => db.Collections.ToListAsync(cancellationToken));
        bool IsMeant(string text) => text.Equals(displayName, StringComparison.OrdinalIgnoreCase);
        var same = collections.Where(collection => caller.MayRead(collection.Name))
            .FirstOrDefault(collection => IsMeant(collection.DisplayName) || IsMeant(collection.Name));
        if (same is not null)
        {
            return same.Name;
        }

        // The refusal of a caller without the role must not tell whether the name is taken.
        var plain = CollectionNaming.PlainNameOf(displayName);
        var isTaken = collections.Exists(collection => collection.Name == plain && caller.MayRead(collection.Name));
        return plain is null || isTaken ? CollectionNaming.UniqueNameOf(displayName) : plain;
    }

    private async Task<List<Collection>> DescribeAsync(
        List<CollectionRecord> collections, Caller caller, CancellationToken cancellationToken)
    {
        var names = collections.ConvertAll(collection => collection.Name);
        var groups = await catalog.ReadAsync(db => db.Documents
            .Where(document => EF.Parameter(names).Contains(document.CollectionName))
            .GroupBy(document => new { document.CollectionName, document.Audience })
            .Select(group => new
            {
                group.Key.CollectionName,
                group.Key.Audience,
                Searchable = group.LongCount(document => document.Searchable),
                Pending = group.LongCount(document => document.Status == DocumentStatus.Pending),
                Failed = group.LongCount(document => document.Status == DocumentStatus.Failed),
                Chunks = group.Sum(document => (long)document.Chunks),
            })
            .ToListAsync(cancellationToken));
        var visible = groups.Where(group => caller.Viewer.IsIn(group.Audience)).ToLookup(group => group.CollectionName);

        return collections.ConvertAll(collection => new Collection
        {
            Name = collection.Name,
            DisplayName = collection.DisplayName,
            EmbeddingModel = collection.EmbeddingModel,
            CollectsFeedback = collection.CollectsFeedback,
            FeedbackNotice = collection.CollectsFeedback ? FeedbackNotice : "",
            Documents = visible[collection.Name].Sum(group => group.Searchable),
            PendingDocuments = visible[collection.Name].Sum(group => group.Pending),
            FailedDocuments = visible[collection.Name].Sum(group => group.Failed),
            Chunks = visible[collection.Name].Sum(group => group.Chunks),
            CreateTime = Timestamp.FromDateTime(collection.CreatedAt),
        });
    }
}
