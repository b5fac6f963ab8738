using FabricRag.Indexer.Embedded.Reading;
using Lucene.Net.Index;
using Lucene.Net.Util;

namespace FabricRag.Indexer.Embedded.Keywords;

/// <summary>A term of a query, and where each segment keeps it.</summary>
internal sealed class QueryTerm(LanguageField language, string text)
{
    public LanguageField Language => language;

    public string Text => text;

    public BytesRef Bytes { get; } = new(text);

    public Dictionary<Segment, TermState> States { get; } = [];

    public long Chunks { get; private set; }

    public float Weight { get; set; }

    /// <summary>Looks up terms of one language in every segment.</summary>
    public static void Locate(Corpus corpus, LanguageField language, IReadOnlyCollection<QueryTerm> terms)
    {
        foreach (var segment in corpus.Segments)
        {
            if (segment.Reader.GetTerms(language.Name)?.GetEnumerator() is { } dictionary)
            {
                foreach (var term in terms.Where(term => dictionary.SeekExact(term.Bytes)))
                {
                    term.States[segment] = dictionary.GetTermState();
                    term.Chunks += dictionary.DocFreq;
                }
            }
        }
    }
}
