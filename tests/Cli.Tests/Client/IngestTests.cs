using FabricRag.Client;
using Grpc.Core;
using Microsoft.Extensions.Time.Testing;

namespace FabricRag.Cli.Tests.Client;

public sealed class IngestTests : StackTest
{
    [Fact]
    public async Task Many_small_files_share_a_few_calls_and_are_not_sent_twice()
    {
        Assert.Equal(1200, (await IngestAsync(Many(1200))).Count(result => result.Status == IngestStatus.Added));
        Assert.Equal((5, 5), (Stack.Count("FindUnchanged"), Stack.Count("Upload")));

        Assert.Equal(1200, (await IngestAsync(Many(1200))).Count(result => result.Status == IngestStatus.Unchanged));
        Assert.Equal(1200, Stack.Received.Count);
    }

    [Theory]
    [InlineData(0, 16, 0)]
    [InlineData(0, 17, 17)]
    [InlineData(0, 251, 251)]
    [InlineData(300, 303, 0)]
    public async Task Files_are_marked_as_bulk_when_many_have_to_be_sent(int known, int given, int marked)
    {
        await IngestAsync(Many(known));
        Stack.Bulk.Clear();

        await IngestAsync(Many(given));

        Assert.Equal(marked, Stack.Bulk.Count);
    }

    [Fact]
    public async Task Files_are_sent_without_waiting_for_replies()
    {
        var lastOpened = new TaskCompletionSource();
        var last = new DocumentFile("last.txt", token => lastOpened.TrySetResult() ? Text("", "x").OpenAsync(token) : default) { Sha256 = "0" };
        Stack.OnStep = (step, _, _) => step == "file" ? lastOpened.Task : Task.CompletedTask;

        Assert.Equal(11, (await IngestAsync([.. Many(10), last])).Count);
    }

    [Fact]
    [Trait("Pitfall", "A 5 MB file")]
    public async Task A_large_file_travels_in_frames_both_ways()
    {
        var content = new byte[5 << 20];
        new Random(1).NextBytes(content);
        await IngestAsync(DocumentFile.FromBytes("large.pdf", content));

        using var copy = new MemoryStream();
        await Client.Documents.DownloadAsync("default", "large.pdf", copy, Token);
        Assert.True(content.AsSpan().SequenceEqual(copy.ToArray()));
    }

    [Fact]
    public async Task Back_pressure_sends_only_the_unanswered_files_again()
    {
        Stack.FailAt("file", DomainErrors.ResourceExhausted("The queue is full.", TimeSpan.FromMilliseconds(10)), 4, 9);

        Assert.All(await IngestAsync(Many(20)), result => Assert.Equal(IngestStatus.Added, result.Status));
        Assert.Equal(Many(20).Select(file => file.Name), Stack.Received);
    }

    [Theory]
    [InlineData("file")]
    [InlineData("job")]
    public async Task A_broken_connection_loses_and_doubles_no_result(string at)
    {
        Stack.OnStep = (step, time, context) =>
        {
            if (step == at && time is 5 or 12)
            {
                context.GetHttpContext().Abort();
            }

            return Task.CompletedTask;
        };

        var results = await IngestAsync(Many(20));

        Assert.Equal(Many(20).Select(file => file.Name), results.Select(result => result.Document).Order());
        Assert.DoesNotContain(results, result => result.Status == IngestStatus.Failed);
    }

    [Fact]
    public async Task A_file_that_breaks_off_or_cannot_be_opened_fails_alone()
    {
        var broken = new DocumentFile("broken.txt", _ => new(new BreakingStream())) { Sha256 = "0" };

        var results = (await IngestAsync(Text("a.txt", "a"), broken, DocumentFile.FromPath(PathOf("missing.txt")), Text("z.txt", "z"))).OrderBy(result => result.Document).ToList();

        Assert.Equal([IngestStatus.Added, IngestStatus.Failed, IngestStatus.Failed, IngestStatus.Added], results.Select(result => result.Status));
        Assert.Contains("The disk went away.", results[1].Error);
        Assert.Equal(["a.txt", "z.txt"], Stack.Names());
    }

    [Fact]
    public async Task A_job_that_vanishes_fails_its_file_alone()
    {
        Stack.OnStep = (step, _, _) => Task.FromResult(step == "WatchJobs" && Stack.Jobs.Where(job => job.Value.Document == "0003.txt").Any(Stack.Jobs.TryRemove));

        var results = await IngestAsync(Many(10));

        Assert.Equal("0003.txt", Assert.Single(results, result => result.Status == IngestStatus.Failed).Document);
        Assert.Equal(10, results.Count);
    }

    [Fact]
    public async Task A_fault_in_the_callers_code_ends_the_ingest_with_that_fault()
    {
        var file = new DocumentFile("a.txt", _ => throw new NotSupportedException()) { Sha256 = "0" };

        await Assert.ThrowsAsync<NotSupportedException>(() => IngestAsync(file));
    }

    [Fact]
    public async Task A_refusal_ends_the_ingest_with_its_reason()
    {
        Stack.FailAt("Upload", DomainErrors.ModelMismatch("default", "old", "new"));

        var error = await Assert.ThrowsAsync<RpcException>(() => IngestAsync(Many(100)));

        Assert.Contains("fabricrag reindex", error.Status.Detail);
        Assert.Equal(1, Stack.Count("Upload"));
    }

    [Fact]
    public async Task An_old_upload_stream_is_ended_and_a_new_one_begun()
    {
        var time = new FakeTimeProvider();
        using var client = Stack.Connect(options => options.TimeProvider = time);
        var slow = Many(6).Select(file => new DocumentFile(file.Name, token =>
        {
            time.Advance(TimeSpan.FromMinutes(1));
            return file.OpenAsync(token);
        })
        { Sha256 = "0" });

        Assert.Equal(6, await client.Documents.UploadAsync("default", slow, Token).CountAsync(Token));
        Assert.Equal(3, Stack.Count("Upload"));
    }

    [Fact]
    public async Task An_old_watch_is_renewed()
    {
        var time = new FakeTimeProvider();
        using var client = Stack.Connect(options => options.TimeProvider = time);
        Stack.OnStep = (step, count, context) => (step, count) is ("job", 1) ? Task.Delay(Timeout.Infinite, context.CancellationToken) : Task.CompletedTask;
        var waiting = client.Jobs.WaitAsync(Stack.Submit(new() { State = JobState.Succeeded }).Id, Token);

        await EventuallyAsync(() => Stack.Count("job") == 1);
        time.Advance(TimeSpan.FromMinutes(2));

        Assert.Equal(JobState.Succeeded, (await waiting).State);
        Assert.Equal(2, Stack.Count("WatchJobs"));
    }

    [Fact]
    public async Task Cancelling_throws_as_other_dotnet_calls_do()
    {
        using var stop = new CancellationTokenSource();
        Stack.OnStep = (step, _, context) => step == "job" ? Task.WhenAll(stop.CancelAsync(), Task.Delay(Timeout.Infinite, context.CancellationToken)) : Task.CompletedTask;

        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () => await Client.Documents.IngestAsync("default", Many(3), cancellationToken: stop.Token).ToListAsync(Token));
    }

    private static IEnumerable<DocumentFile> Many(int count) => Enumerable.Range(0, count).Select(number => Text($"{number:0000}.txt", $"Note {number}"));

    private sealed class BreakingStream() : MemoryStream(new byte[1 << 20])
    {
        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            Position > 0 ? throw new IOException("The disk went away.") : base.ReadAsync(buffer, cancellationToken);
    }
}
