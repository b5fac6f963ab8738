using System.Text;

namespace FabricRag.Extractor.Layout;

/// <summary>Words side by side, from left to right: a whole printed line, or a phrase between the wide gaps of one.</summary>
internal sealed class TextLine : IPlaced
{
    private string? _text;

    public TextLine(List<Word> words, int order = 0)
    {
        Words = words;
        Order = order;
        var (left, right, sorted) = (float.MaxValue, float.MinValue, true);
        var (main, previous, shared) = (words[0], words[0], Emphasis.Bold | Emphasis.Italic | Emphasis.Monospace);
        var (votes, lettered) = (0, false);
        foreach (var word in words)
        {
            sorted &= word.Bounds.Left >= previous.Bounds.Left;
            (left, right, previous) = (Math.Min(left, word.Bounds.Left), Math.Max(right, word.Bounds.Right), word);
            Characters += word.Text.Length;

            // A majority vote by length finds the line's own size, whatever its bullet, initial or footnote mark has.
            votes += Math.Abs(word.Size - main.Size) < 0.3f ? word.Text.Length : -word.Text.Length;
            (main, votes) = votes < 0 ? (word, -votes) : (main, votes);
            if (word.Text.Length > 1 || char.IsLetterOrDigit(word.Text[0]))
            {
                (shared, lettered) = (shared & word.Emphasis, true);
            }

            HasRightToLeft |= Bidi.HasRightToLeft(word.Text);
        }

        if (!sorted)
        {
            Words = [.. words.OrderBy(word => word.Bounds.Left)];
        }

        Bounds = main.Bounds with { Left = left, Right = right };
        Size = main.Size;
        Emphasis = lettered ? shared : Emphasis.None;
    }

    public List<Word> Words { get; }

    /// <summary>Its place in the order in which the page is drawn.</summary>
    public int Order { get; }

    public Rect Bounds { get; }

    public float Size { get; }

    /// <summary>What all of its words have.</summary>
    public Emphasis Emphasis { get; }

    public int Characters { get; }

    public bool HasRightToLeft { get; }

    public bool IsRightToLeft => HasRightToLeft && 2 * Words.Sum(word => Bidi.HasRightToLeft(word.Text) ? word.Text.Length : 0) >= Characters;

    public string Text => _text ??= Spell(IsRightToLeft);

    /// <summary>Its words as read in a paragraph of the given direction.</summary>
    public List<Word> InReadingOrder(bool rightToLeft)
    {
        var words = Words;
        if (HasRightToLeft || rightToLeft)
        {
            words = rightToLeft ? [.. Enumerable.Reverse(words)] : [.. words];
            Bidi.ReverseRuns(words, word => Bidi.DirectionOf(word.Text), rightToLeft ? Direction.LeftToRight : Direction.RightToLeft);
        }

        return words;
    }

    /// <summary>Its text as read in a paragraph of the given direction.</summary>
    public string Spell(bool rightToLeft)
    {
        var words = InReadingOrder(rightToLeft);
        var text = new StringBuilder(Characters + words.Count);
        for (var i = 0; i < words.Count; i++)
        {
            text.Append(i > 0 ? " " : "").Append(words[i].Text);
        }

        return text.ToString();
    }
}
