namespace FabricRag.Query.Search.Signals;

/// <summary>Five hits should be five places to look, so one that repeats a better hit's text, or its section on the same page, steps back.</summary>
internal static class RepeatSignal
{
    public static void Add(List<Contender> contenders, double penalty)
    {
        HashSet<(string, string, int, string?)> places = [];
        HashSet<string> texts = [];
        foreach (var contender in Contender.Order(contenders).Where(_ => penalty > 0))
        {
            var chunk = contender.Chunk;
            var place = (contender.Candidate.OtherCollection, contender.Document, chunk.Page, chunk.Headings.LastOrDefault());
            var samePlace = chunk.HasPage && !places.Add(place);
            var sameText = !texts.Add(chunk.Text);
            if (samePlace || sameText)
            {
                contender.Add("repeat", -penalty, () => $"a better hit has the same {(sameText ? "text" : "page and section")}");
            }
        }
    }
}
