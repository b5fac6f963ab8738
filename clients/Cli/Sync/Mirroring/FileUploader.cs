using System.Collections.Concurrent;
using FabricRag.Cli.Jobs;
using FabricRag.Cli.Output;
using FabricRag.Client;
using Grpc.Core;

namespace FabricRag.Cli.Sync.Mirroring;

/// <summary>Fetches files to disk, ingests them, and notes in each what the stack made of it.</summary>
internal sealed class FileUploader(SyncRound round)
{
    private const int Workers = 4;
    private const long MaxBytesOnDisk = 512 << 20;

    private readonly Invocation _run = round.Run;

    public async Task UploadAsync(IEnumerable<RemoteFile> files, Action<RemoteFile, IngestResult> report)
    {
        List<RemoteFile> batch = [];
        var bytes = 0L;
        foreach (var file in files)
        {
            if (batch.Count > 0 && bytes + file.Size > MaxBytesOnDisk)
            {
                await UploadBatchAsync(batch, report);
                batch = [];
                bytes = 0;
            }

            batch.Add(file);
            bytes += file.Size;
        }

        if (batch.Count > 0)
        {
            await UploadBatchAsync(batch, report);
        }
    }

    private async Task UploadBatchAsync(List<RemoteFile> batch, Action<RemoteFile, IngestResult> report)
    {
        using var scratch = new ScratchFolder();
        ConcurrentDictionary<string, DocumentFile> fetched = [];
        ConcurrentDictionary<string, string> errors = [];
        var fetching = new ProgressBar("Fetching", batch.Count);
        var workers = new ParallelOptions { MaxDegreeOfParallelism = Workers, CancellationToken = _run.Cancellation };
        await fetching.ShowWhileAsync(_run, () => Parallel.ForEachAsync(batch, workers, async (file, token) =>
        {
            try
            {
                fetched[file.Name] = await FetchAsync(file, scratch, token);
            }
            catch (IOException error)
            {
                errors[file.Name] = error.Message;
            }

            fetching.Advance();
        }));

        var files = batch.ToDictionary(file => file.Name);
        foreach (var (name, error) in errors)
        {
            report(files[name], new(name, IngestStatus.Failed) { Error = $"The file cannot be fetched. {error}" });
        }

        var ingesting = new ProgressBar("Ingesting", fetched.Count);
        await ingesting.ShowWhileAsync(_run, async () =>
        {
            var progress = new JobProgress(ingesting);
            var results = _run.Client.Documents.IngestAsync(
                _run.Collection, fetched.Values, progress, _run.Cancellation);
            await foreach (var result in results)
            {
                var file = files[result.Document];
                if (result.Status is IngestStatus.Failed or IngestStatus.Skipped)
                {
                    file.Reject(result, round.Now);
                }
                else
                {
                    file.History = new(new(file.Name, file.Version, fetched[file.Name].Sha256!));
                }

                ingesting.Advance();
                report(file, result);
            }
        });
    }

    private async Task<DocumentFile> FetchAsync(
        RemoteFile file, ScratchFolder scratch, CancellationToken cancellationToken)
    {
        await using var target = scratch.Create();
        if (!file.IsStored || !await CopyFromStackAsync(file.History.Copy!, target, cancellationToken))
        {
            target.SetLength(0);
            await file.FetchAsync(target, cancellationToken);
        }

        return new(file.Name, DocumentFile.FromPath(target.Name).OpenAsync)
        {
            Settings = file.Settings,
            Sha256 = await Digest.Sha256Async(target, cancellationToken),
        };
    }

    /// <summary>The stack still has the original of a file that was only renamed or moved.</summary>
    private async Task<bool> CopyFromStackAsync(StoredCopy copy, Stream target, CancellationToken cancellationToken)
    {
        try
        {
            await _run.Client.Documents.DownloadAsync(_run.Collection, copy.Name, target, cancellationToken);
            return await Digest.Sha256Async(target, cancellationToken) == copy.Sha256;
        }
        catch (RpcException error) when (error.IsAboutOneName())
        {
            return false;
        }
    }
}
