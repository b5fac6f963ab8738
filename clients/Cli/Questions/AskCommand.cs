using System.CommandLine;
using System.Text;
using System.Text.Json.Nodes;
using FabricRag.Cli.Conversations;
using FabricRag.Cli.Output;
using FabricRag.Contracts;

namespace FabricRag.Cli.Questions;

internal sealed class AskCommand : QuestionCommand<Answer>
{
    private readonly Option<bool> _quoteOnly;
    private readonly SavingOptions _saving;
    private bool _hasMentionedModels;

    public AskCommand()
        : base("ask", "Answer a question with citations, or say \"I don't know\".", "How many passages the answer may draw on.")
    {
        _quoteOnly = Takes(CommonOptions.Flag("--quote-only", "Answer in the documents' own words, even where there is a chat model."));
        _saving = new(this);
    }

    public static JsonObject JsonOf(string text, Answer? reply) => new()
    {
        ["question"] = text,
        ["answered"] = reply?.Answered ?? false,
        ["answer"] = reply?.Text ?? "",
        ["citations"] = (reply?.Citations ?? []).ToJson(citation => new JsonObject
        {
            ["document"] = citation.Document,
            ["page"] = citation.PageOrNull(),
            ["quote"] = citation.Quote,
            ["heading"] = Place.Heading(citation.Headings),
            ["location"] = citation.Location.ToJson(),
            ["key"] = citation.KeyOrNull(),
            ["source_url"] = citation.SourceUrl.OrNull(),
            ["collection"] = citation.Collection,
        }),
        ["kind"] = Words.Of(reply?.Kind ?? default),
        ["finish_reason"] = Words.Of(reply?.FinishReason ?? default),
        ["usage"] = reply?.Usage.ToJson(),
        ["confidence"] = reply?.ConfidenceOrNull(),
        ["doubtful"] = reply?.Doubtful ?? false,
        ["statements"] = (reply?.Statements ?? []).ToJson(statement => new JsonObject
        {
            ["text"] = reply!.TextOf(statement),
            ["verified"] = statement.Verified,
            ["citations"] = statement.Citations.ToJson(index => index + 1),
        }),
        ["steps"] = (reply?.Steps ?? []).ToJson(step => new JsonObject { ["kind"] = Words.Of(step.Kind), ["text"] = step.Text }),
        ["warnings"] = (reply?.Warnings ?? []).ToJson(),
    };

    public override Task<ExitCode> RunAsync(Invocation run) => _saving.AreGiven(run) && ReadsFile(run)
        ? throw CliException.WrongCall("A question is saved or shared by itself, and not with --from.")
        : base.RunAsync(run);

    protected override Task<Answer> SendAsync(Invocation run, string text, SearchRequest scope, CancellationToken cancellationToken) =>
        run.Client.AskAsync(Request(run, text, scope), cancellationToken);

    protected override async Task RunOneAsync(Invocation run, string text, SearchRequest scope)
    {
        // Only a person gains from seeing an answer grow. A file gets the final text alone.
        var isWatched = !run.Json && run.Out.Terminal is not null;
        var request = new AskRequest(Request(run, text, scope)) { StreamSteps = isWatched };
        if (_saving.AreGiven(run))
        {
            await ConverseAsync(run, await _saving.ToRequestAsync(run, request), isWatched);
        }
        else if (isWatched)
        {
            await ShowGrowingAsync(run, run.Client.AskStreamingAsync(request, run.Cancellation));
        }
        else
        {
            await base.RunOneAsync(run, text, scope);
        }
    }

    protected override JsonObject ToJson(Invocation run, string text, Answer? reply) => JsonOf(text, reply);

    protected override void ShowText(Invocation run, Answer reply)
    {
        foreach (var step in reply.Steps)
        {
            run.Note(step.Text);
        }

        new AnswerText(run, reply).Show();
        MentionModels(run, reply);
    }

    private static void Finish(Invocation run, Answer answer, string shown)
    {
        var text = new AnswerText(run, answer);
        if (shown.Length > 0)
        {
            run.Out.Text("\n");
            if (shown.Trim() == answer.Text.Trim())
            {
                text.ShowAfterStream();
                return;
            }

            run.Note("After checking the citations, the answer is:");
        }

        text.Show();
    }

    private AskRequest Request(Invocation run, string text, SearchRequest scope) => new()
    {
        Collection = scope.Collection,
        Collections = { scope.Collections },
        Question = text,
        Top = scope.Top,
        Mode = scope.Mode,
        Ranking = scope.Ranking,
        Filter = scope.Filter,
        QuoteOnly = run.Get(_quoteOnly),
    };

    private async Task ConverseAsync(Invocation run, ConverseRequest request, bool isWatched)
    {
        var last = new ConverseResponse();
        var events = run.Client.Conversations.ConverseAsync(request, run.Cancellation).Select(reply => (last = reply).Event);
        if (isWatched)
        {
            await ShowGrowingAsync(run, events);
        }
        else if (run.Json)
        {
            var json = JsonOf(request.Ask.Question, (await events.LastAsync(run.Cancellation)).Answer);
            json["conversation"] = last.Conversation?.Id;
            json["turn"] = last.TurnId.OrNull();
            run.Out.Json(json);
        }
        else
        {
            ShowText(run, (await events.LastAsync(run.Cancellation)).Answer);
        }

        SavingOptions.Conclude(run, request, last);
    }

    private async Task ShowGrowingAsync(Invocation run, IAsyncEnumerable<AskResponse> events)
    {
        var shown = new StringBuilder();
        var generating = false;
        await foreach (var reply in events)
        {
            generating |= reply.Sources is { Generating: true };
            if (reply.Step is { } step)
            {
                run.Note(step.Text);
            }
            else if (reply.HasText && generating)
            {
                shown.Append(reply.Text);
                run.Out.Text(reply.Text);
            }
            else if (reply.Answer is { } answer)
            {
                Finish(run, answer, shown.ToString());
                MentionModels(run, answer);
            }
        }
    }

    private void MentionModels(Invocation run, Answer answer)
    {
        if (answer.Kind == AnswerKind.Quoted && !_hasMentionedModels && !run.Get(_quoteOnly))
        {
            _hasMentionedModels = true;
            run.Note("With a chat model, answers can join facts, compare and summarize. To find one: fabricrag model list");
        }
    }
}
