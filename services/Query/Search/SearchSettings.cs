using System.ComponentModel.DataAnnotations;

namespace FabricRag.Query.Search;

/// <summary>What each signal of a hybrid search may add to a score, under <c>FabricRag:Search</c>. The best match by keywords adds 1, and 0 turns a signal off.</summary>
internal sealed record SearchSettings
{
    /// <summary>For each unit of cosine. Default 3; 0 to 10.</summary>
    [Range(0d, 10d)]
    public double VectorWeight { get; set; } = 3;

    /// <summary>For each word of a document's name that the query has. Default 0.6; 0 to 10.</summary>
    [Range(0d, 10d)]
    public double NameWeight { get; set; } = 0.6;

    /// <summary>For a heading or caption that the query spells out. Default 0.6; 0 to 10.</summary>
    [Range(0d, 10d)]
    public double HeadingWeight { get; set; } = 0.6;

    /// <summary>For a text that has all the query's neighbouring words side by side. Default 0.3; 0 to 10.</summary>
    [Range(0d, 10d)]
    public double PhraseWeight { get; set; } = 0.3;

    /// <summary>For a table of figures, when the query has a number. Default 0.5; 0 to 10.</summary>
    [Range(0d, 10d)]
    public double TableWeight { get; set; } = 0.5;

    /// <summary>For the best chunk of a page, figure, table or section that the query names. Default 2.5; 0 to 10.</summary>
    [Range(0d, 10d)]
    public double PlaceWeight { get; set; } = 2.5;

    /// <summary>Taken from the shortest of texts, and less up to 1,000 bytes. Default 0.2; 0 to 10.</summary>
    [Range(0d, 10d)]
    public double LengthPenalty { get; set; } = 0.2;

    /// <summary>Taken from a hit whose text, or section and page, a better hit already shows. Default 0.4; 0 to 10.</summary>
    [Range(0d, 10d)]
    public double RepeatPenalty { get; set; } = 0.4;
}
