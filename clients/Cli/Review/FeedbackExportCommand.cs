using System.CommandLine;
using FabricRag.Cli.Output;

namespace FabricRag.Cli.Review;

internal sealed class FeedbackExportCommand : CliCommand
{
    private readonly Argument<string> _file;
    private readonly Option<bool> _force;

    public FeedbackExportCommand()
        : base("export", "Save the listed questions as a file that `eval` runs.")
    {
        _file = Takes(new Argument<string>("file") { Description = "The file to write, such as questions.jsonl." });
        _force = Takes(CommonOptions.Flag("--force", "Replace the file if it exists."));
    }

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        var path = run.Get(_file)!;
        OutputFile.RequireWritable(path, run.Get(_force));
        using var file = new WholeFile(path);
        await run.Client.Feedback.ExportAsync(run.Collection, file.Stream, run.Cancellation);
        if (file.Stream.Length == 0)
        {
            throw CliException.Failed($"Collection '{run.Collection}' has no feedback, so nothing was written.");
        }

        file.Commit();
        var questions = File.ReadLines(path).Count();
        run.Report(new() { ["file"] = path, ["questions"] = questions }, "saved", path, Words.Count(questions, "question"));
        run.Note($"Score them with: fabricrag eval {path} --collection {run.Collection}");
        return ExitCode.Done;
    }
}
