using FabricRag.Contracts;
using FabricRag.Web.Ui.Content;
using FabricRag.Web.Ui.Picker;

namespace FabricRag.Web.Ui.Ask;

/// <summary>A question, and as much of its answer as has come.</summary>
public sealed class Exchange(string question, IReadOnlyList<string> collections, SourceChoice choice)
{
    private IReadOnlyList<Hit> _hits = [];

    public string Question => question;

    public IReadOnlyList<string> Collections => collections;

    public SourceChoice Choice => choice;

    /// <summary>Empty for a turn that is not saved.</summary>
    public string TurnId { get; set; } = "";

    /// <summary>Its saved answer drew on a document that is gone, or that the user may no longer see.</summary>
    public bool IsWithheld { get; private init; }

    /// <summary>A cited document has been replaced since.</summary>
    public bool IsOutdated { get; private init; }

    public Feedback Feedback { get; set; } = new();

    public string Text { get; private set; } = "";

    public Answer? Answer { get; private set; }

    public IReadOnlyList<Passage>? Sources { get; private set; }

    public IReadOnlyList<Passage> Citations { get; private set; } = [];

    public List<Step> Steps { get; } = [];

    /// <summary>Why there will be no answer.</summary>
    public string? Problem { get; set; }

    public bool IsOpen => Answer is null && Problem is null && !IsWithheld;

    public static Exchange Of(SavedTurn turn, string shown)
    {
        var exchange = new Exchange(turn.Ask.Question, turn.Ask.Collections, SourceChoice.From(turn.Ask, shown))
        {
            TurnId = turn.Id,
            IsWithheld = turn.Answer is null,
            IsOutdated = turn.Outdated,
            Feedback = turn.Feedback ?? new(),
        };
        exchange.Add(new() { Sources = turn.Sources });
        exchange.Add(new() { Answer = turn.Answer });
        return exchange;
    }

    /// <summary>A quote as a chunk, when it is made of table rows and nothing else.</summary>
    internal Chunk? RowsOf(Quotation quotation)
    {
        var rows = (
            from citation in quotation.Citations
            let chunk = Citations[citation].Chunk
            from part in chunk?.Parts ?? []
            where part.Kind == BlockKind.Table
            select (Text: chunk!.Text.Substring(part.Start, part.Length), part.TableHeader)).ToLookup(row => row.Text);

        var table = new Chunk { Text = quotation.Text };
        var start = 0;
        foreach (var line in quotation.Text.Split('\n'))
        {
            if (!rows.Contains(line))
            {
                return null;
            }

            var isHeader = rows[line].First().TableHeader;
            table.Parts.Add(new ChunkPart { Kind = BlockKind.Table, Start = start, Length = line.Length, TableHeader = isHeader });
            start += line.Length + 1;
        }

        return table;
    }

    public void Add(AskResponse next)
    {
        Text += next.Text;
        if (next.Step is { } step)
        {
            Steps.Add(step);
        }

        if (next.Sources is { } sources)
        {
            (_hits, Sources) = (sources.Hits, [.. sources.Hits.Select(Passage.Of)]);
        }

        if (next.Answer is { } answer)
        {
            (Answer, Text, Citations) = (answer, answer.Text, [.. answer.Citations.Select(citation => Passage.Of(citation, _hits))]);
        }
    }
}
