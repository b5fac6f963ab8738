using System.CommandLine;
using FabricRag.Cli.Output;
using FabricRag.Contracts;

namespace FabricRag.Cli.Collections;

internal sealed class CollectionsCreateCommand : CliCommand
{
    private readonly Argument<string> _displayName;

    public CollectionsCreateCommand()
        : base("create", "Make an empty collection. Its name is made from its display name, unless --collection gives one.") =>
        _displayName = Takes(new Argument<string>("display-name") { Description = "What people call it, in any script." });

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        var request = new CreateCollectionRequest
        {
            Name = run.Get(CommonOptions.Collection) ?? "",
            DisplayName = run.Get(_displayName)!,
        };
        var collection = await run.Client.Collections.CreateAsync(request, run.Cancellation);
        run.Report(CollectionsListCommand.ToJson(collection), "ready", collection.Name, collection.DisplayName);
        return ExitCode.Done;
    }
}
