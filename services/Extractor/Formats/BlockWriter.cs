using FabricRag.Contracts;
using FabricRag.Extractor.Pictures;
using FabricRag.Files;

namespace FabricRag.Extractor.Formats;

/// <summary>Collects what a reader finds: tidies the text, says where it stands, and holds the reader to the limits.</summary>
internal sealed class BlockWriter(ExtractionLimits limits, CancellationToken cancellationToken)
{
    // A block must fit a gRPC message with room to spare.
    private const int MaxBlockCharacters = 100_000;
    private const int MaxWarnings = 50;

    private readonly List<Block> _blocks = [];
    private readonly List<string> _warnings = [];
    private long _spent;

    public ReadLimits Limits { get; } = new(limits.MaxUnpackedBytes, limits.MaxNesting);

    public IPictureReader? Pictures { get; init; }

    /// <summary>Reads a file inside the document if that is a PDF or an image, and gives null if it is not.</summary>
    public Func<SourceFile, Extraction?>? ReadPaged { get; init; }

    /// <summary>Writes the files that are inside the document.</summary>
    public Attachments Attachments => field ??= new(this);

    public CancellationToken CancellationToken => cancellationToken;

    /// <summary>The title that the document gives itself. The first one that is offered holds.</summary>
    public string? Title
    {
        get;
        set
        {
            if (!Attachments.IsInside && Tidy.Line(value ?? "") is { Length: > 0 and < 500 } title)
            {
                field ??= title;
            }
        }
    }

    /// <summary>The place of the blocks that are written next.</summary>
    public Location? Location { get; set; }

    /// <summary>How many levels the headings that are written next lie below their own, as those of an attachment do.</summary>
    public int HeadingOffset { get; set; }

    public int Count => _blocks.Count;

    public void Heading(string text, int level) => Add(BlockKind.Heading, Tidy.Line(text), Math.Clamp(level + HeadingOffset, 1, 9));

    public void Paragraph(string text) => Add(BlockKind.Paragraph, Tidy.Lines(text));

    public void ListItem(string text, int depth, string marker = "") => Add(BlockKind.ListItem, Tidy.Lines(text), Math.Max(1, depth), Tidy.Line(marker));

    public void Code(string text) => Add(BlockKind.Code, Tidy.Code(text));

    /// <summary>Writes what a picture says, in its place.</summary>
    public void Picture(EmbeddedPicture picture)
    {
        if (Pictures is null)
        {
            return;
        }

        cancellationToken.ThrowIfCancellationRequested();
        var content = Pictures.Read(picture with { Name = picture.Name + Place() });
        Warn(content.Warning);
        foreach (var block in content.Blocks)
        {
            Add(block);
        }
    }

    /// <summary>What <paramref name="write"/> writes, as the text of one cell or note instead of as blocks.</summary>
    public string Capture(Action write)
    {
        var start = _blocks.Count;
        write();
        var written = _blocks[start..];
        Rewind(start);

        // A picture that is yet to be described has no text, and stays a block.
        _blocks.AddRange(written.Where(block => block is { Text: "", Table: null }));
        var lines = written.SelectMany(block => block.Table is { } table ? LinesOf(table) : [$"{block.Marker} {block.Text}"]);
        return Tidy.Lines(string.Join('\n', lines));
    }

    /// <summary>Takes back the blocks after the first <paramref name="count"/>.</summary>
    public void Rewind(int count) => _blocks.RemoveRange(count, _blocks.Count - count);

    public void Warn(string? warning)
    {
        if (warning is not null && _warnings.Count <= MaxWarnings && !_warnings.Contains(warning))
        {
            _warnings.Add(_warnings.Count < MaxWarnings ? warning : "There are more warnings than these.");
        }
    }

    /// <summary>Reports a picture whose content lies outside the file, unless pictures are turned off.</summary>
    public void LinkedPicture() =>
        Warn(Pictures is null ? null : "A picture is only linked from the file, and was not read.");

    /// <summary>Reports content that is not read. It is not quoted, since it must not be taken for current.</summary>
    /// <param name="what">Such as one of <see cref="Omission"/>.</param>
    public void LeaveOut(string what) => Warn($"{what} was left out{Place()}.");

    /// <summary>Reads something that the text can do without, so that damage to it costs only itself.</summary>
    public void WarnIfDamaged(string what, Action read)
    {
        try
        {
            read();
        }
        catch (BadFileException error) when (error.Limit is null)
        {
            Warn($"{what} is damaged, and was not read{Place()}.");
        }
    }

    /// <summary>Called on the way down into nested content, so that no file can exhaust the stack.</summary>
    public void CheckDepth(int depth)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (depth > limits.MaxNesting)
        {
            throw Limits.TooDeep();
        }
    }

    public void CheckPages(int count, string what)
    {
        if (count > limits.MaxPages)
        {
            throw ExtractionLimits.Exceeded($"The file has more than {limits.MaxPages} {what}", nameof(limits.MaxPages));
        }
    }

    /// <summary>Counts memory that the output takes: a small file can name one long string, or one wide row, a million times.</summary>
    public void Spend(long bytes)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if ((_spent += bytes) > limits.MaxUnpackedBytes)
        {
            throw ExtractionLimits.Exceeded($"The file's text takes more than {limits.MaxUnpackedBytes} bytes", nameof(limits.MaxUnpackedBytes));
        }
    }

    public void Add(Block block)
    {
        block.Location ??= Location?.Clone();
        _blocks.Add(block);
    }

    public Extraction Finish(string mediaType) => new(new() { MediaType = mediaType, Title = Title ?? "", Warnings = { _warnings } }, _blocks);

    private static IEnumerable<string> LinesOf(Table table) => table.Rows.Skip(table.Continued ? table.HeaderRows : 0)
        .Select(row => row.Cells.Select((cell, column) => row.Merged.GetValueOrDefault(column, cell)))
        .Select(cells => string.Join(", ", cells.Where(cell => cell.Length > 0)))
        .Prepend(table.Caption);

    private string Place() => Location switch
    {
        { HasSlide: true } => $" on slide {Location.Slide}",
        { Sheet.Length: > 0 } => $" in sheet '{Location.Sheet}'",
        _ => "",
    };

    private void Add(BlockKind kind, string text, int level = 0, string marker = "")
    {
        Spend(text.Length);
        foreach (var piece in Tidy.Cut(TextNoise.Remove(text, this), MaxBlockCharacters))
        {
            Add(new Block { Kind = kind, Text = piece, Level = level, Marker = marker });
        }
    }
}
