using System.Text.Json.Nodes;
using FabricRag.Files.Json;

namespace FabricRag.Pipeline.Review;

/// <summary>Writes feedback as the questions.jsonl that <c>fabricrag eval</c> reads.</summary>
internal static class EvalSet
{
    // A right answer must hold the whole text, within the 400 characters that eval allows it.
    private const int LongestAnswer = 200;

    /// <summary>One line for each question, with the right passages of all who asked it.</summary>
    public static IEnumerable<string> LinesOf(IEnumerable<FeedbackEntry> entries, string collection)
    {
        foreach (var same in entries.GroupBy(entry => entry.Question, StringComparer.OrdinalIgnoreCase))
        {
            // A passage in another collection means that this one does not say.
            var passages = same.Select(entry => entry.Passage).Where(passage => passage?.Collection == collection).ToList();
            var line = new JsonObject { ["question"] = same.Key };
            if (passages.Count > 0)
            {
                var places = passages.DistinctBy(passage => (passage.Document, passage.Page));
                line["evidence"] = new JsonArray([.. places.Select(PlaceOf)]);
            }

            var answers = passages.Select(passage => passage.Quote.Trim())
                .Where(quote => quote.Length is > 0 and <= LongestAnswer)
                .Distinct()
                .ToList();
            if (answers.Count > 0 || passages.Count == 0)
            {
                line["answers"] = new JsonArray([.. answers.Select(answer => JsonValue.Create(answer))]);
            }

            yield return $"{line.ToJsonString(JsonValues.Readable)}\n";
        }
    }

    private static JsonObject PlaceOf(RightPassage passage)
    {
        var place = new JsonObject { ["document"] = passage.Document };
        if (passage.HasPage)
        {
            place["page"] = passage.Page;
        }

        return place;
    }
}
