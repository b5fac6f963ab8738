namespace FabricRag.Pipeline.Suggestions;

/// <summary>How a question was made. Each yields questions that sound alike, so suggestions mix them.</summary>
internal enum QuestionForm
{
    /// <summary>The document asks it itself.</summary>
    Asked,
    Procedure,
    Amount,
    Condition,
    Fact,
    Definition,
    Contents,

    /// <summary>A heading, as one would type it into a search box.</summary>
    Topic,
}

/// <summary>A question that a document should be able to answer.</summary>
/// <param name="Question">Its text.</param>
/// <param name="Form">How it was made.</param>
/// <param name="Evidence">Words of the document that a right answer quotes.</param>
internal sealed record CandidateQuestion(string Question, QuestionForm Form, string Evidence);
