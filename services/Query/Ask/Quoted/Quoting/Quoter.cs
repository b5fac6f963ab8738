using FabricRag.Contracts;
using FabricRag.Query.Ask.Quoted.Choosing;

namespace FabricRag.Query.Ask.Quoted.Quoting;

/// <summary>Decides how much to quote around a passage: the less sure the choice, the more.</summary>
internal sealed class Quoter(Question question, List<Candidate> ranked)
{
    /// <summary>The most characters of steps, rows or code.</summary>
    public const int LongestList = 1500;

    private const int LongestSection = 900;
    private const int LongestWithRunnerUp = 1000;
    private const int LongestProse = 400;
    private const int LongestLabel = 60;

    // A passage is clearly the answer from this chance of being the best and this confidence, unless the reader doubts it.
    private const double ClearChance = 0.8;
    private const double ClearConfidence = 0.75;

    /// <summary>The quotes of an answer, best first.</summary>
    public List<Quote> Quotes(IReadOnlyList<Hit> hits, double minConfidence)
    {
        var best = ranked[0];
        var quotes = Alternatives.Among(ranked, minConfidence).ConvertAll(candidate => Around(candidate, IsClear(candidate)));
        if (quotes is not [var quote] || IsClear(best) || best.Passage.IsRow)
        {
            return quotes;
        }

        // A short section leaves room for a passage elsewhere that is nearly as likely. In text without headings, that
        // passage takes the place of the sentences around the best.
        var isInSection = best.Source.Heading.Length > 0;
        var rivals = isInSection ? ranked.Where(other => other.Source != best.Source) : ranked.Skip(1).Take(1);
        if (Alternatives.RunnerUp(best, rivals) is not { } runnerUp || quote.TextIn(hits).Contains(runnerUp.Text, StringComparison.Ordinal))
        {
            return quotes;
        }

        List<Quote> both = [isInSection ? quote : Around(best, isClear: true), Around(runnerUp, isClear: true)];
        return both.TextIn(hits).Length <= (isInSection ? LongestWithRunnerUp : LongestProse) ? both : quotes;
    }

    private static bool IsClear(Candidate candidate) =>
        candidate.Chance >= ClearChance && candidate.Confidence >= ClearConfidence && candidate.Evidence[Signal.Reader] >= 0;

    private Quote Around(Candidate best, bool isClear)
    {
        var source = best.Source;
        if (best.Passage.IsRow)
        {
            return MatchingRows.Of(best, best.Source.AllSources);
        }

        // A question, a label or a lead-in is answered by what follows it.
        var next = source.Passages.ElementAtOrDefault(best.Index + 1);
        var answering = OnlyIntroduces(best) && next is not null ? next : best.Passage;
        var key = Excerpt.Of(source, answering.Place, answering.Part.Kind == BlockKind.Code ? LongestList : LongestProse);
        var least = key == answering.Place ? best.Passage.Place.Through(key) : key;

        var (lead, place) = answering.Part.Kind switch
        {
            BlockKind.ListItem => InList(source, answering, least, isClear),
            BlockKind.Code or BlockKind.Table => ("", least.Through(source.LeadOf(answering).FirstOrDefault(least))),
            _ => ("", isClear ? least : InProse(source, answering, least)),
        };

        var introducesAll = answering != best.Passage && answering.Part.Kind is BlockKind.ListItem or BlockKind.Table;
        return new([new(source.Rank, PastLeadIn(source, place), introducesAll ? null : key)], lead);
    }

    /// <summary>Whether a text stops where what it announces should follow.</summary>
    public static bool StopsAtColon(ReadOnlySpan<char> text) => text.TrimEnd() is [.., ':' or '：'];

    /// <summary>Whether a passage has nothing to say by itself: a heading, a lead-in, or the question over again.</summary>
    private static bool OnlyIntroduces(Candidate candidate)
    {
        var (source, part, text) = (candidate.Source, candidate.Passage.Part, candidate.Text);
        if (part.Kind is BlockKind.Table or BlockKind.Code)
        {
            return false;
        }

        var isTitle = part.Kind == BlockKind.Paragraph && part.Length <= LongestLabel && char.IsLetter(text[^1]) && !text.Contains(':');
        return isTitle || part.Kind == BlockKind.Heading || text is [.., '?' or '？'] || StopsAtColon(text);
    }

