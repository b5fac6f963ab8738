using FabricRag.Cli.Output;
using FabricRag.Contracts;

namespace FabricRag.Cli.Docs;

/// <summary>Lists the folders or tags of some documents, with how many each has.</summary>
internal sealed class DocsCountCommand : CliCommand
{
    private readonly string _noun;
    private readonly Func<DocumentFacets, IEnumerable<FacetCount>> _counts;
    private readonly ListingOptions _filter;

    private DocsCountCommand(string noun, string description, Func<DocumentFacets, IEnumerable<FacetCount>> counts)
        : base($"{noun}s", description) => (_noun, _counts, _filter) = (noun, counts, new(this));

    public static DocsCountCommand Folders() =>
        new("folder", "List the folders at the top, or in --folder, with their numbers of documents.", facets => facets.Folders);

    public static DocsCountCommand Tags() => new("tag", "List the tags, with their numbers of documents.", facets => facets.Tags);

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        var facets = await run.Client.Documents.GetFacetsAsync(run.Collection, _filter.Read(run), run.Cancellation);
        await run.ListAsync(
            _counts(facets).ToAsyncEnumerable(),
            count => new() { [_noun] = count.Value, ["documents"] = count.Documents },
            [_noun.ToUpperInvariant(), "DOCUMENTS"],
            count => [count.Value, $"{count.Documents:N0}"],
            $"Collection '{run.Collection}' has no such {_noun}s.");
        return ExitCode.Done;
    }
}
