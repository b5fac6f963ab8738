using Azure;
using Azure.Identity;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using FabricRag.Cli.Sources;
using FabricRag.Client;
using FabricRag.Contracts;

namespace FabricRag.Cli.Sync;

/// <summary>A folder in Blob Storage or OneLake. A blob is fetched only when its ETag is new.</summary>
internal sealed class BlobSource(BlobAddress address, Surroundings surroundings) : ISource
{
    private readonly BlobContainerClient _container = address.Open(surroundings);
    private readonly KnownHashes _hashes = new();
    private readonly Downloads _downloads = new();
    private readonly List<RemoteArchive> _archives = [];

    public string Name => address.Name;

    public async Task<Listing> ListAsync(SyncRound round)
    {
        await _hashes.OpenAsync(round);
        var cancellationToken = round.Run.Cancellation;
        var listing = new Listing();
        try
        {
            await ListAsync(address.Prefix, round.Options.Settings, listing, cancellationToken);
        }
        catch (Exception error) when (Cause(error, cancellationToken) is { } cause)
        {
            throw new IOException($"{Name} cannot be listed: {cause}", error);
        }

        _hashes.KeepOnly(listing.Stamps.Keys);
        var memory = new ArchiveMemory(round.State);
        foreach (var file in listing.Files.FindAll(file => ZipFiles.IsArchive(file.Name)))
        {
            memory.Keep(file.Name);
            await OpenArchiveAsync(round, memory, file, listing);
        }

        await memory.ForgetOthersAsync();
        return listing;
    }

    public Task SaveAsync()
    {
        CloseArchives();
        return _hashes.SaveAsync();
    }

    public void Dispose()
    {
        CloseArchives();
        _hashes.Dispose();
        _downloads.Dispose();
    }

    /// <summary>What went wrong in a few words, or null when the error is not the source's. The SDK's own message lists every header.</summary>
    private static string? Cause(Exception error, CancellationToken cancellationToken) => error switch
    {
        _ when cancellationToken.IsCancellationRequested => null,
        AggregateException { InnerException: { } inner } => Cause(inner, cancellationToken),
        RequestFailedException { Status: > 0 } refused => $"the service answered {refused.Status} {refused.ErrorCode}".TrimEnd() + ".",
        AuthenticationFailedException => "signing in to Microsoft Entra failed. Try `az login`, or give an address with a shared access signature.",
        RequestFailedException or IOException or OperationCanceledException or System.Xml.XmlException => error.GetBaseException().Message,
        _ => null,
    };

    private async Task ListAsync(string folder, DocumentSettings settings, Listing listing, CancellationToken cancellationToken)
    {
        // Folder by folder, so that litter such as .git is never listed.
        var level = new GetBlobsByHierarchyOptions { Prefix = folder, Delimiter = "/", Traits = BlobTraits.Metadata };
        await foreach (var item in _container.GetBlobsByHierarchyAsync(level, cancellationToken))
        {
            var path = item.Blob?.Name ?? item.Prefix;
            if (path.Length <= folder.Length || item.Blob?.Metadata?.ContainsKey("hdi_isfolder") == true)
            {
                continue;
            }

            var (name, ownName) = (path[address.Prefix.Length..], path[folder.Length..].TrimEnd('/'));
            if ((item.IsPrefix ? Litter.OfFolder(ownName) : Litter.OfFile(ownName)) is { } litter)
            {
                listing.Skip(name, litter);
            }
            else if (item.IsPrefix)
            {
                await ListAsync(path, settings, listing, cancellationToken);
            }
            else
            {
                var stamp = listing.Stamps[name] = Stamp(item.Blob!.Properties.ETag);
                listing.Files.Add(new(name, _downloads.OnDemand((target, token) => FetchAsync(name, target, token))) { Settings = settings, Sha256 = _hashes.Find(name, stamp) });
            }
        }
    }

    /// <summary>Puts the files of a ZIP file in its place.</summary>
    private async Task OpenArchiveAsync(SyncRound round, ArchiveMemory memory, DocumentFile file, Listing listing)
    {
        var archive = new RemoteArchive(round, file);
        _archives.Add(archive);
        listing.Files.Remove(file);
        listing.Stamps.Remove(file.Name, out var stamp);
        try
        {
            foreach (var member in await archive.ListAsync(memory, stamp!))
            {
                if (member.Skipped)
                {
                    listing.Skip(member.Name, member.Error!);
                }
                else if (member.Error is not null && ZipFiles.IsArchive(member.Name))
                {
                    listing.Fail(member.Name, member.Error);
                }
                else if (listing.Stamps.TryAdd(member.Name, stamp!))
                {
                    listing.Files.Add(new(member.Name, token => archive.OpenAsync(member, token))
                    {
                        Settings = file.Settings,
                        Sha256 = member.Sha256,
                    });
                }
            }
        }
        catch (IOException error)
        {
            listing.Fail(file.Name, error.Message);
        }
    }

    private void CloseArchives()
    {
        _archives.ForEach(archive => archive.Dispose());
        _archives.Clear();
    }

    private async Task FetchAsync(string name, Stream target, CancellationToken cancellationToken)
    {
        try
        {
            using var blob = (await _container.GetBlobClient(address.Prefix + name).DownloadStreamingAsync(cancellationToken: cancellationToken)).Value;
            await blob.Content.CopyToAsync(target, cancellationToken);
            await _hashes.AddAsync(name, Stamp(blob.Details.ETag), await Digest.Sha256Async(target, cancellationToken));
        }
        catch (Exception error) when (Cause(error, cancellationToken) is { } cause)
        {
            throw new IOException(cause, error);
        }
    }

    // A listing gives the ETag bare, and a download in quotes.
    private static string Stamp(ETag? tag) => tag?.ToString().Trim('"') ?? "";
}
