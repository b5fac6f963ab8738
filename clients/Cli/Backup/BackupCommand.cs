using System.CommandLine;
using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using FabricRag.Cli.Output;
using FabricRag.Cli.Sources;
using FabricRag.Contracts;
using Grpc.Core;

namespace FabricRag.Cli.Backup;

internal sealed class BackupCommand : CliCommand
{
    private const int AtOnce = 6;
    private const int Attempts = 3;

    private readonly Argument<string> _file;
    private readonly Option<bool> _force;

    public BackupCommand()
        : base("backup", "Save a collection's originals and settings in a zip file, which any stack can restore.")
    {
        _file = Takes(new Argument<string>("file") { Description = "The zip file to write." });
        _force = Takes(CommonOptions.Flag("--force", "Replace the file if it exists, once the new backup is complete."));
    }

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        var path = run.Get(_file)!;
        OutputFile.RequireWritable(path, run.Get(_force));
        var documents = await run.Client.Documents.ListAsync(run.Collection, run.Cancellation)
            .Where(document => document.Status != DocumentStatus.Deleting)
            .ToListAsync(run.Cancellation);
        var manifest = await CollectionExtras.ReadAsync(run);

        using var file = new WholeFile(path);
        var entries = new List<Manifest.Entry>();
        await using (var archive = new ZipArchive(file.Stream, ZipArchiveMode.Create, leaveOpen: true))
        {
            var bar = new ProgressBar("Saving", documents.Count);
            await bar.ShowWhileAsync(run, () => SaveAsync(run, documents, archive, entries, bar));
            (manifest with { Documents = entries }).WriteTo(archive);
        }

        // A backup with a hole in it must not take the place of a whole one.
        var missing = documents.Count - entries.Count;
        if (missing > 0 && File.Exists(path))
        {
            throw CliException.Failed($"{Words.Count(missing, "document")} could not be saved, so '{path}' is left as it was.");
        }

        file.Commit();
        run.Note($"Collection '{run.Collection}': {Words.Count(entries.Count, "document")} saved in {path} ({Words.Size(new FileInfo(path).Length)}){(missing == 0 ? "" : $", {missing:N0} failed")}.");
        return Outcome(missing > 0);
    }

    private static async Task SaveAsync(Invocation run, List<Document> documents, ZipArchive archive, List<Manifest.Entry> entries, ProgressBar bar)
    {
        using var downloads = new Downloads();
        var fetched = InOrder.RunAsync(documents.ToAsyncEnumerable(), AtOnce, (document, token) => FetchAsync(run, downloads, document, token), run.Cancellation);
        await foreach (var (document, original, error) in fetched)
        {
            if (original is not null)
            {
                entries.Add(Manifest.Entry.Of(document, $"originals/{entries.Count + 1:000000}"));
                await using var target = await archive.CreateEntry(entries[^1].File, CompressionLevel.Fastest).OpenAsync(run.Cancellation);
                await using (original)
                {
                    await original.CopyToAsync(target, run.Cancellation);
                }
            }

            bar.Advance();
            var status = error is null ? "saved" : "failed";
            var warning = document is { Searchable: true, Status: not DocumentStatus.Ready } ? "This is the version that answers. A later upload is pending or has failed." : null;
            if (run.Json)
            {
                run.Out.Json(new JsonObject { ["document"] = document.Name, ["status"] = status, ["size"] = document.Size, ["error"] = error, ["warnings"] = new[] { warning }.OfType<string>().ToJson() });
            }
            else
            {
                run.Out.Status(status, document.Name, error ?? warning ?? Words.Size(document.Size));
            }
        }
    }

    private static async Task<(Document Document, Stream? Original, string? Error)> FetchAsync(Invocation run, Downloads downloads, Document document, CancellationToken cancellationToken)
    {
        try
        {
            for (var attempt = 0; attempt < Attempts; attempt++)
            {
                var original = await downloads.OnDemand((target, token) => run.Client.Documents.DownloadAsync(run.Collection, document.Name, target, token))(cancellationToken);
                if (Convert.ToHexStringLower(await SHA256.HashDataAsync(original, cancellationToken)) == document.Sha256)
                {
                    original.Position = 0;
                    return (document, original, null);
                }

                // It may have been replaced since it was listed, and its settings with it.
                await original.DisposeAsync();
                document = await run.Client.Documents.GetAsync(run.Collection, document.Name, cancellationToken);
            }

            return (document, null, "The stored original does not match its hash.");
        }
        catch (RpcException error) when (error.IsAboutOneName() || error.StatusCode == StatusCode.DataLoss)
        {
            return (document, null, error.Status.Detail);
        }
    }
}
