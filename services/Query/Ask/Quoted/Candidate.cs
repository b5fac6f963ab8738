using FabricRag.Query.Ask.Quoted.Choosing;

namespace FabricRag.Query.Ask.Quoted;

/// <summary>A passage that may answer the question.</summary>
/// <param name="source">The hit that it is in.</param>
/// <param name="index">Its position among that hit's passages.</param>
internal sealed class Candidate(SourceHit source, int index)
{
    public SourceHit Source => source;

    public int Index => index;

    public Evidence Evidence { get; } = new();

    /// <summary>The chance that it is the best of the candidates, once they are ranked.</summary>
    public double Chance { get; set; }

    /// <summary>The chance that a quote around it answers the question, once they are ranked.</summary>
    public double Confidence { get; set; }

    public Passage Passage => source.Passages[index];

    /// <summary>How well its own words match each term of the question.</summary>
    public double[] Match => source.Matches[index];

    public string Text => Passage.Place.In(source.Text);

    /// <summary>The passage under its nearest heading and its lead-in or header, a line each.</summary>
    public string TextInContext => $"{TextAbove}\n{source.Reading(Passage)}".TrimStart('\n');

    /// <summary>That heading, and that lead-in or header.</summary>
    public string TextAbove => string.Join('\n', [source.Heading, .. source.LeadOf(Passage).Select(lead => lead.In(source.Text))]);
}
