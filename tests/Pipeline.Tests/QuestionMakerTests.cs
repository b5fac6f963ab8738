using FabricRag.Pipeline.Suggestions;

namespace FabricRag.Pipeline.Tests;

public sealed class QuestionMakerTests
{
    [Theory]
    [InlineData("en", "To reset your password, open Settings.", "How do I reset my password?")]
    [InlineData("en", "If you are ill, call your manager.", "What should I do if I am ill?")]
    [InlineData("en", "If the fee is late, we close the account.", "What happens if the fee is late?")]
    [InlineData("en", "Visitor badges are kept at the desk for two weeks.", "How long are visitor badges kept?")]
    [InlineData("en", "A locker costs $5 a month.", "How much does a locker cost?")]
    [InlineData("en", "Acme was founded in March 1999.", "When was Acme founded?")]
    [InlineData("en", "Jo Park (born 1970) is a painter.", "Who is Jo Park?")]
    [InlineData("en", "Can I bring a dog? Only on a lead.", "Can I bring a dog?")]
    [InlineData("es", "Un número primo es un número con dos divisores.", "¿Qué es un número primo?")]
    [InlineData("zh", "光合作用是一种生化过程。", "光合作用是什么？")]
    [InlineData("en", "This plan is a good choice.", null)]
    [InlineData("en", "Choosing a doctor is an important step.", null)]
    [InlineData("en", "Euler's identity is an equation.", "What is Euler's identity?")]
    [InlineData("en", "If eligible for a refund, you get a mail.", null)]
    [InlineData("en", "RESULTS The cell is a unit.", null)]
    [InlineData("en", "If you use our app, tap Help.", null)]
    [InlineData("en", "If it breaks, call us.", null)]
    [InlineData("en", "Are you ready to start? Then read on.", null)]
    public void A_sentence_gives_a_question_that_stands_by_itself_or_none(string language, string text, string? question) =>
        Assert.Equal(question, QuestionMaker.CandidatesOf([ChunkOf(text, language)]).SingleOrDefault()?.Question);

    [Theory]
    [InlineData("2. Returning a Bike", "How do I return a bike?")]
    [InlineData("Changing your address", "How do I change my address?")]
    [InlineData("How to pay online", "How do I pay online?")]
    [InlineData("Meeting rooms", "Meeting rooms")]
    public void A_heading_gives_a_question_or_stands_as_a_topic(string heading, string question)
    {
        var chunk = ChunkOf("Ask at the desk, to change a bike.", "en");
        chunk.Headings.Add(heading);

        Assert.Equal(question, QuestionMaker.CandidatesOf([chunk]).Single().Question);
    }

    private static Chunk ChunkOf(string text, string language) =>
        new() { Text = text, Language = language, Parts = { new ChunkPart { Kind = BlockKind.Paragraph, Length = text.Length } } };
}
