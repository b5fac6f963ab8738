using FabricRag.Contracts;
using FabricRag.Contracts.Stages;
using FabricRag.Contracts.Stages.Filters;
using FabricRag.Indexer.Embedded.Filters;
using Lucene.Net.Util;

namespace FabricRag.Indexer.Embedded.Reading;

/// <summary>The chunks of a segment that pass a request's filter and that its viewer may see. Searches look at no others.</summary>
/// <param name="Segment">Where they lie.</param>
/// <param name="Allowed">A bit for each entry. It may be shared: never change it.</param>
internal sealed record Scope(Segment Segment, FixedBitSet Allowed)
{
    /// <summary>One for each segment that has such chunks.</summary>
    public static List<Scope> Of(Corpus corpus, SearchFilter? filter, Condition? condition, Viewer? viewer)
    {
        var demands = Demands(filter ?? new(), condition);
        string[] principals = [.. viewer?.Principals.Select(Schema.ReaderLabel) ?? []];

        List<Scope> scopes = [];
        foreach (var segment in corpus.Segments)
        {
            var allowed = viewer is { Unrestricted: true } ? segment.Chunks : Visible(segment, principals);
            for (var i = 0; i < demands.Count && allowed is not null; i++)
            {
                var passing = demands[i](segment);
                passing?.And(allowed);
                allowed = passing;
            }

            if (allowed?.NextSetBit(0) >= 0)
            {
                scopes.Add(new(segment, allowed));
            }
        }

        return scopes;
    }

    /// <summary>The allowed entries, in order.</summary>
    public IEnumerable<int> Entries()
    {
        for (var entry = 0; entry < Allowed.Length && (entry = Allowed.NextSetBit(entry)) >= 0; entry++)
        {
            yield return entry;
        }
    }

    /// <summary>Each gives a new set of the entries that meet it, or null for none. The dearest comes last.</summary>
    private static List<Func<Segment, FixedBitSet?>> Demands(SearchFilter filter, Condition? condition)
    {
        List<Func<Segment, FixedBitSet?>> demands = [];
        if (filter.Documents.Count + filter.Folders.Count > 0)
        {
            string[] keys = [.. filter.Documents.Select(Schema.KeyOf)];
            HashSet<string> folders = [.. filter.Folders];
            demands.Add(segment => Chosen(segment, keys, folders));
        }

        var fieldLabels = filter.Fields.Select(field => Schema.FieldLabel(field.Key, field.Value));
        foreach (var label in filter.Tags.Select(Schema.TagLabel).Concat(fieldLabels))
        {
            demands.Add(segment => WithAny(segment, [label]));
        }

        if (condition is not null)
        {
            demands.Add(segment => SegmentAttributes.Of(segment).Matching(segment, condition));
        }

        return demands;
    }

    private static FixedBitSet? Chosen(Segment segment, string[] documentKeys, HashSet<string> folders)
    {
        var named = WithAny(segment, documentKeys);
        if (folders.Count == 0)
        {
            return named;
        }

        var chosen = named ?? new(segment.Reader.MaxDoc);
        foreach (var run in SegmentAttributes.Of(segment).Documents.Where(run => Folders.Of(run.Name).Any(folders.Contains)))
        {
            chosen.Set(run.Start, run.End);
        }

        return chosen;
    }

    private static FixedBitSet Visible(Segment segment, string[] principals)
    {
        var granted = WithAny(segment, principals);
        granted?.Or(segment.Unrestricted);
        return granted ?? segment.Unrestricted;
    }

    private static FixedBitSet? WithAny(Segment segment, string[] labels)
    {
        FixedBitSet? entries = null;
        foreach (var entry in labels.SelectMany(segment.Labelled))
        {
            (entries ??= new(segment.Reader.MaxDoc)).Set(entry);
        }

        return entries;
    }
}
