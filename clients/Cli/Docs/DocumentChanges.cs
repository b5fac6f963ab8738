using System.Text.Json.Nodes;
using FabricRag.Cli.Jobs;
using FabricRag.Cli.Output;
using FabricRag.Contracts;
using Grpc.Core;

namespace FabricRag.Cli.Docs;

/// <summary>Starts a job on each of several documents, and waits for them all.</summary>
internal static class DocumentChanges
{
    private const int AtOnce = 8;

    /// <summary>Passes on each name, with null or with why its change failed.</summary>
    public static async Task RunAsync(Invocation run, string title, IEnumerable<string> names, Func<string, CancellationToken, Task<Job>> start, Action<string, string?> ended)
    {
        var ids = new List<string>();
        await foreach (var (name, job, error) in InOrder.RunAsync(names.Distinct().ToAsyncEnumerable(), AtOnce, TryAsync, run.Cancellation))
        {
            if (job is null)
            {
                ended(name, error);
            }
            else
            {
                ids.Add(job.Id);
            }
        }

        await WatchAsync(run, title, ids, ended);

        async Task<(string, Job?, string?)> TryAsync(string name, CancellationToken cancellationToken)
        {
            try
            {
                return (name, await start(name, cancellationToken), null);
            }
            catch (RpcException error) when (error.IsAboutOneName())
            {
                return (name, null, error.Status.Detail);
            }
        }
    }

    /// <summary>The same, with a line for each document that has the status <paramref name="done"/> or "failed".</summary>
    public static Task<ExitCode> ReportAsync(
        Invocation run, string title, string done, IEnumerable<string> names, Func<string, CancellationToken, Task<Job>> start) =>
        ShowAsync(run, done, ended => RunAsync(run, title, names, start, ended));

    /// <summary>The same, for the jobs that one call on many documents has queued.</summary>
    public static async Task<ExitCode> ReportAsync(Invocation run, string title, string done, IAsyncEnumerable<DocumentOutcome> queued)
    {
        var outcomes = await queued.ToListAsync(run.Cancellation);
        if (outcomes.Count == 0)
        {
            run.Note($"Collection '{run.Collection}' has no such documents.");
            return ExitCode.Done;
        }

        return await ShowAsync(run, done, ended =>
        {
            outcomes.FindAll(outcome => outcome.Job is null).ForEach(outcome => ended(outcome.Name, outcome.Error));
            return WatchAsync(run, title, [.. outcomes.Select(outcome => outcome.Job?.Id).OfType<string>()], ended);
        });
    }

    public static void RequireEither(string[] names, DocumentFilter? filter)
    {
        if ((names.Length > 0) == (filter is not null))
        {
            throw CliException.WrongCall("Either name the documents, or choose them with an option such as --folder.");
        }

        // An unset shell variable turns "$FOLDER/" into this.
        if (filter is not null && new DocumentFilter(filter) { Folder = filter.Folder.Trim('/') }.CalculateSize() == 0)
        {
            throw CliException.WrongCall("That would choose every document. Name a folder, such as hr/policies.");
        }
    }

    private static Task WatchAsync(Invocation run, string title, List<string> ids, Action<string, string?> ended) =>
        JobProgress.WatchAsync(run, title, ids, job => ended(job.Document, job.State == JobState.Succeeded ? null : job.Error));

    private static async Task<ExitCode> ShowAsync(Invocation run, string done, Func<Action<string, string?>, Task> work)
    {
        var outcome = ExitCode.Done;
        await work((name, error) =>
        {
            var status = error is null ? done : "failed";
            outcome = error is null ? outcome : ExitCode.ItemFailed;
            run.Report(new JsonObject { ["document"] = name, ["status"] = status, ["error"] = error }, status, name, error);
        });
        return outcome;
    }
}
