using System.CommandLine;
using FabricRag.Cli.Output;

namespace FabricRag.Cli.Collections;

internal sealed class CollectionsSuggestCommand : CliCommand
{
    private readonly Option<int?> _count;

    public CollectionsSuggestCommand()
        : base("suggest", "List questions that a collection can answer, made from its own documents.") =>
        _count = Takes(CommonOptions.Number("--count", 1, 10, "The most questions to list. [default: 4]"));

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        var questions = await run.Client.Collections.SuggestQuestionsAsync(run.Collection, run.Get(_count) ?? 0, run.Cancellation);
        await run.ListAsync(
            questions.ToAsyncEnumerable(),
            suggested => new() { ["question"] = suggested.Question, ["document"] = suggested.Document },
            ["QUESTION", "DOCUMENT"],
            suggested => [suggested.Question, suggested.Document],
            $"No question could be made from the documents of collection '{run.Collection}'.");
        return ExitCode.Done;
    }
}
