using System.Buffers;
using System.Text;

namespace FabricRag.Files.Decoding;

/// <summary>How a file's bytes stand for text.</summary>
/// <param name="Encoding">The encoding. It puts a replacement character for bytes that it does not know.</param>
/// <param name="Warning">What had to be guessed or will be lost, for the file's owner.</param>
public sealed record TextEncoding(Encoding Encoding, string? Warning = null)
{
    private const int SampleBytes = 64 * 1024;

    // Twice this, as characters, still stays off the large object heap.
    private const int ReadBytes = 32 * 1024;

    private static readonly SearchValues<char> ControlCharacters =
        SearchValues.Create([.. Enumerable.Range(0, 0x1A).Select(code => (char)code).Where(code => code is < '\t' or > '\r')]);

    static TextEncoding() => EnableCodePages();

    /// <summary>Makes the legacy code pages known to libraries that ask for them by name.</summary>
    public static void EnableCodePages() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>Finds the encoding of a seekable stream.</summary>
    /// <param name="stream">The file. Its position afterwards is undefined.</param>
    /// <param name="declared">The encoding that the file names, if any. A byte-order mark and valid UTF-8 outrank it.</param>
    public static TextEncoding Detect(Stream stream, string? declared = null)
    {
        var head = ReadSample(stream, 0);
        if (FindWide(head) is { } wide)
        {
            return new(wide);
        }

        var (valid, jumbled, invalid, firstInvalid) = ScanUtf8(stream);
        if (invalid == 0)
        {
            // ISO-2022 is written in seven bits, so it passes for UTF-8.
            return new(valid == 0 && Find(declared) is { CodePage: >= 50220 and <= 50229 } escaped ? escaped : Encoding.UTF8);
        }

        if (valid - jumbled > 2 * invalid || head.AsSpan().StartsWith(Encoding.UTF8.Preamble))
        {
            return new(Encoding.UTF8, $"The text is UTF-8, but has bytes that are not, first at byte {firstInvalid + 1}. They are shown as \uFFFD.");
        }

        if (Find(declared) is { } named and not (UTF8Encoding or UnicodeEncoding or UTF32Encoding or ASCIIEncoding))
        {
            // As in browsers: text that calls itself Latin-1 holds the quotes and dashes of Windows-1252.
            return new(named.CodePage == Encoding.Latin1.CodePage ? Encoding.GetEncoding(1252) : named);
        }

        var (guess, name) = CodePageGuesser.Guess(ReadSample(stream, firstInvalid < SampleBytes / 2 ? 0 : LineStart(stream, firstInvalid)));
        return new(guess, $"The file does not say how its text is encoded, and was read as {name}. If letters look wrong, save it as UTF-8.");
    }

    /// <summary>Whether a file that starts with these bytes is text in some encoding.</summary>
    public static bool IsText(ReadOnlySpan<byte> head) => !LooksBinary(Peek(head));

    /// <summary>Decodes the start of a file well enough to see its ASCII structure.</summary>
    public static string Peek(ReadOnlySpan<byte> head) => (FindWide(head) ?? Encoding.UTF8).GetString(head).TrimStart('\uFEFF');

    /// <summary>All the bytes of a format that is built on ASCII, such as mail. An editor may have saved it as UTF-16.</summary>
    public static byte[] ReadNarrow(Stream stream)
    {
        var bytes = new byte[stream.Length];
        stream.Position = 0;
        stream.ReadExactly(bytes);
        var wide = FindWide(bytes.AsSpan(0, Math.Min(bytes.Length, SampleBytes)));
        return wide is null ? bytes : Encoding.Convert(wide, Encoding.UTF8, bytes);
    }

    /// <summary>Reads the stream from its start, without the byte-order mark. The stream stays open.</summary>
    public StreamReader Open(Stream stream)
    {
        stream.Position = 0;
        return new(stream, Encoding, detectEncodingFromByteOrderMarks: false, (int)Math.Clamp(stream.Length, 1, ReadBytes), leaveOpen: true);
    }

