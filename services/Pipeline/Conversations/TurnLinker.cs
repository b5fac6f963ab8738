using FabricRag.Pipeline.Catalog;
using FabricRag.ServiceDefaults.Access;

namespace FabricRag.Pipeline.Conversations;

/// <summary>Finds the documents behind an answer, and makes the turn that is saved for it.</summary>
internal sealed class TurnLinker(AnsweredQuestion asked, ReadableDocuments named, ReadableDocuments inherited)
{
    private const string ListMark = "- ";

    public static async Task<TurnLinker> LoadAsync(
        CatalogContext db, AnsweredQuestion asked, Caller caller, CancellationToken cancellationToken)
    {
        var names = asked.Hits.Select(hit => hit.Document)
            .Concat(asked.ChosenNames)
            .Concat(ListedLines(asked.Answer).SelectMany(NamesIn));
        return new(
            asked,
            await ReadableDocuments.NamedAsync(db, asked.Ask.Collections, names, caller, cancellationToken),
            await ReadableDocuments.LinkedAsync(db, asked.HistoryBasis, caller, cancellationToken));
    }

    public TurnRecord ToTurn(string conversationId, int position)
    {
        var id = Inputs.NewId();
        List<TurnLink> links = [];
        foreach (var (index, hit) in asked.Hits.Index())
        {
            if (Find(hit.Collection, hit.Document) is { } document)
            {
                links.Add(TurnLink.To(document, id, LinkRole.Hit, index, hit));
            }
        }

        var chosen = asked.ChosenNames.Distinct().SelectMany(FindEverywhere);
        links.AddRange(chosen.Select((document, index) => TurnLink.To(document, id, LinkRole.Chosen, index)));

        var basis = FindBasis(id);
        var isWhole = !basis.Contains(null);
        if (isWhole)
        {
            links.AddRange(basis.OfType<TurnLink>().GroupBy(link => link.DocumentId).Select((same, index) => same.First() with
            {
                TurnId = id,
                Position = index,
                Audience = Audiences.Join(same.Select(link => link.Audience)),
            }));
        }

        var (ask, answer) = (asked.Ask.Clone(), asked.Answer.Clone());
        ask.History.Clear();
        ask.Filter?.Documents.Clear();

        // A step may name a document that gave no source.
        answer.Steps.Clear();
        return new()
        {
            Id = id,
            ConversationId = conversationId,
            Position = position,
            Ask = ask,
            ChosenDocuments = asked.ChosenNames.Distinct().Count(),
            Answer = isWhole ? answer : null,
            CreatedAt = asked.AskedAt,
            Links = links,
        };
    }

    /// <summary>The items of the list of documents in a reply about the collection.</summary>
    private static IEnumerable<string> ListedLines(Answer answer) => answer.Kind != AnswerKind.About
        ? []
        : answer.Text.Split('\n')
            .Where(line => line.StartsWith(ListMark, StringComparison.Ordinal))
            .Select(line => line[ListMark.Length..]);

    /// <summary>An item is a name, which may be followed by its collection in brackets.</summary>
    private static string[] NamesIn(string line)
    {
        var bracket = line.LastIndexOf(" (", StringComparison.Ordinal);
        return bracket > 0 ? [line, line[..bracket]] : [line];
    }

    /// <summary>What the answer may hold words of. Null stands for a document that is out of reach already.</summary>
    private List<TurnLink?> FindBasis(string turnId)
    {
        TurnLink? Link(DocumentRecord? document) =>
            document is null ? null : TurnLink.To(document, turnId, LinkRole.Basis, 0);

        var answer = asked.Answer;
        if (!answer.Answered)
        {
            return [];
        }

        if (answer.Kind == AnswerKind.About)
        {
            var listed = ListedLines(answer).SelectMany(line => NamesIn(line).SelectMany(FindEverywhere).DefaultIfEmpty());
            return [.. listed.Select(Link)];
        }

        if (answer.Kind == AnswerKind.Quoted && answer.Citations.Count > 0)
        {
            return [.. answer.Citations.Select(citation => Link(Find(citation.Collection, citation.Document)))];
        }

        // A model may repeat anything that it was shown, whether it cites it or not.
        var earlier = asked.HistoryBasis.Select(link => inherited.Find(link) is null ? null : link);
        return [.. asked.Hits.Select(hit => Link(Find(hit.Collection, hit.Document))), .. earlier];
    }

    private IEnumerable<DocumentRecord> FindEverywhere(string name) =>
        asked.Ask.Collections.Select(collection => Find(collection, name)).OfType<DocumentRecord>();

    private DocumentRecord? Find(string collection, string name)
    {
        var isImplied = collection.Length == 0 && asked.Ask.Collections.Count == 1;
        var document = named.Find(isImplied ? asked.Ask.Collections[0] : collection, name);
        return document?.CreatedAt <= asked.AskedAt ? document : null;
    }
}
