using System.CommandLine;
using System.IO.Compression;
using System.Security.Cryptography;
using FabricRag.Cli.Ingest;
using FabricRag.Cli.Sources;

namespace FabricRag.Cli.Backup;

internal sealed class RestoreCommand : CliCommand
{
    private readonly Argument<string> _file;

    public RestoreCommand()
        : base("restore", "Ingest a backup into the collection that it came from, or into --collection. Other documents there stay.") =>
        _file = Takes(new Argument<string>("file") { Description = "A zip file that `backup` wrote." });

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        var path = InputFile.Existing(run.Get(_file)!);
        try
        {
            await using var archive = await ZipFile.OpenReadAsync(path, run.Cancellation);
            return await RestoreAsync(run, archive, Manifest.ReadFrom(archive));
        }
        catch (InvalidDataException error)
        {
            throw CliException.Failed($"'{path}' is not a backup that can be restored. {error.Message}");
        }
    }

    private static async Task<ExitCode> RestoreAsync(Invocation run, ZipArchive archive, Manifest manifest)
    {
        using var downloads = new Downloads();
        var listing = new Listing();
        foreach (var entry in manifest.Documents)
        {
            listing.Files.Add(new(entry.Name, downloads.OnDemand((target, token) => UnpackAsync(archive, entry, target, token))) { Settings = entry.ToSettings(), Sha256 = entry.Sha256 });
        }

        var collection = run.Get(CommonOptions.Collection) ?? manifest.Collection;
        var report = new IngestReport(run, collection);
        await report.IngestAsync(listing);
        await CollectionExtras.RestoreAsync(run, manifest, collection);
        return report.Finish();
    }

    // With their hashes known, the files are opened only to be sent, one at a time, which is all that an archive allows.
    private static async Task UnpackAsync(ZipArchive archive, Manifest.Entry entry, Stream target, CancellationToken cancellationToken)
    {
        await using var original = await (archive.GetEntry(entry.File) ?? throw new IOException("It is missing from the backup.")).OpenAsync(cancellationToken);
        await original.CopyToAsync(target, cancellationToken);
        target.Position = 0;
        if (Convert.ToHexStringLower(await SHA256.HashDataAsync(target, cancellationToken)) != entry.Sha256)
        {
            throw new IOException("Its copy in the backup is damaged.");
        }
    }
}
