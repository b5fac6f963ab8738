namespace FabricRag.Text.Tests;

public sealed class DatesTests
{
    [Theory]
    [InlineData("January and December", "1 12")]
    [InlineData("It ends in May, or on 3 Sept.", "5 9")]
    [InlineData("May 5, Feb. 2 and 7-Oct", "5 2 10")]
    [InlineData("May I ask Jan? We march on. May Dec come?", "")]
    public void Months_are_told_from_names_and_verbs(string text, string months) =>
        Assert.Equal(months, string.Join(' ', Dates.EnglishMonthsIn(text)));
}
