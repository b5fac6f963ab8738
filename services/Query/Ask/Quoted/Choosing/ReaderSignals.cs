using System.Text.RegularExpressions;
using FabricRag.Contracts;
using FabricRag.Contracts.Stages;
using FabricRag.ServiceDefaults.Calls;
using FabricRag.Text;

namespace FabricRag.Query.Ask.Quoted.Choosing;

/// <summary>Has the reader read each source together with the question.</summary>
internal sealed partial class ReaderSignals(Stage<ReaderService.ReaderServiceClient> reader)
{
    private const int NearestHeadings = 2;

    /// <summary>False when the Embedder has no reader.</summary>
    public async Task<bool> TryAddAsync(Question question, List<Candidate> candidates, CancellationToken cancellationToken)
    {
        var bySource = candidates.GroupBy(candidate => candidate.Source).ToList();
        var request = new ReadRequest
        {
            Question = Dates.SpellOut(question.Standalone(), "en"),
            Passages = { bySource.Select(source => PassageOf(source.Key)) },
        };
        var reply = await reader.CallAsync(
            CallKind.Interactive, (client, options) => client.ReadAsync(request, options).ResponseAsync, cancellationToken);

        foreach (var (source, scores) in bySource.Zip(reply.Passages))
        {
            foreach (var candidate in source)
            {
                candidate.Evidence[Signal.Reader] = scores.LogOdds[candidate.Index];
            }
        }

        return reply.Passages.Count > 0;
    }

    private static ReaderPassage PassageOf(SourceHit source)
    {
        var labels = source.Hit.Chunk.Headings.TakeLast(NearestHeadings).Prepend(Path.GetFileName(source.Name));
        return new()
        {
            Context = string.Join(": ", labels.Distinct(StringComparer.OrdinalIgnoreCase)),
            Sentences = { source.Passages.Select(passage => Dates.SpellOut(SentenceOf(source, passage), "en")) },
        };
    }

    private static string SentenceOf(SourceHit source, Passage passage)
    {
        var text = source.Reading(passage);
        if (!passage.IsRow)
        {
            return passage.Part.Kind == BlockKind.ListItem ? ListMarker().Replace(text, "") : text;
        }

        // A header's line with fewer cells is a caption. The names of a column in the others are read together.
        var cells = text.Split(ChunkTexts.CellSeparator);
        var header = source.Layout.HeaderOf(passage.Part)
            .Select(line => line.In(source.Text).Split(ChunkTexts.CellSeparator))
            .Where(line => line.Length > 1 || cells.Length == 1)
            .ToList();
        var names = cells.Select((_, column) => string.Join(' ', header.Select(line => line.ElementAtOrDefault(column)).Distinct()).Trim());
        return RowText.Of([.. names], cells);
    }

    [GeneratedRegex(@"^\s*(-|\d{1,2}[.)])\s+")]
    private static partial Regex ListMarker();
}
