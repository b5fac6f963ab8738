using System.Text;
using FabricRag.Cli.Output;
using FabricRag.Contracts;

namespace FabricRag.Cli.Questions;

/// <summary>Shows an answer to a person: its text, its evidence, and what to beware of.</summary>
internal sealed class AnswerText(Invocation run, Answer answer)
{
    private const string UnverifiedMark = " [unverified]";

    public void Show()
    {
        if (answer is { Kind: AnswerKind.Quoted, Answered: true })
        {
            ShowQuotes();
        }
        else
        {
            run.Out.Passage(WithUnverifiedMarks());
            ShowCitations();
        }

        ShowCaveats();
    }

    /// <summary>For a reader who has seen the text as it was written, before it could be marked.</summary>
    public void ShowAfterStream()
    {
        if (answer.Unverified() is [_, ..] unverified)
        {
            run.Out.Line();
            foreach (var statement in unverified)
            {
                run.Out.Passage($"Unverified: {answer.TextOf(statement)}", tone: Tone.Warning);
            }
        }

        ShowCitations();
        ShowCaveats();
    }

    private string WithUnverifiedMarks()
    {
        var text = new StringBuilder(answer.Text);
        foreach (var statement in Enumerable.Reverse(answer.Unverified()))
        {
            text.Insert(statement.Span.Within(answer.Text).End.Value, UnverifiedMark);
        }

        return text.ToString();
    }

    private void ShowQuotes()
    {
        var label = answer.Doubtful ? new Phrase("Doubtful quote from ", Tone.Warning) : new("Quoted from ", Tone.Quiet);
        foreach (var (number, quotation) in answer.Quotations().Index())
        {
            if (number > 0)
            {
                run.Out.Line();
            }

            run.Out.Passage(quotation.Text);
            run.Out.Line();
            foreach (var citation in quotation.Citations.Select(index => answer.Citations[index]))
            {
                ShowSource(label, citation);
                if (citation.KeyOrNull() is { } key)
                {
                    run.Out.Passage($"Key sentence: {key}", indent: 4, Tone.Strong);
                }
            }
        }
    }

    private void ShowCitations()
    {
        if (answer.Citations.Count > 0)
        {
            run.Out.Line();
        }

        foreach (var (index, citation) in answer.Citations.Index())
        {
            ShowSource(new($"[{index + 1}] ", Tone.Quiet), citation);
            run.Out.Passage($"\"{citation.Quote}\"", indent: 4, Tone.Quiet);
        }
    }

    private void ShowSource(Phrase label, Citation citation)
    {
        var name = Place.Name(citation.Document, citation.Collection, run.Collections.Count > 1);
        run.Out.Line(
            label,
            new(Place.Describe(name, citation.PageOrNull(), citation.Location), Tone.Name),
            new(citation.Headings.Count == 0 ? "" : $"  {Place.Heading(citation.Headings)}", Tone.Quiet));
        if (SourceLink.AtPage(citation.SourceUrl, citation.PageOrNull()) is { } link)
        {
            run.Out.Line(new Phrase($"    {link}", Tone.Quiet));
        }
    }

    private void ShowCaveats()
    {
        if (answer.FinishReason == FinishReason.CutOff)
        {
            run.Warn("The model's reply was cut off.");
        }

        if (answer.FinishReason == FinishReason.ContentFilter)
        {
            run.Warn("The model server's content filter blocked the question or the reply.");
        }

        foreach (var warning in answer.Warnings)
        {
            run.Warn(warning);
        }

        if (answer.Usage is { } usage)
        {
            var read = Words.Count(usage.InputTokens, "token");
            run.Note($"Written by the chat model, which read {read} and wrote {usage.OutputTokens:N0}.");
        }
    }
}
