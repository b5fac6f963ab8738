using System.CommandLine;
using FabricRag.Cli.Output;
using FabricRag.Contracts;

namespace FabricRag.Cli.Collections;

internal sealed class CollectionsUpdateCommand : CliCommand
{
    private readonly Option<string> _displayName;
    private readonly Option<string> _feedback;

    public CollectionsUpdateCommand()
        : base("update", "Change a collection's display name, or whether it collects feedback.")
    {
        _displayName = Takes(new Option<string>("--display-name") { Description = "In any script. Empty clears it.", HelpName = "text" });
        _feedback = Takes(CommonOptions.Choice(
            "--feedback", "Whether its writers see the questions that were refused or marked unhelpful.", ("on", "on"), ("off", "off")));
    }

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        if (!run.Has(_displayName) && !run.Has(_feedback))
        {
            throw CliException.WrongCall("Say what to change, with --display-name or --feedback.");
        }

        var request = new UpdateCollectionRequest { Collection = run.Collection };
        if (run.Get(_displayName) is { } displayName)
        {
            request.DisplayName = displayName;
        }

        if (run.Has(_feedback))
        {
            request.CollectsFeedback = run.Get(_feedback) == "on";
        }

        var collection = await run.Client.Collections.UpdateAsync(request, run.Cancellation);
        run.Report(CollectionsListCommand.ToJson(collection), "updated", collection.Name, collection.DisplayName);
        return ExitCode.Done;
    }
}
