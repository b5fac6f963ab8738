using Google.Protobuf.WellKnownTypes;

namespace FabricRag.Pipeline.Conversations;

/// <summary>Shows as much of a saved turn as its reader may see now.</summary>
internal static class TurnViews
{
    public static IEnumerable<TurnLink> LinksOf(this TurnRecord turn, LinkRole role) =>
        turn.Links.Where(link => link.Role == role).OrderBy(link => link.Position);

    /// <summary>Null when it is withheld.</summary>
    public static Answer? AnswerFor(this TurnRecord turn, ReadableDocuments documents) =>
        turn.LinksOf(LinkRole.Basis).All(link => documents.Find(link) is not null) ? turn.Answer : null;

    public static SavedTurn ToMessage(this TurnRecord turn, ReadableDocuments documents)
    {
        var hits = turn.LinksOf(LinkRole.Hit).Where(link => documents.Find(link) is not null).ToList();
        var answer = turn.AnswerFor(documents)?.Clone();
        var isOutdated = false;
        foreach (var citation in answer?.Citations ?? [])
        {
            citation.Source = hits.FindIndex(link => link.Position == citation.Source);
            var cited = hits.ElementAtOrDefault(citation.Source);
            isOutdated |= cited is not null && documents.Find(cited)!.Shown.Sha256 != cited.Sha256;
        }

        var ask = turn.Ask.Clone();
        var chosen = turn.LinksOf(LinkRole.Chosen)
            .Select(link => documents.Find(link)?.Name)
            .OfType<string>()
            .Distinct()
            .ToList();
        ask.Filter?.Documents.Add(chosen);

        return new()
        {
            Id = turn.Id,
            Ask = ask,
            Sources = new() { Hits = { hits.Select(link => Hit.Parser.ParseFrom(link.Data)) } },
            Answer = answer,
            Withheld = answer is null,
            Outdated = isOutdated,
            FilterReduced = chosen.Count < turn.ChosenDocuments,
            Feedback = FeedbackOf(turn, documents),
            CreateTime = Timestamp.FromDateTime(turn.CreatedAt),
        };
    }

    private static Contracts.Feedback? FeedbackOf(TurnRecord turn, ReadableDocuments documents)
    {
        if (turn.Rating == Rating.Unspecified)
        {
            return null;
        }

        var passage = turn.LinksOf(LinkRole.Passage).FirstOrDefault(link => documents.Find(link) is not null);
        return new()
        {
            Rating = turn.Rating,
            Comment = turn.Comment,
            Passage = passage is null ? null : RightPassage.Parser.ParseFrom(passage.Data),
        };
    }
}
