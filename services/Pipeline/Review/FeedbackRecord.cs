using System.Security.Cryptography;
using System.Text;
using FabricRag.Pipeline.Catalog;
using FabricRag.Pipeline.Conversations;
using Google.Protobuf.WellKnownTypes;

namespace FabricRag.Pipeline.Review;

/// <summary>A question that went wrong for one user, as a collection's writers see it.</summary>
internal sealed class FeedbackRecord
{
    public string Id { get; init; } = Inputs.NewId();

    public required string CollectionName { get; init; }

    /// <summary>The same for the same question from the same user, so that asking again makes no second entry.</summary>
    public required string Fingerprint { get; init; }

    public required string Question { get; init; }

    public bool FollowUp { get; set; }

    public bool Refused { get; set; }

    public bool Unhelpful { get; set; }

    public string Answer { get; set; } = "";

    public string Comment { get; set; } = "";

    public RightPassage? Passage { get; set; }

    public string? PassageDocumentId { get; set; }

    public DateTime UpdatedAt { get; set; }

    /// <summary>Every document that it has touched. A writer must be able to read them all.</summary>
    public List<FeedbackLink> Links { get; } = [];

    public static string FingerprintOf(string owner, string question) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{owner}\n{question.Trim()}")));

    public void Link(DocumentRecord document, string earlierAudience = "")
    {
        var link = Links.Find(known => known.DocumentId == document.Id);
        if (link is null)
        {
            link = new() { FeedbackId = Id, DocumentId = document.Id, DocumentCreatedAt = document.CreatedAt };
            Links.Add(link);
        }

        link.Audience = Audiences.Join(link.Audience, earlierAudience, document.Audience);
    }

    public void SetPassage(FoundPassage? found)
    {
        (Passage, PassageDocumentId) = (found?.Passage, found?.Document.Id);
        if (found is not null)
        {
            Link(found.Document);
        }
    }

    /// <summary>Call it only when all linked documents are among <paramref name="documents"/>.</summary>
    public FeedbackEntry ToMessage(ReadableDocuments documents)
    {
        var names = Links.Select(link => documents.Find(link)!)
            .OrderBy(document => document.Name, StringComparer.Ordinal)
            .Select(document => new DocumentName { Collection = document.CollectionName, Name = document.Name });
        return new()
        {
            Id = Id,
            Question = Question,
            FollowUp = FollowUp,
            Refused = Refused,
            Unhelpful = Unhelpful,
            Answer = Answer,
            Comment = Comment,
            Passage = Passage,
            Documents = { names },
            Time = Timestamp.FromDateTime(UpdatedAt),
        };
    }
}

/// <summary>A document that a feedback entry touches.</summary>
internal sealed class FeedbackLink : IDocumentLink
{
    public required string FeedbackId { get; init; }

    public required string DocumentId { get; init; }

    public required DateTime DocumentCreatedAt { get; init; }

    public string Audience { get; set; } = "";
}
