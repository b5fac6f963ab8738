using FabricRag.Client.Calls;
using FabricRag.Contracts;
using Grpc.Core;

namespace FabricRag.Client;

/// <summary>Sends the files that the stack lacks, and reports on every file exactly once.</summary>
internal sealed class Upload(Service pipeline, string collection, Action<UploadResponse> report)
{
    private const int BatchSize = 250;

    // As many as Pipeline lets go ahead in one call.
    private const int FewFiles = 16;

    private readonly DocumentService.DocumentServiceClient _documents = new(pipeline.Invoker);
    private readonly Retry _retry = pipeline.JobRetry();

    public async Task RunAsync(IEnumerable<DocumentFile> files, CancellationToken cancellationToken)
    {
        var changed = 0;
        foreach (var batch in files.Chunk(BatchSize))
        {
            var unanswered = await FindChangedAsync(batch, cancellationToken).ConfigureAwait(false);
            changed += unanswered.Count;
            while (unanswered.Count > 0)
            {
                var stream = new UploadStream(collection, [.. unanswered], bulk: changed > FewFiles, pipeline.Time, Answer);
                try
                {
                    await stream.RunAsync(_documents, await pipeline.PrepareAsync(cancellationToken).ConfigureAwait(false)).ConfigureAwait(false);
                }
                catch (RpcException error)
                {
                    await _retry.WaitAsync(error, cancellationToken).ConfigureAwait(false);
                }
            }

            void Answer(DocumentFile file, UploadResponse reply)
            {
                unanswered.Remove(file);
                _retry.Progressed();
                report(reply);
            }
        }
    }

    /// <summary>Reports only on the files that would not be sent.</summary>
    public async Task CheckAsync(IEnumerable<DocumentFile> files, CancellationToken cancellationToken)
    {
        foreach (var batch in files.Chunk(BatchSize))
        {
            await FindChangedAsync(batch, cancellationToken).ConfigureAwait(false);
        }
    }

    private async Task<List<DocumentFile>> FindChangedAsync(DocumentFile[] batch, CancellationToken cancellationToken)
    {
        var hashes = new string?[batch.Length];
        var errors = new Exception?[batch.Length];
        await Parallel.ForAsync(0, batch.Length, new ParallelOptions { MaxDegreeOfParallelism = 4, CancellationToken = cancellationToken }, async (at, token) =>
        {
            try
            {
                hashes[at] = batch[at].Sha256 ?? await FileFrames.HashAsync(batch[at], token).ConfigureAwait(false);
            }
            catch (Exception error) when (FileFrames.IsReadError(error))
            {
                errors[at] = error;
            }
        }).ConfigureAwait(false);

        // The reply goes by name, so it cannot speak for a name that comes twice.
        var request = new FindUnchangedRequest { Collection = collection };
        request.Files.AddRange(batch.Zip(hashes, (file, hash) => (file, hash))
            .GroupBy(item => item.file.Name)
            .Where(named => named.Count() == 1 && named.First().hash is not null)
            .Select(named => new FileFingerprint { Name = named.Key, Sha256 = named.First().hash, Settings = named.First().file.Settings }));
        var found = await pipeline.RunAsync(call => _documents.FindUnchangedAsync(request, call).ResponseAsync, _retry, cancellationToken).ConfigureAwait(false);
        var unchanged = found.Documents.ToDictionary(document => document.Name);

        var changed = new List<DocumentFile>();
        foreach (var (file, error) in batch.Zip(errors))
        {
            if (error is not null)
            {
                report(UploadStream.Unreadable(file, error));
            }
            else if (unchanged.TryGetValue(file.Name, out var document))
            {
                report(new() { Name = file.Name, Unchanged = document });
            }
            else
            {
                changed.Add(file);
            }
        }

        return changed;
    }
}
