namespace FabricRag.Files.Delimited;

/// <summary>Finds what stands between the cells of a delimited file.</summary>
public static class Delimiters
{
    /// <summary>The delimiter of a file with one column: no line holds it.</summary>
    public const char None = '\n';

    private const int SampleCharacters = 64 * 1024;
    private const int SampleRecords = 200;

    // On a tie the rarer character wins: text with a tab in every line is seldom an accident.
    private const string Candidates = "\t;|,";

    /// <summary>The delimiter under which most of the first rows have the same number of cells. It consumes some of the text.</summary>
    public static char Find(TextReader text)
    {
        var buffer = new char[SampleCharacters];
        var head = new string(buffer, 0, text.ReadBlock(buffer));
        if (Declared(new StringReader(head).ReadLine() ?? "") is { } declared)
        {
            return declared;
        }

        var best = Candidates.Select(delimiter => Measure(head, head.Length < buffer.Length, delimiter)).MaxBy(fit => fit.Score);
        return best.FirstIsSplit || best.Split * 2 > best.Records ? best.Delimiter : None;
    }

    /// <summary>The delimiter that a first line such as <c>sep=;</c> names, as Excel reads it.</summary>
    internal static char? Declared(string line) => line.TrimEnd(' ') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var delimiter] ? delimiter : null;

    /// <summary>Whether text whose name does not call it a table is one beyond doubt.</summary>
    internal static bool IsTable(string head, bool whole, bool namedSheet) =>
        Candidates.Where(head.Contains).Select(delimiter => Measure(head, whole, delimiter)).Any(fit => namedSheet
            ? fit.Records > 1 && fit.Agreeing * 2 > fit.Records
            : fit is { Records: > 2, HasShortNames: true } && fit.Agreeing == fit.Records);

    private static Fit Measure(string head, bool whole, char delimiter)
    {
        var reader = new DelimitedReader(new StringReader(head), delimiter, _ => { });
        List<string> cells = [];
        List<int> widths = [];
        var (shortNames, strayQuotes) = (false, 0);
        try
        {
            while (widths.Count < SampleRecords && reader.ReadRecord(cells))
            {
                if (!cells.TrueForAll(string.IsNullOrWhiteSpace))
                {
                    shortNames |= widths.Count == 0 && cells.TrueForAll(IsShortName);
                    strayQuotes += cells.Exists(cell => cell.StartsWith('"') != cell.EndsWith('"')) ? 1 : 0;
                    widths.Add(cells.Count);
                }
            }

            if (!whole && widths.Count > 1)
            {
                widths.RemoveAt(widths.Count - 1);
            }
        }
        catch (BadFileException)
        {
            // The sample ends inside a quoted cell. The records before it decide.
        }

        var agreeing = widths.Where(width => width > 1).CountBy(width => width).Select(group => group.Value).DefaultIfEmpty().Max();
        var (split, firstIsSplit) = (widths.Count(width => width > 1), widths is [> 1, ..]);
        var score = split == 0 ? -1 : ((agreeing + split - (strayQuotes / 2.0)) / widths.Count) + (firstIsSplit ? 0.3 : 0);
        return new(delimiter, widths.Count, split, agreeing, firstIsSplit, shortNames, score);
    }

    private static bool IsShortName(string cell) => cell is { Length: > 0 and <= 40 } and not ([' ', ..] or [.., '.']) && !char.IsDigit(cell[0]);

    private readonly record struct Fit(char Delimiter, int Records, int Split, int Agreeing, bool FirstIsSplit, bool HasShortNames, double Score);
}
