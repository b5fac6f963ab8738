using System.Text;
using static FabricRag.Formats.Tests.Fixtures.OfficeFiles;

namespace FabricRag.Formats.Tests;

/// <summary>Content that is folded, embedded, drawn or in a margin is read in its place.</summary>
public sealed class DroppedContentTests
{
    [Theory]
    [InlineData("<button aria-controls='x y'>Q</button><hr><div id=y hidden>Answer</div>")]
    [InlineData("<a href='#y' data-toggle=collapse>Q</a><hr><div id=y style='display:none'>Answer</div>")]
    [InlineData("<p><button>Q</button></p><div style='max-height:0;overflow:hidden'>Answer</div>")]
    [InlineData("<style>.tab-pane{display:none}</style>Q<div class=tab-pane>Answer</div>")]
    [InlineData("<dl><dt>Q<dd hidden>Answer</dl>")]
    [InlineData("Q<iframe srcdoc='&lt;p&gt;Answer'></iframe>")]
    [InlineData("Q<svg><title>Icon</title><text>Answer</text></svg>")]
    [InlineData("<p>Q<p><select><option>Answer<option>Other</select>")]
    [InlineData("<script>draw()</script><body><noscript><p>Q<p>Answer</noscript>")]
    public void A_page_gives_what_a_click_or_a_frame_shows(string html)
    {
        var read = Read("a.html", html);

        Assert.Equal(["Q", "Answer"], read.Lines());
        Assert.Empty(read.Summary.Warnings);
    }

    [Fact]
    public void Confluence_macros_give_their_content_and_not_their_settings() => Assert.Equal(
        ["Check", "`if a < b && c > d:\n  stop()`", "Careful.", "See Berths"],
        Read("page.xml", """
            <ac:structured-macro ac:name="code"><ac:parameter ac:name="language">py</ac:parameter><ac:parameter ac:name="title">Check</ac:parameter>
            <ac:plain-text-body><![CDATA[if a < b && c > d:
              stop()]]></ac:plain-text-body></ac:structured-macro>
            <ac:structured-macro ac:name="note"><ac:parameter ac:name="icon"/><ac:rich-text-body><p>Careful.</p></ac:rich-text-body></ac:structured-macro>
            <p>See <ac:link><ri:page ri:content-title="Berths"/></ac:link></p>
            """).Lines());

    [Theory]
    [InlineData("part.html", "<p>Merged.")]
    [InlineData("part.rtf", @"{\rtf1 Merged.}")]
    [InlineData("part.mht", "MIME-Version: 1.0\nContent-Type: text/html\n\n<p>Merged.")]
    public void A_file_that_word_merges_is_read_in_its_place(string name, string content) => Assert.Equal(
        ["Before.", "Merged.", "After."],
        Read("a.docx", Docx($"{Paragraph("Before.")}<altChunk r:id='{name}'/>{Paragraph("After.")}", Binary("aFChunk", name, Encoding.UTF8.GetBytes(content)))).Lines());

    [Fact]
    public void Embedded_files_follow_the_text_and_one_that_cannot_be_read_is_named()
    {
        static string Object(string name) => $"<p><r><object><OLEObject r:id='{name}'/></object></r></p>";
        byte[] dragged = [0, 0, 0, 0, 2, 0, .. "note.txt\0C:\\note.txt\0"u8, 0, 0, 3, 0, 1, 0, 0, 0, 0, 3, 0, 0, 0, .. "Hi."u8];

        var read = Read("a.docx", Docx(
            Object("fees.xlsx") + Object("one.bin") + Object("two.bin") + Paragraph("The end."),
            Binary("package", "fees.xlsx", Xlsx(Sheet("Fees", Row(1, "Boat", "Fee") + Row(2, "Yacht", "45")))),
            Binary("oleObject", "one.bin", CompoundFiles.With("\u0001Ole10Native", dragged)),
            Binary("oleObject", "two.bin", CompoundFiles.With("VisioDocument", []))));

        Assert.Equal(["The end.", "# Embedded file: fees.xlsx", "## Fees", "Boat‖Fee", "Yacht|45", "# Embedded file: note.txt", "Hi."], read.Lines());
        Assert.StartsWith("An embedded object", Assert.Single(read.Summary.Warnings));
    }

