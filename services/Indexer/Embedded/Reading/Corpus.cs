using FabricRag.Indexer.Embedded.Keywords;

namespace FabricRag.Indexer.Embedded.Reading;

/// <summary>The segments that one search looks at and weighs its words in: those of one collection, or of several.</summary>
internal sealed class Corpus(IReadOnlyList<Segment> segments)
{
    public IReadOnlyList<Segment> Segments => segments;

    public IReadOnlyList<LanguageField> Languages { get; } =
    [
        .. from segment in segments
           from language in segment.Languages
           group language by language.Name into parts
           select new LanguageField(parts.Key, parts.Sum(part => part.Chunks), parts.Sum(part => part.Words)),
    ];
}
