using FabricRag.Pipeline.Blobs;
using FabricRag.Pipeline.Blobs.Folder;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace FabricRag.Pipeline.Tests;

public sealed class EmbeddedStorageTests : StorageSuite
{
    [Fact]
    public async Task A_second_Pipeline_on_the_same_folder_is_refused()
    {
        var error = await Assert.ThrowsAsync<InvalidOperationException>(Pipeline.StartReplicaAsync);

        Assert.Contains("Another Pipeline", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_message_of_a_job_that_was_running_at_a_crash_is_delivered_again()
    {
        var gate = HoldEmbedding("held");
        var upload = await Calls.UploadAsync("a.txt", "held");
        await gate.Reached;

        // A copy of the files as they are now is what a kill would leave.
        await using var survivor = new TestPipeline();
        var catalog = Path.Combine(Directory.CreateDirectory($"{survivor.DataDirectory}/catalog").FullName, "catalog.db");
        await Pipeline.Catalog.ReadAsync(db => db.Database.ExecuteSqlAsync($"VACUUM INTO {catalog}", Token));
        foreach (var original in Directory.GetFiles($"{Pipeline.DataDirectory}/originals", "*", SearchOption.AllDirectories))
        {
            var copy = new FileInfo(original.Replace(Pipeline.DataDirectory, survivor.DataDirectory));
            copy.Directory!.Create();
            File.Copy(original, copy.FullName);
        }

        gate.Open();
        await survivor.StartAsync();

        var job = await survivor.Calls.WaitAsync(upload.Job);
        Assert.Equal((JobState.Succeeded, 2), (job.State, job.Attempts));
    }

    [Fact]
    public async Task A_replaced_original_is_swept_and_the_live_one_stays()
    {
        await Calls.IngestAsync("a.txt", "one");
        await Calls.IngestAsync("a.txt", "two");

        await Pipeline.SweepAsync();

        Assert.Equal(["two"], Directory.GetFiles(Path.Combine(Pipeline.DataDirectory, "originals"), "*", SearchOption.AllDirectories).Select(File.ReadAllText));
        Assert.Empty(Directory.GetFiles(Path.Combine(Pipeline.DataDirectory, "spool")));
    }

    [Fact]
    public async Task A_full_disk_is_named_and_damages_nothing()
    {
        Needs.That(File.Exists("/dev/full"), "Needs /dev/full, to meet the system's own error.");
        var store = new FaultyStore(new FolderBlobStore(Path.Combine(Pipeline.DataDirectory, "originals")));
        Pipeline.Override = services => services.AddSingleton<IBlobStore>(store);
        await Pipeline.StartAsync();
        await Calls.IngestAsync("a.txt", "one");

        store.Full = true;
        var error = await FailsAsync(StatusCode.ResourceExhausted, () => Calls.UploadAsync("a.txt", "two"));
        store.Full = false;

        Assert.Contains("disk", error.Status.Detail, StringComparison.Ordinal);
        Assert.Equal("one", await Calls.DownloadAsync("a.txt"));
        Assert.Equal(JobState.Succeeded, (await Calls.IngestAsync("a.txt", "two")).State);
    }

    [Fact]
    public async Task An_original_that_cannot_be_read_is_named_as_the_cause_and_fails_alone()
    {
        var store = new FaultyStore(new FolderBlobStore(Path.Combine(Pipeline.DataDirectory, "originals")));
        Pipeline.Override = services => services.AddSingleton<IBlobStore>(store);
        await Pipeline.StartAsync();

        var jobs = await Calls.IngestAsync([("a.txt", "one"), ("b.txt", FaultyStore.Unreadable), ("c.txt", "three")]);
        var download = await FailsAsync(StatusCode.FailedPrecondition, () => Calls.DownloadAsync("b.txt"));

        Assert.Equal([JobState.Succeeded, JobState.Failed, JobState.Succeeded], jobs.Select(job => job.State));
        Assert.StartsWith("The stored original cannot be read", jobs[1].Error, StringComparison.Ordinal);
        Assert.Equal(jobs[1].Error, download.Status.Detail);
    }

    private sealed class UnreadableStream : MemoryStream
    {
        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            throw new IOException("Input/output error");
    }

    private sealed class FaultyStore(IBlobStore inner) : IBlobStore
    {
        /// <summary>A file with this text lies on a bad sector.</summary>
        public const string Unreadable = "on a bad sector";

        public bool Full { get; set; }

        public string Name => inner.Name;

        public async Task PutAsync(IReadOnlyList<(string Key, SpooledFile File)> files, CancellationToken cancellationToken)
        {
            if (Full)
            {
                await using var device = new FileStream("/dev/full", FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
                device.WriteByte(0);
            }

            await inner.PutAsync(files, cancellationToken);
        }

        public async Task<Stream> OpenAsync(string key, CancellationToken cancellationToken)
        {
            using var reader = new StreamReader(await inner.OpenAsync(key, cancellationToken));
            var isUnreadable = await reader.ReadToEndAsync(cancellationToken) == Unreadable;
            return isUnreadable ? new UnreadableStream() : await inner.OpenAsync(key, cancellationToken);
        }

        public Task DeleteAsync(string key, CancellationToken cancellationToken) => inner.DeleteAsync(key, cancellationToken);
    }
}
