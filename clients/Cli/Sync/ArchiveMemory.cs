using FabricRag.Cli.Sync.Mirroring;
using Grpc.Core;

namespace FabricRag.Cli.Sync;

/// <summary>A file in a remote archive. It has either a hash or an error.</summary>
/// <param name="Name">The name of its document.</param>
internal sealed record ArchiveMember(string Name)
{
    public string? Sha256 { get; init; }

    public long Size { get; init; }

    /// <summary>Why it cannot be unpacked, or is skipped.</summary>
    public string? Error { get; init; }

    public bool Skipped { get; init; }

    public FileHistory History { get; init; } = new();
}

/// <summary>The files that each archive of a source held, so that an unchanged one is not downloaded.</summary>
internal sealed class ArchiveMemory(SourceState state)
{
    private const string Archives = "archives";

    private readonly HashSet<string> _seen = [];

    /// <summary>The version is null when the list is not known to be whole.</summary>
    public async Task<(string? Version, List<ArchiveMember> Members)> ReadAsync(string archive)
    {
        var key = Digest.Of(archive);
        var entry = await state.GetAsync<Entry>(Archives, key);
        var members = await state.ListAsync<ArchiveMember>(SectionOf(key))
            .Select(member => member.Value)
            .OrderBy(member => member.Name, StringComparer.Ordinal)
            .ToListAsync();
        return (entry?.Version, members);
    }

    public Task ReplaceAsync(string archive, string version, List<ArchiveMember> members) =>
        UnlessOvertakenAsync(async () =>
        {
            // The version goes first and comes back last, so that a killed run leaves no half list under it.
            var key = Digest.Of(archive);
            await state.SetAsync(Archives, key, new Entry(Version: null));
            await state.ClearAsync(SectionOf(key));
            await UpdateAsync(archive, members);
            await state.SetAsync(Archives, key, new Entry(version));
        });

    public Task UpdateAsync(string archive, IEnumerable<ArchiveMember> members) => state.WriteAsync(
        SectionOf(Digest.Of(archive)),
        members.ToDictionary(member => Digest.Of(member.Name), member => (ArchiveMember?)member));

    /// <summary>Notes that the source still has an archive.</summary>
    public void Keep(string archive) => _seen.Add(Digest.Of(archive));

    public Task ForgetOthersAsync() => UnlessOvertakenAsync(async () =>
    {
        var known = await state.ListAsync<Entry>(Archives).Select(entry => entry.Key).ToListAsync();
        foreach (var key in known.Except(_seen))
        {
            await state.SetAsync(Archives, key, new Entry(Version: null));
            await state.ClearAsync(SectionOf(key));
            await state.SetAsync<Entry>(Archives, key, null);
        }
    });

    private static string SectionOf(string key) => $"{Archives}/{key}";

    private static async Task UnlessOvertakenAsync(Func<Task> write)
    {
        try
        {
            await write();
        }
        catch (RpcException error) when (error.StatusCode == StatusCode.FailedPrecondition)
        {
            // A later sync of the same source has started, and keeps its own lists.
        }
    }

    private sealed record Entry(string? Version);
}
