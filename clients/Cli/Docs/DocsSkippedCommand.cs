using System.CommandLine;
using FabricRag.Cli.Jobs;
using FabricRag.Cli.Output;

namespace FabricRag.Cli.Docs;

internal sealed class DocsSkippedCommand : CliCommand
{
    private readonly Option<bool> _dismiss;

    public DocsSkippedCommand()
        : base("skipped", "List the uploads that were skipped as unreadable.") =>
        _dismiss = Takes(CommonOptions.Flag("--dismiss", "Clear the list, for everyone."));

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        if (run.Get(_dismiss))
        {
            var dismissed = await run.Client.Documents.DismissSkippedAsync(run.Collection, [], run.Cancellation);
            run.Report(new() { ["uploads"] = dismissed }, "dismissed", Words.Count(dismissed, "upload"));
            return ExitCode.Done;
        }

        await run.ListAsync(
            run.Client.Documents.ListSkippedAsync(run.Collection, run.Cancellation),
            JobOutput.ToJson,
            ["DOCUMENT", "UPLOADED", "REASON"],
            job => [job.Document, Words.LocalTime(job.CreateTime), job.Error],
            $"Collection '{run.Collection}' has no skipped uploads.");
        return ExitCode.Done;
    }
}