    private static Encoding? FindWide(ReadOnlySpan<byte> head)
    {
        switch (head)
        {
            case [0xFF, 0xFE, 0, 0, ..]:
                return Encoding.UTF32;
            case [0, 0, 0xFE, 0xFF, ..]:
                return new UTF32Encoding(bigEndian: true, byteOrderMark: true);
            case [0xFF, 0xFE, ..]:
                return Encoding.Unicode;
            case [0xFE, 0xFF, ..]:
                return Encoding.BigEndianUnicode;
        }

        // Without a mark, UTF-16 shows in its spaces, digits and line ends, whose zero bytes are all on one side.
        int even = 0, odd = 0;
        for (var i = 0; i + 1 < head.Length; i += 2)
        {
            even += head[i] == 0 && head[i + 1] != 0 ? 1 : 0;
            odd += head[i] != 0 && head[i + 1] == 0 ? 1 : 0;
        }

        var most = Math.Max(even, odd);
        return most < 3 || most < head.Length / 16 || most < 8 * Math.Min(even, odd) ? null
            : odd > even ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    // A stray control character does not make a file binary, and neither does padding at its end.
    private static bool LooksBinary(string head)
    {
        var text = head.TrimEnd('\0');
        var controls = text.AsSpan().CountAny(ControlCharacters);
        return text.Length == 0 ? head.Length > 0 : controls > Math.Max(2, text.Length / 50) || controls * 4 > text.Length;
    }

    private static (long Valid, long Jumbled, long Invalid, long FirstInvalid) ScanUtf8(Stream stream)
    {
        stream.Position = 0;
        var buffer = new byte[Math.Min(SampleBytes, stream.Length + 4)];
        long valid = 0, jumbled = 0, invalid = 0, firstInvalid = -1, lastEnd = -1;
        Rune last = default;
        var kept = 0;
        for (var isAtEnd = false; !isAtEnd;)
        {
            var read = stream.Read(buffer, kept, buffer.Length - kept);
            isAtEnd = read == 0;
            var end = stream.Position;
            var rest = buffer.AsSpan(0, kept + read);
            while (!(rest = rest[(rest.IndexOfAnyExceptInRange((byte)0, (byte)127) is >= 0 and var next ? next : rest.Length)..]).IsEmpty)
            {
                var status = Rune.DecodeFromUtf8(rest, out var rune, out var length);
                if (status == OperationStatus.NeedMoreData && !isAtEnd)
                {
                    break;
                }

                if (status == OperationStatus.Done)
                {
                    valid++;
                    jumbled += lastEnd == end - rest.Length && AreJumbled(last, rune) ? 1 : 0;
                    (last, lastEnd) = (rune, end - rest.Length + length);
                }
                else if (invalid++ == 0)
                {
                    firstInvalid = end - rest.Length;
                }

                rest = rest[length..];
            }

            rest.CopyTo(buffer);
            kept = rest.Length;
        }

        return (valid, jumbled, invalid, firstInvalid);
    }

    // Chinese or Korean in a legacy code page often passes for UTF-8, but as letters of ever different alphabets side by side.
    private static bool AreJumbled(Rune first, Rune second) =>
        first.Utf8SequenceLength == 2 && second.Utf8SequenceLength == 2
        && Math.Min(first.Value, second.Value) >= 'À' && Math.Max(first.Value, second.Value) > 'ſ'
        && first.Value >> 8 != second.Value >> 8;

    // A sample must not begin in the middle of a two-byte character, and no second byte is below '0'.
    private static long LineStart(Stream stream, long position)
    {
        const int Reach = 1024;
        return position - Reach + ReadSample(stream, position - Reach).AsSpan(0, Reach).LastIndexOfAnyInRange((byte)0, (byte)'/') + 1;
    }

    private static byte[] ReadSample(Stream stream, long start)
    {
        stream.Position = start;
        var sample = new byte[Math.Min(SampleBytes, stream.Length - start)];
        stream.ReadExactly(sample);
        return sample;
    }

    private static Encoding? Find(string? name)
    {
        try
        {
            return name is null ? null : Encoding.GetEncoding(name.Trim());
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }
}
