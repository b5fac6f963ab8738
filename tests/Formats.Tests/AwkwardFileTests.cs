using static FabricRag.Formats.Tests.Fixtures.OfficeFiles;

namespace FabricRag.Formats.Tests;

/// <summary>Formatting and structure that would change the meaning if it were merely dropped.</summary>
public sealed class AwkwardFileTests
{
    [Theory]
    [InlineData("windows-1252", 1252, "Café à 4 €")]
    [InlineData("gbk", 936, "渡轮时刻")]
    public void A_part_is_read_in_the_code_page_that_it_declares(string encoding, int codePage, string text) =>
        Assert.Equal([text], Read("a.odt", Odt(encoding, codePage, text)).Lines());

    [Fact]
    public void A_part_with_a_stray_byte_is_refused_with_its_line() =>
        Assert.Contains("content.xml is not valid XML at line 2", Refusal("a.odt", Odt("utf-8", 1252, "Café au lait")).Message);

    [Fact]
    public void A_table_inside_a_word_cell_is_that_cells_text()
    {
        static string Table(params string[][] rows) => $"<tbl>{string.Concat(rows.Select(row => $"<tr><tc>{string.Join("</tc><tc>", row)}</tc></tr>"))}</tbl>";

        var file = Docx(Table([Paragraph("Plan"), Paragraph("Limits")], [Paragraph("Free"), Table([Paragraph("Disk"), Paragraph("1 GB")])]));

        Assert.Equal(["Plan‖Limits", "Free|Disk, 1 GB"], Read("a.docx", file).Lines());
    }

    [Fact]
    public void A_web_table_with_a_head_holds_data_even_around_another_table() => Assert.Equal(
        ["Plan‖Limits", "Free|Disk, 1 GB\nCores, 2"],
        Read("a.html", "<table><thead><tr><td>Plan<td>Limits</thead><tr><td>Free<td><table><tr><td>Disk<td>1 GB<tr><td>Cores<td>2</table></table>").Lines());

    [Fact]
    public void What_stands_in_for_a_video_is_not_shown() => Assert.Equal(["Tour"], Read("a.html", "<p>Tour<video>Your browser is too old.</video>").Lines());

    [Fact]
    public void The_body_goes_on_after_an_attachment_in_its_middle() => Assert.Equal(
        ["Here it is.", "Reply by Friday.", "## Attachment: a.txt", "Soup"],
        Read("a.eml", Messages.Multipart("mixed", "\nHere it is.", "Content-Disposition: inline; filename=a.txt\n\nSoup", "\nReply by Friday.")).Lines()[1..]);

    [Fact]
    public void The_plain_body_is_read_when_the_rich_one_is_only_a_picture() => Assert.Equal(
        ["The sale ends on Friday."],
        Read("a.eml", Messages.Multipart("alternative", "\nThe sale ends on Friday.", "Content-Type: text/html\n\n<img src='cid:sale'>")).Lines()[1..]);

    [Theory]
    [InlineData("Content-Type: application/pkcs7-mime; name=invoice.p7m\n\nAAAA")]
    [InlineData("Content-Type: message/rfc822\n\nFrom: b@example.com\nContent-Type: multipart/encrypted; boundary=c\n\n--c\n\nAAAA\n--c--")]
    public void A_sealed_attachment_costs_only_itself(string attachment)
    {
        var read = Read("a.eml", Messages.Multipart("mixed", "\nPlease pay.", attachment));

        Assert.Contains("Please pay.", read.Lines());
        Assert.DoesNotContain("AAAA", read.Lines());
        Assert.Contains("encrypted or sealed", Assert.Single(read.Summary.Warnings));
    }

    private static byte[] Odt(string declared, int codePage, string text)
    {
        var content = $"""
            <?xml version="1.0" encoding="{declared}"?>
            <document-content><body><text><p>{text}</p></text></body></document-content>
            """;
        return Zip([("mimetype", "application/vnd.oasis.opendocument.text"u8.ToArray()), ("content.xml", Encode(content, codePage))]);
    }
}