    // A quote that ends with a lead-in goes on with its list, or else with the passages after it.
    private static Stretch PastLeadIn(SourceHit source, Stretch place)
    {
        if (!StopsAtColon(place.In(source.Text)))
        {
            return place;
        }

        var after = source.Passages.FindAll(passage => passage.Place.Start >= place.End);
        var isList = after.FirstOrDefault()?.Part.Kind != BlockKind.Paragraph;
        var longest = isList ? LongestList : source.Size(place) + LongestProse;
        foreach (var passage in after.TakeWhile(passage => !isList || passage.Part.Kind == after[0].Part.Kind))
        {
            var wider = place.Through(passage.Place);
            if (source.Size(wider) > longest && !StopsAtColon(place.In(source.Text)))
            {
                break;
            }

            place = wider;
        }

        return place;
    }

    // Only an author's section is quoted at length. Text with no headings has no such bounds, and gets a few sentences.
    private Stretch InProse(SourceHit source, Passage passage, Stretch least)
    {
        var sentences = source.Passages.Where(other => other.Part.Kind == BlockKind.Paragraph).Select(other => other.Place).ToList();
        if (source.Heading.Length == 0)
        {
            return Widen(source, least, sentences, LongestProse);
        }

        var paragraph = Stretch.Of(passage.Part).Through(least);
        return source.Size(paragraph) <= LongestSection
            ? Widen(source, paragraph, source.Layout.Blocks(), LongestSection)
            : Widen(source, least, sentences.FindAll(paragraph.Holds), LongestSection);
    }

    private (string Lead, Stretch Place) InList(SourceHit source, Passage passage, Stretch least, bool isClear)
    {
        var layout = source.Layout;
        var items = layout.ListOf(passage.Part).ConvertAll(Stretch.Of);
        var leadIn = layout.LeadInOf(passage.Part) is { } paragraph ? source.LastSentenceOf(paragraph) : (Stretch?)null;
        var whole = (leadIn ?? items[0]).Through(items[^1]).Through(least);
        var asksForAll = question.AsksForSteps || least.Start < items[0].Start;
        var longest = asksForAll ? LongestList : isClear ? LongestProse : LongestSection;

        Stretch place;
        if (source.Size(whole) <= longest)
        {
            place = isClear || source.Heading.Length == 0 ? whole : Widen(source, whole, layout.Blocks(), LongestSection);
        }
        else
        {
            var step = layout.ParentOf(passage.Part) ?? passage.Part;
            var group = layout.Under(step).Select(Stretch.Of).Aggregate(Stretch.Of(step), (all, item) => all.Through(item));
            place = source.Size(group) <= LongestSection ? group.Through(least) : least;
            place = isClear && !asksForAll ? place : Widen(source, place, items, longest);
        }

        var startsWithItem = place.Start >= items[0].Start;
        return (startsWithItem ? leadIn?.In(source.Text) ?? source.Heading : "", place);
    }

    /// <summary>Adds the units on either side while they fit, each time towards the side where the answer is likelier.</summary>
    private Stretch Widen(SourceHit source, Stretch place, List<Stretch> units, int longest)
    {
        var rivals = ranked.FindAll(candidate => candidate.Source == source);
        double ChanceIn(Stretch stretch) => rivals.Where(rival => stretch.Holds(rival.Passage.Place)).Sum(rival => rival.Chance);

        while (true)
        {
            var after = units.Where(unit => unit.Start >= place.End).Take(1)
                .Select(unit => (Wider: place.Through(unit), Chance: ChanceIn(new(place.End, place.Start + longest))));
            var before = units.Where(unit => unit.End <= place.Start).TakeLast(1)
                .Select(unit => (Wider: place.Through(unit), Chance: ChanceIn(new(place.End - longest, place.Start))));
            var fitting = after.Concat(before).Where(side => source.Size(side.Wider) <= longest).ToList();
            if (fitting.Count == 0)
            {
                return place;
            }

            place = fitting.MaxBy(side => side.Chance).Wider;
        }
    }
}
