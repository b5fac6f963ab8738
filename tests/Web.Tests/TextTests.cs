using System.Text.RegularExpressions;
using CsCheck;
using FabricRag.Web.Ui.Ask;
using FabricRag.Web.Ui.Content;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;

namespace FabricRag.Web.Tests;

public sealed partial class TextTests
{
    [Theory]
    [InlineData("**Free** for `all` [1][2]", """<p><strong>Free</strong> for <code>all</code> <button class="reference" aria-label="Citation 1: a.pdf">1</button>[2]</p>""")]
    [InlineData("3. Scan\n4. Ride", """<ol start="3"><li><p>Scan</p></li><li><p>Ride</p></li></ol>""")]
    [InlineData("![a](/leak.png) <b>b</b>", "<p>![a](/leak.png) &lt;b&gt;b&lt;/b&gt;</p>")]
    [InlineData("[2]: see", "<p>[2]: see </p>")]
    public async Task A_models_Markdown_is_shown(string markdown, string html) => Assert.Equal(html, await RenderAsync(markdown));

    [Fact]
    public async Task No_Markdown_makes_an_element_that_loads_or_runs_anything()
    {
        var pieces = Gen.OneOf("<img src=x onerror=y>", "<script>", "![a](b)", "[a](javascript:b)", "<http://a>", "[1]", "[a]: b", "\n", "\n\n", "```", "> ", "- ", "|a|\n|-|\n", "*", "# ", "&lt;", "\"");
        foreach (var markdown in pieces.Array[0, 20].Select(string.Concat).Cases(100))
        {
            Assert.DoesNotMatch(UnknownElement(), await RenderAsync(markdown));
        }
    }

    [Fact]
    public async Task Markdown_that_is_nested_too_deeply_is_shown_as_it_is() =>
        Assert.EndsWith("deep", await RenderAsync($"{new string('>', 5000)} deep"), StringComparison.Ordinal);

    [Theory]
    [InlineData("Plan | Price\nRide | 2\nDay | 9", "Plan | Price\nDay | 9", "Plan | Price,Day | 9")]
    [InlineData("One. Two.", "Two.", "Two.")]
    [InlineData("One.", "Absent.", "One.")]
    public void A_quote_is_marked_in_its_chunk(string text, string quote, string marked) =>
        Assert.Equal(marked, string.Join(',', Marks.OfQuote(text, quote).Select(mark => text[mark])));

    [Theory]
    [InlineData("The Helmets of 2025, not 20250.", "the helmet 2025", "Helmets,2025,20250")]
    [InlineData("A day pass is for the daytime.", "a day pass for", "day,pass")]
    [InlineData("车站已满", "车站", "车,站")]
    public void The_words_of_a_query_are_marked(string text, string query, string marked) =>
        Assert.Equal(marked, string.Join(',', Marks.OfWords(text, query).Select(mark => text[mark])));

    [Fact]
    public void Marking_never_changes_the_text() => Gen.String[Gen.Char["ab \n車"], 0, 30].Array[2].ForAll(
        pair => Assert.All(
            [Marks.OfQuote(pair[0], pair[1]), Marks.OfWords(pair[0], pair[1])],
            marks => Assert.Equal(pair[0], string.Concat(Marks.Cut(pair[0], 0..pair[0].Length, marks).Select(piece => piece.Text)))));

    private static async Task<string> RenderAsync(string markdown)
    {
        await using var services = new ServiceCollection().BuildServiceProvider();
        await using var renderer = new HtmlRenderer(services, NullLoggerFactory.Instance);
        Dictionary<string, object?> parameters = new() { ["Text"] = markdown, ["Citations"] = new[] { Passage.Of("samples", "a.pdf", new Chunk()) } };
        return await renderer.Dispatcher.InvokeAsync(async () => (await renderer.RenderComponentAsync<ModelText>(ParameterView.FromDictionary(parameters))).ToHtmlString());
    }

    [GeneratedRegex(@"<(?!/?(p|strong|em|code|pre|ul|ol|li|div|table|tr|th|td|button)\b)")]
    private static partial Regex UnknownElement();
}
