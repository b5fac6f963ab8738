using System.Collections.Concurrent;
using System.Diagnostics;

namespace FabricRag.Stack.Benchmarks;

/// <summary>
/// A long day's use at a steady pace: searches, questions, uploads and deletions side by side. The collection keeps its
/// size, so whatever keeps growing is a leak.
/// </summary>
internal sealed class SoakBenchmark(RunningAppHost stack, DataSet set)
{
    private const string Collection = "soak";
    private const int Notes = 40;
    private const int Reports = 12;

    private readonly ConcurrentDictionary<string, int> _calls = [];
    private readonly PipelineCalls _pipeline = stack.Pipeline(Collection);
    private int _errors;

    public static async Task RunAsync(string folder, int minutes = 60)
    {
        using var set = new DataSet(folder);
        await using var stack = new RunningAppHost(Repository.PathOf(""));
        await stack.Ready;
        await new SoakBenchmark(stack, set).RunAsync(TimeSpan.FromMinutes(minutes));
    }

    private async Task RunAsync(TimeSpan duration)
    {
        foreach (var file in set.Files)
        {
            await UploadAsync(Path.GetFileName(file), await File.ReadAllBytesAsync(file));
        }

        using var end = new CancellationTokenSource(duration);
        var work = Task.WhenAll(
            RepeatAsync("searches", TimeSpan.FromSeconds(0.5), SearchAsync, end.Token),
            RepeatAsync("questions", TimeSpan.FromSeconds(5), AskAsync, end.Token),
            RepeatAsync("notes", TimeSpan.FromSeconds(4), ReplaceNoteAsync, end.Token),
            RepeatAsync("files", TimeSpan.FromSeconds(30), AddAndDeleteFileAsync, end.Token));

        Console.WriteLine("| Minute | Memory, MB | Of that, the services | Handles | Data folder, MB | Errors |");
        var clock = Stopwatch.StartNew();
        using var reports = new PeriodicTimer(duration / Reports);
        for (var report = 0; report < Reports && await reports.WaitForNextTickAsync(); report++)
        {
            Report(clock.Elapsed);
        }

        await work;
        Console.WriteLine(string.Join(", ", _calls.Select(kind => $"{kind.Value} {kind.Key}")));
        Assert.Equal(0, _errors);
    }

    private void Report(TimeSpan elapsed)
    {
        var processes = stack.Processes();
        var services = processes.Where(process => process.Command.Contains("/services/")).Sum(process => process.Megabytes);
        var stored = new DirectoryInfo(stack.DataDirectory).EnumerateFiles("*", SearchOption.AllDirectories)
            .Sum(file => file.Exists ? file.Length : 0);
        Console.WriteLine(
            $"| {elapsed.TotalMinutes:F0} | {processes.Sum(process => process.Megabytes):F0} | {services:F0} "
            + $"| {processes.Sum(process => process.Handles)} | {stored / 1e6:F1} | {_errors} |");
    }

    private async Task RepeatAsync(string kind, TimeSpan period, Func<int, Task> call, CancellationToken end)
    {
        using var timer = new PeriodicTimer(period);
        for (var turn = 0; !end.IsCancellationRequested; turn++)
        {
            try
            {
                await call(turn);
                _calls[kind] = _calls.GetValueOrDefault(kind) + 1;
            }
            catch (Exception error)
            {
                Interlocked.Increment(ref _errors);
                await Console.Error.WriteLineAsync($"One of the {kind} failed: {error.Message}");
            }

            await timer.WaitForNextTickAsync(CancellationToken.None);
        }
    }

    private string Question(int turn) => set.Questions[turn % set.Questions.Length];

    private async Task SearchAsync(int turn) =>
        Assert.NotEmpty((await stack.Query.SearchAsync(new() { Collection = Collection, Query = Question(turn) })).Hits);

    private async Task AskAsync(int turn)
    {
        using var call = stack.Query.Ask(new() { Collection = Collection, Question = Question(turn) });
        Assert.NotNull((await call.ResponseStream.ReadAllAsync().LastAsync()).Answer);
    }

    /// <summary>Each note has a new name, and takes the place of an old one.</summary>
    private async Task ReplaceNoteAsync(int turn)
    {
        var text = $"# Note {turn}\n\n{string.Join("\n\n", Enumerable.Range(turn, 10).Select(Question))}";
        await UploadAsync($"notes/{turn}.md", System.Text.Encoding.UTF8.GetBytes(text));
        if (turn >= Notes)
        {
            await DeleteAsync($"notes/{turn - Notes}.md");
        }
    }

    private async Task AddAndDeleteFileAsync(int turn)
    {
        var smaller = set.Files.OrderBy(file => new FileInfo(file).Length).Take((set.Files.Length + 1) / 2).ToList();
        var file = smaller[turn % smaller.Count];
        var name = $"copies/{turn}/{Path.GetFileName(file)}";
        await UploadAsync(name, await File.ReadAllBytesAsync(file));
        await DeleteAsync(name);
    }

    private async Task UploadAsync(string name, byte[] content)
    {
        var accepted = await _pipeline.UploadAsync([(name, content)]);
        Assert.Equal(JobState.Succeeded, (await _pipeline.WaitAsync(accepted[0].Job)).State);
    }

    private async Task DeleteAsync(string name)
    {
        var job = await _pipeline.DeleteAsync(name);
        Assert.Equal(JobState.Succeeded, (await _pipeline.WaitAsync(job)).State);
    }
}