    [Fact]
    public void Word_gives_the_choice_of_a_drop_down_list() => Assert.Equal(
        ["Size: large"],
        Read("a.docx", Docx($"<p>{Run("Size: ")}<r><fldChar><ffData><ddList><result val='1'/><listEntry val='small'/><listEntry val='large'/></ddList></ffData></fldChar></r></p>")).Lines());

    [Fact]
    public void A_footer_that_names_the_document_is_read_once()
    {
        var footer = Shape("ftr", Paragraph("HR-7"));
        var sheet = new Part("worksheet", "S", "worksheet", $"<sheetData>{Row(1, "Boat")}</sheetData><headerFooter><oddFooter>&amp;L&amp;\"Arial\"&amp;8HR-7&amp;RPage &amp;P of &amp;N</oddFooter></headerFooter>");

        Assert.Single(Read("a.pptx", Pptx(Slide("one", footer), Slide("two", footer))).Lines(), "HR-7");
        Assert.Equal(["# S", "Boat", "HR-7"], Read("a.xlsx", Xlsx(sheet)).Lines());
    }

    [Fact]
    public void A_picture_in_word_is_read_in_its_place_as_it_is_cropped()
    {
        static string Picture(string link, string crop = "") => $"<p><r><drawing><pic><blipFill><blip {link}/>{crop}</blipFill></pic></drawing></r></p>";
        var cell = $"<tbl><tr><tc>{Paragraph("Sign")}</tc><tc>{Picture("r:embed='a.png'")}</tc></tr></tbl>";

        var read = Read("a.docx", Docx(
            Picture("r:embed='a.png'", "<srcRect l='25000'/>") + cell + Picture("r:link='elsewhere'"),
            Binary("image", "a.png", PictureNamer.Png("No wake"))));

        Assert.Equal(["<No wake from 25%>", "Sign|<No wake>"], read.Lines());
        Assert.Contains("only linked", Assert.Single(read.Summary.Warnings));
    }

    [Fact]
    public void A_picture_on_a_sheet_is_read() => Assert.Equal(
        ["# S", "<No wake>"],
        Read("a.xlsx", Xlsx(Sheet("S", "", new Part("drawing", "d", "wsDr", "<pic><blip r:embed='a.png'/></pic>", Binary("image", "a.png", PictureNamer.Png("No wake")))))).Lines());

    [Theory]
    [InlineData("a.html", "<p>Before<img src='data:image/png;base64,{0}'><img hidden src='data:image/png;base64,{0}'><p>After")]
    [InlineData("a.md", "Before ![](data:image/png;base64,{0})\n\nAfter")]
    public void A_picture_that_a_page_holds_is_read(string name, string text) =>
        Assert.Equal(["Before", "<No wake>", "After"], Read(name, text.Replace("{0}", PictureNamer.Base64("No wake"))).Lines());

    [Theory]
    [InlineData("a.html", "<p>Fares<img src='fares.png'><img src='map.png' width=400 height=20>", 1)]
    [InlineData("a.html", "<p>Fares<img src='rule.png' alt=''><img src='pixel.gif' width=1 height=1><img>", 0)]
    [InlineData("a.html", "<p>Fares<img hidden src='fares.png' alt=''>", 0)]
    [InlineData("a.md", "Fares ![](fares.png)", 1)]
    [InlineData("a.md", "Fares <img src='fares.png'>", 1)]
    [InlineData("a.md", "[Fares](fares.png)", 0)]
    public void A_picture_that_a_page_only_links_to_is_named_unless_it_is_an_ornament(
        string name, string text, int warnings) => Assert.Equal(
        warnings, Read(name, text).Summary.Warnings.Count(warning => warning.Contains("only linked")));

    [Fact]
    public void A_picture_in_a_message_is_read_once_in_its_place()
    {
        static string Picture(string id, string disposition) =>
            $"Content-Type: image/png\nContent-ID: <{id}>\nContent-Disposition: {disposition}\nContent-Transfer-Encoding: base64\n\n{PictureNamer.Base64(id)}";

        var message = Messages.Multipart("mixed", "Content-Type: text/html\n\n<p>Before<img src='cid:map'><p>After", Picture("map", "attachment"), Picture("loose", "inline"));

        Assert.Equal(["Before", "<map>", "After", "<loose>"], Read("a.eml", message).Lines()[1..]);
    }
}
