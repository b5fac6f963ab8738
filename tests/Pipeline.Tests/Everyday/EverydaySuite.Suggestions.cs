namespace FabricRag.Pipeline.Tests;

public abstract partial class EverydaySuite
{
    [Fact]
    public async Task Shared_suggestions_get_nothing_from_a_restricted_document_that_comes_while_they_are_made()
    {
        await AddPriceAsync("Soup");
        TaskCompletionSource asking = new(), answering = new();
        office.Query.OnAnswer = () =>
        {
            asking.TrySetResult();
            return answering.Task;
        };
        var first = SuggestAsync("bob", count: 2);
        await asking.Task.WaitAsync(TimeSpan.FromMinutes(1), Token);

        // So far Ann sees what Bob sees, so she waits for his search and then widens it.
        var waiting = SuggestAsync("ann", count: 3);
        await AddPriceAsync("Merger", "user:ann");
        answering.SetResult();
        await Task.WhenAll(first, waiting);

        Assert.Equal(["Soup"], await SuggestAsync("bob", count: 3));
        Assert.Contains("Merger", await SuggestAsync("ann", count: 3));
    }

    private async Task AddPriceAsync(string name, params string[] readers)
    {
        await Boss.IngestAsync(name, $"{name} costs $5.", new() { Readers = { readers } });
        var chunk = office.Pipeline.Stages.Index[(_collection, name)].Chunks[0].Chunk;
        chunk.Parts.Add(new ChunkPart { Kind = BlockKind.Paragraph, Length = chunk.Text.Length });
    }

    private async Task<List<string>> SuggestAsync(string user, int count)
    {
        var request = new SuggestQuestionsRequest { Collection = _collection, Count = count };
        var reply = await As(user).Collections.SuggestQuestionsAsync(request, cancellationToken: Token);
        return [.. reply.Questions.Select(suggested => suggested.Document).Distinct()];
    }
}
