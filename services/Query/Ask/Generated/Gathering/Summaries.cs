using System.Text.RegularExpressions;
using FabricRag.Contracts;
using FabricRag.Query.Search;
using FabricRag.Tokens;

namespace FabricRag.Query.Ask.Generated.Gathering;

/// <summary>Gathers the sources for a summary: a whole document, or checked notes on each part of a long one.</summary>
internal sealed partial class Summaries(Searcher searcher, DocumentReader reader, AnswerWriter writer)
{
    private const int PartsAtOnce = 4;

    // About what a note takes in a prompt, with its source's name, page and headings.
    private const int NoteTokens = 70;
    private const int LeadTokens = 40;
    private const int MostNotes = 8;

    /// <summary>A hit in the document that the question wants summarized. Null for any other question.</summary>
    public async Task<Hit?> FindDocumentAsync(Inquiry inquiry, CancellationToken cancellationToken)
    {
        if (SummarySubject.Of(inquiry.Request.Question) is not { } subject)
        {
            return null;
        }

        var request = inquiry.Request.ToSearch(SummarySubject.IsUnnamed(subject) ? inquiry.QueryInContext : subject);
        request.Top = SourceSet.MostHits;
        var hits = (await searcher.RetrieveAsync(request, inquiry.Caller, cancellationToken)).Hits;
        return SummarySubject.Choose(subject, hits, isFollowUp: inquiry.History.Count > 0);
    }

    /// <param name="inquiry">The question.</param>
    /// <param name="document">A hit in the document.</param>
    /// <param name="room">How many tokens of sources the last prompt can take.</param>
    /// <param name="cancellationToken">Stops every call.</param>
    public async Task<SourceSet> ReadAsync(Inquiry inquiry, Hit document, int room, CancellationToken cancellationToken)
    {
        var budget = inquiry.Calls.Budget;
        var partTokens = Math.Min(Math.Min(room, budget.Settings.SummaryTokens), budget.SourceTokens(Prompts.ForNotes(MostNotes, [])));
        var mostParts = Math.Min(budget.Settings.SummaryCalls - 1, budget.Settings.SummaryTokens / partTokens);

        await inquiry.StepAsync(StepKind.Read, $"Reading {document.Document}");
        var read = await reader.ReadAsync(
            inquiry.Request,
            inquiry.Caller,
            DocumentId.Of(document),
            chunks => DocumentParts.ReadAsync(chunks.Select(document.WithChunk), partTokens, mostParts),
            cancellationToken);
        if (read.ChunksTaken < read.Chunks)
        {
            inquiry.Warn(FormattableString.Invariant(
                $"The document is longer than a summary may read, so {read.ChunksTaken:N0} of its {read.Chunks:N0} chunks were taken, evenly from start to end."));
        }

        if (read.Parts.Count <= 1)
        {
            return SourceSet.Fit(read.Parts.SelectMany(part => part), room);
        }

        var notes = new List<Note>[read.Parts.Count];
        var most = Math.Clamp(room / NoteTokens / read.Parts.Count, 2, MostNotes);
        var options = new ParallelOptions { MaxDegreeOfParallelism = PartsAtOnce, CancellationToken = cancellationToken };
        await Parallel.ForEachAsync(read.Parts.Index(), options, async (part, token) =>
        {
            await inquiry.StepAsync(StepKind.Read, $"Reading part {part.Index + 1} of {notes.Length}{PagesOf(part.Item)}");
            notes[part.Index] = await TakeNotesAsync(inquiry, SourceSet.Fit(part.Item, partTokens), most, token);
        });
        return Join(notes, room);
    }

    private static string PagesOf(List<Hit> part) =>
        part[0].Chunk.HasPage ? $", pages {part[0].Chunk.Page} to {part[^1].Chunk.Page}" : "";

    /// <summary>Every part's first note, then every part's second, for as long as there is room.</summary>
    private static SourceSet Join(List<Note>[] notes, int room)
    {
        List<Note> taken = [];
        foreach (var round in notes.SelectMany(part => part.Index()).GroupBy(entry => entry.Index, entry => entry.Item))
        {
            var all = round.ToList();
            var count = Math.Min(all.Count, SourceSet.MostHits - taken.Count);
            while (DocumentParts.Evenly(all, count).Sum(note => note.Tokens) > room)
            {
                count--;
            }

            var fitting = DocumentParts.Evenly(all, count);
            taken.AddRange(fitting);
            room -= fitting.Sum(note => note.Tokens);
        }

        return SourceSet.Of(taken
            .GroupBy(note => note.Hit.Chunk.Ordinal)
            .OrderBy(chunk => chunk.Key)
            .Select(chunk => (chunk.First().Hit, string.Join(' ', chunk.Select(note => note.Text)))));
    }

    private async Task<List<Note>> TakeNotesAsync(Inquiry inquiry, SourceSet part, int most, CancellationToken cancellationToken)
    {
        var written = await writer.WriteAsync(inquiry.Calls, part, sent => Prompts.ForNotes(most, sent), "", show: null, cancellationToken);
        if (written.Reply is not { } reply)
        {
            // The part's own opening words stand in for it.
            return [.. part.Hits.Take(1).Select(hit => new Note(hit, Cl100K.Instance.Cut(hit.Chunk.Text, LeadTokens).Text))];
        }

        var notes =
            from statement in reply.Statements
            where statement.Verified
            let text = reply.Text.Substring(statement.Span.Start, statement.Span.Length)
            let source = reply.Citations[statement.Citations[0]].Source
            select new Note(part.Hits[source], Marks().Replace(text, ""));
        return [.. notes.Take(most)];
    }

    [GeneratedRegex(@"\s?(\[[0-9]+\])+")]
    private static partial Regex Marks();

    /// <summary>A statement that a chunk bears out. The summary is checked against that chunk, never against the note.</summary>
    private sealed record Note(Hit Hit, string Text)
    {
        public int Tokens { get; } = Prompts.TokensOf(Hit, Text);
    }
}
