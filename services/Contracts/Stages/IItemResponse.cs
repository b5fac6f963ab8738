using System.Diagnostics.CodeAnalysis;

namespace FabricRag.Contracts.Stages;

/// <summary>A response about one document of a call that carries several.</summary>
/// <remarks>
/// ExtractBatch, Split and Replace each take any number of documents, since a call costs more than a small file's work.
/// A request with a header starts the next document, and those without one go on with it. The stage reads them all
/// before it replies. While the work goes on, an empty response comes every 30 seconds.
/// </remarks>
public interface IItemResponse
{
    /// <summary>The document's position in the call, from 0.</summary>
    int Item { get; set; }

    /// <summary>Why the document failed. It is then its only response, and the others are not affected.</summary>
    [SuppressMessage("Naming", "CA1716", Justification = "It is the name of the field in the generated messages.")]
    Google.Rpc.Status Error { get; set; }
}

public sealed partial class ExtractBatchResponse : IItemResponse;

public sealed partial class SplitResponse : IItemResponse;

public sealed partial class ReplaceResponse : IItemResponse;
