using FabricRag.Contracts;
using FabricRag.Query.Search;
using FabricRag.Text;

namespace FabricRag.Query.Ask.Quoted;

/// <summary>A hit, cut into passages and matched with a question's terms.</summary>
internal sealed class SourceHit
{
    private const int MostSources = 10;

    private readonly List<Term> _words;

    private SourceHit(Hit hit, int rank, string language, QuestionTerms terms, List<SourceHit> allSources)
    {
        AllSources = allSources;
        (Hit, Rank, Language, Terms, Layout) = (hit, rank, language, terms, new(hit.Chunk));
        _words = Analyzers.Terms(Text, language);
        ContextMatch = Match(string.Join('\n', hit.Chunk.Headings.Prepend(hit.Chunk.Context)));
        Passages = Passage.Of(hit.Chunk, language);
        Matches = Passages.ConvertAll(passage => terms.Contact is null ? Match(passage.Place) : Match(Reading(passage)));
        ChunkMatch = terms.Best([ContextMatch, terms.Match(_words), .. Matches]);
    }

    public Hit Hit { get; }

    /// <summary>The hit's position among the sources, from 0.</summary>
    public int Rank { get; }

    /// <summary>All the question's sources, this one too.</summary>
    public IReadOnlyList<SourceHit> AllSources { get; }

    public string Language { get; }

    public QuestionTerms Terms { get; }

    public Layout Layout { get; }

    public List<Passage> Passages { get; }

    /// <summary>What each passage matches by its spelling.</summary>
    public List<double[]> Matches { get; }

    /// <summary>What the document's name, its title and the headings match.</summary>
    public double[] ContextMatch { get; }

    /// <summary>What those and the whole text match.</summary>
    public double[] ChunkMatch { get; }

    public string Text => Hit.Chunk.Text;

    /// <summary>The nearest heading, or "".</summary>
    public string Heading => Hit.Chunk.Headings.LastOrDefault("");

    /// <summary>The document's name as words.</summary>
    public string Name => Path.ChangeExtension(Hit.Document, null).Replace('_', ' ').Replace('/', ' ');

    public static List<SourceHit> AllIn(Question question, SearchResult found)
    {
        Dictionary<string, QuestionTerms> byLanguage = [];
        List<SourceHit> sources = [];
        foreach (var (rank, hit) in found.Hits.Take(MostSources).Index())
        {
            var language = Passage.LanguageOf(hit.Chunk);
            if (!byLanguage.TryGetValue(language, out var terms))
            {
                byLanguage[language] = terms = new(question, language, found);
            }

            sources.Add(new(hit, rank, language, terms, sources));
        }

        return sources;
    }

    /// <summary>A passage's text as it is compared with the question.</summary>
    public string Reading(Passage passage)
    {
        var text = passage.Place.In(Text);
        return Terms.Contact?.NameIn(text) ?? text;
    }

    public double[] Match(params IEnumerable<Stretch> places) => Terms.Match(places.SelectMany(WordsIn));

    public double[] Match(string text) => Terms.Match(Analyzers.Terms(text, Language));

    public IEnumerable<Term> WordsIn(Stretch place) => _words.Where(word => place.Holds(Stretch.Of(word)));

    /// <summary>Length as a reader feels it: a Chinese character says as much as a few letters.</summary>
    public int Size(Stretch place) => place.In(Text).Sum(character => Languages.IsUnspaced(character) ? 2 : 1);

    /// <summary>What a passage cannot be read without: its table's header, or its list's lead-in and the item that it is nested in.</summary>
    public List<Stretch> LeadOf(Passage passage)
    {
        var lead = Layout.HeaderOf(passage.Part);
        if (Layout.LeadInOf(passage.Part) is { } leadIn)
        {
            lead.Add(LastSentenceOf(leadIn));
        }

        if (Layout.ParentOf(passage.Part) is { } parent)
        {
            lead.Add(Stretch.Of(parent));
        }

        return lead;
    }

    public Stretch LastSentenceOf(ChunkPart part) =>
        Passages.FindLast(passage => passage.Part.Start == part.Start)?.Place ?? Stretch.Of(part);
}
