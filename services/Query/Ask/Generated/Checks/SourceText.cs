using System.Text.RegularExpressions;
using FabricRag.Contracts;

namespace FabricRag.Query.Ask.Generated.Checks;

/// <summary>The sources of one reply, cut into passages.</summary>
internal sealed partial class SourceText
{
    private readonly HashSet<string> _terms = [];
    private readonly HashSet<string> _values = [];

    // Longest first, so that "b.pdf" is not found inside "a/b.pdf".
    private readonly List<string> _documentNames;

    public SourceText(SourceSet set)
    {
        Set = set;
        Passages = [.. set.Sent.SelectMany(PassagesOf)];
        Language = Passages.CountBy(passage => passage.Language)
            .OrderByDescending(pair => pair.Value)
            .FirstOrDefault()
            .Key ?? "";
        foreach (var wording in Passages.SelectMany(passage => new[] { passage.Own, passage.Around }))
        {
            _terms.UnionWith(wording.Terms);
            _values.UnionWith(wording.Values);
        }

        // A name with no extension may be an ordinary word.
        _documentNames =
        [
            .. set.Sent.SelectMany(source => new[] { source.Hit.Document, Path.GetFileName(source.Hit.Document) })
                .Where(Path.HasExtension)
                .Distinct()
                .OrderByDescending(name => name.Length),
        ];
    }

    public SourceSet Set { get; }

    public List<SourcePassage> Passages { get; }

    /// <summary>The language of most of the passages.</summary>
    public string Language { get; }

    public bool Has(string term) => _terms.Contains(term);

    public bool Has(Figure figure) => figure.IsAmong(_values);

    public bool Contains(string text) =>
        Set.Sent.Any(source => source.Hit.Chunk.Text.Contains(text, StringComparison.Ordinal));

    public string DocumentOf(int source) => Set.Hits[source].Document;

    /// <summary>The position of the hit that the model knows by this number, if there is one.</summary>
    public IEnumerable<int> Numbered(int number) =>
        number >= 1 && number <= Set.Sent.Count ? [Set.Sent[number - 1].Index] : [];

    public IEnumerable<int> FromDocument(string name) => Set.Sent
        .Where(source => $"/{source.Hit.Document}".EndsWith($"/{name.Trim()}", StringComparison.OrdinalIgnoreCase))
        .Select(source => source.Index);

    /// <summary>All that was sent of the documents that these passages are in.</summary>
    public string TextOfDocuments(IEnumerable<SourcePassage> passages)
    {
        var documents = passages.Select(passage => DocumentId.Of(Set.Hits[passage.Source])).ToHashSet();
        var hits = Set.Sent.Select(source => source.Hit).Where(hit => documents.Contains(DocumentId.Of(hit)));
        return string.Join('\n', hits.Select(hit => $"{Surroundings(hit)}\n{hit.Chunk.Text}"));
    }

    public string WithoutDocumentNames(string text) =>
        _documentNames.Aggregate(text, (rest, name) => rest.Replace(name, " ", StringComparison.OrdinalIgnoreCase));

    public bool StartsWithDocumentName(string line)
    {
        bool Starts(string text) => _documentNames.Exists(
            name => text.StartsWith(name, StringComparison.OrdinalIgnoreCase));
        return Starts(line.TrimStart(' ', '-', '*', '•', '`', '"', ':')) || Starts(ListNumber().Replace(line, ""));
    }

    public bool IsOnlyDocumentName(string text) =>
        StartsWithDocumentName(text) && !PageWord().Replace(WithoutDocumentNames(text), "").Any(char.IsLetter);

    private static IEnumerable<SourcePassage> PassagesOf(SentSource source)
    {
        var chunk = source.Hit.Chunk;
        var language = Passage.LanguageOf(chunk);
        var surroundings = Surroundings(source.Hit);
        var headers = chunk.Parts.Where(part => part.TableHeader).Select(part => Stretch.Of(part).In(chunk.Text));
        var aroundText = Wording.Of(surroundings, language);
        var aroundRow = Wording.Of(string.Join('\n', headers.Prepend(surroundings)), language);
        foreach (var (place, part) in Passage.Of(chunk, language).Select(passage => (passage.Place, passage.Part)))
        {
            var text = place.In(chunk.Text);
            if (!string.IsNullOrWhiteSpace(text))
            {
                var own = Wording.Of(ListNumber().Replace(text, ""), language);
                yield return new(
                    source.Index, place, text, language, own, part.Kind == BlockKind.Table ? aroundRow : aroundText);
            }
        }
    }

    private static string Surroundings(Hit hit)
    {
        var name = Path.ChangeExtension(hit.Document, null).Replace('_', ' ');
        var fields = hit.Chunk.Fields.Select(field => $"{field.Key}: {field.Value}");
        return string.Join('\n', [name, hit.Chunk.Context, .. hit.Chunk.Headings, .. fields]);
    }

    [GeneratedRegex(@"\A\s*[0-9]{1,3}[.)]\s+")]
    private static partial Regex ListNumber();

    [GeneratedRegex(@"\b(pages?|pp?|slide)\b", RegexOptions.IgnoreCase)]
    private static partial Regex PageWord();
}
