using FabricRag.Testing.OpenAI;

namespace FabricRag.Web.Tests.Browser;

public sealed class ModelPageTests(Chromium chromium)
{
    [Fact]
    public async Task A_quoted_answer_leads_to_finding_a_model_connecting_it_and_giving_it_instructions()
    {
        await using var web = await TestWeb.StartAsync();
        await using var tab = await chromium.OpenAsync(web.At("/"));

        await tab.AskAsync("Do locks cost extra?");
        web.Query.Send(FakeQuery.Hit, Answers.TwoQuotes);
        await tab[".more a"].ClickAsync();
        await tab.SeeAsync(".card", "Answers are quoted");
        Assert.Equal(0, web.ChatModels.Looks);

        await tab.Button("Look for models").ClickAsync();
        await tab.Button($"Try {FakeChatModels.Useless}").ClickAsync();
        await tab.SeeAsync(".notice", "Choose a larger model.");
        await tab.Button("Connect small:latest").ClickAsync();
        await tab.SeeAsync(".card", "small:latest on Ollama writes the answers.");

        await tab[".field textarea"].FillAsync("Be brief.");
        await tab.Button("Save").ClickAsync();
        await tab.SeeAsync(".card", "Saved.");
        Assert.Equal("Be brief.", web.ChatModels.Instructions["samples"]);
        await tab.AssertAccessibleAsync();

        await tab.Button("Disconnect").ClickAsync();
        await tab.SeeAsync(".card", "Answers are quoted");
    }
}
