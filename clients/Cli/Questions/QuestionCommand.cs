using System.CommandLine;
using System.Text.Json.Nodes;
using FabricRag.Cli.Output;
using FabricRag.Contracts;
using Grpc.Core;

namespace FabricRag.Cli.Questions;

/// <summary>What <c>search</c> and <c>ask</c> share: where the text comes from, and how the passages are found.</summary>
internal abstract class QuestionCommand<TReply> : CliCommand
    where TReply : class
{
    private const int AtOnce = 4;

    private readonly Argument<string[]> _text;
    private readonly Option<string> _from;
    private readonly Option<int?> _top;
    private readonly Option<SearchMode> _mode;
    private readonly Option<Ranking> _ranking;
    private readonly FilterOptions _filter;

    protected QuestionCommand(string name, string description, string topDescription)
        : base(name, description)
    {
        _text = Takes(new Argument<string[]>("text") { Description = "Plain words: no character is an operator." });
        _from = Takes(new Option<string>("--from") { Description = "Read one from each line of a file, or of standard input (-), and reply in order.", HelpName = "file" });
        _top = Takes(CommonOptions.Number("--top", 1, 1000, topDescription));
        _mode = Takes(CommonOptions.Choice(
            "--mode", "Weigh words, meaning or both. [default: hybrid]", ("hybrid", SearchMode.Hybrid), ("keyword", SearchMode.Keyword), ("vector", SearchMode.Vector)));
        _ranking = Takes(CommonOptions.Choice(
            "--ranking", "How to order a hybrid search: rrf is reciprocal rank fusion alone. [default: best]", ("best", Ranking.Unspecified), ("rrf", Ranking.ReciprocalRank)));
        _filter = new(this);
    }

    public override bool TakesSeveralCollections => true;

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        try
        {
            return await RunAllAsync(run);
        }
        catch (RpcException error) when (error.StatusCode is StatusCode.NotFound or StatusCode.PermissionDenied)
        {
            run.Fail(error.Status.Detail);
            if (await CollectionAdvice.FindAsync(run) is { } advice)
            {
                run.Note(advice);
            }

            return ExitCode.ItemFailed;
        }
    }

    protected bool ReadsFile(Invocation run) => run.Has(_from);

    protected virtual async Task RunOneAsync(Invocation run, string text, SearchRequest scope) =>
        Show(run, text, await SendAsync(run, text, scope, run.Cancellation), null);

    /// <param name="run">The run of the command.</param>
    /// <param name="text">The query or question.</param>
    /// <param name="scope">A request with all but the text.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    protected abstract Task<TReply> SendAsync(Invocation run, string text, SearchRequest scope, CancellationToken cancellationToken);

    protected abstract JsonObject ToJson(Invocation run, string text, TReply? reply);

    protected abstract void ShowText(Invocation run, TReply reply);

    private async Task<ExitCode> RunAllAsync(Invocation run)
    {
        var text = string.Join(' ', run.Get(_text) ?? []);
        if (string.IsNullOrWhiteSpace(text) == !run.Has(_from))
        {
            throw CliException.WrongCall(run.Has(_from) ? "Give either TEXT or --from FILE, not both." : $"Give the text, as in: fabricrag {Name} \"opening hours\"");
        }

        var scope = Scope(run);
        if (run.Get(_from) is not { } file)
        {
            await RunOneAsync(run, text, scope);
            return ExitCode.Done;
        }

        var anyFailed = false;
        var lines = InputFile.ReadLinesAsync(file, run).Select(line => line.Text);
        await foreach (var (line, reply, error) in InOrder.RunAsync(lines, AtOnce, (line, token) => TryAsync(run, line, scope, token), run.Cancellation))
        {
            anyFailed |= error is not null;
            if (!run.Json)
            {
                run.Out.Line(new Phrase(line, Tone.Strong));
            }

            Show(run, line, reply, error);
            if (!run.Json)
            {
                run.Out.Line();
            }
        }

        return Outcome(anyFailed);
    }

    private void Show(Invocation run, string text, TReply? reply, string? error)
    {
        if (error is not null)
        {
            run.Fail(error);
        }

        if (run.Json)
        {
            var item = ToJson(run, text, reply);
            if (error is not null)
            {
                item["error"] = error;
            }

            run.Out.Json(item);
        }
        else if (reply is not null)
        {
            ShowText(run, reply);
        }
    }

    private async Task<(string Text, TReply? Reply, string? Error)> TryAsync(Invocation run, string text, SearchRequest scope, CancellationToken cancellationToken)
    {
        try
        {
            return (text, await SendAsync(run, text, scope, cancellationToken), null);
        }
        catch (RpcException error) when (error.IsAboutOneItem("query", "question"))
        {
            return (text, null, error.Status.Detail);
        }
    }

    private SearchRequest Scope(Invocation run) => new()
    {
        Collection = run.Collection,
        Collections = { run.Collections.Skip(1) },
        Top = run.Get(_top) ?? 0,
        Mode = run.Get(_mode),
        Ranking = run.Get(_ranking),
        Filter = _filter.Read(run),
    };
}
