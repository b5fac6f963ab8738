using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using FabricRag.Cli.Backup;
using FabricRag.Cli.Collections;
using FabricRag.Cli.Conversations;
using FabricRag.Cli.Docs;
using FabricRag.Cli.Doctor;
using FabricRag.Cli.Eval;
using FabricRag.Cli.Extract;
using FabricRag.Cli.Ingest;
using FabricRag.Cli.Jobs;
using FabricRag.Cli.Mcp;
using FabricRag.Cli.Models;
using FabricRag.Cli.Output;
using FabricRag.Cli.Questions;
using FabricRag.Cli.Review;
using FabricRag.Cli.Sync;
using FabricRag.Cli.Tables;

namespace FabricRag.Cli;

/// <summary>Parses the arguments and runs the command that they name.</summary>
internal static class CommandLine
{
    public static async Task<int> RunAsync(string[] args, Surroundings surroundings, CancellationToken cancellationToken)
    {
        var root = Root(args.FirstOrDefault());
        Connect(root, surroundings);

        // A question may start with "@", which would otherwise name a file of further arguments.
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        var mistakes = parsed.Errors.Select(error => error.Message).Concat(UnknownOptions(parsed)).Distinct().ToList();
        if (mistakes.Count > 0)
        {
            mistakes.ForEach(mistake => surroundings.Error.Line(new Phrase("error: ", Tone.Bad), mistake));
            surroundings.Error.Line(new Phrase($"See: {PathOf(parsed.CommandResult)} --help", Tone.Quiet));
            return (int)ExitCode.WrongCall;
        }

        var configuration = new InvocationConfiguration
        {
            Output = surroundings.Out.Writer,
            Error = surroundings.Error.Writer,
            EnableDefaultExceptionHandler = false,

            // After Ctrl+C a command may have scratch files or collections to remove.
            ProcessTerminationTimeout = TimeSpan.FromSeconds(10),
        };
        var code = await parsed.InvokeAsync(configuration, cancellationToken);
        await surroundings.Out.Writer.FlushAsync(CancellationToken.None);
        return code;
    }

    private static Command Root(string? firstArgument)
    {
        var description = $"Ask your documents. {Surroundings.ConnectionVariable} points at a stack other than the local one.";
        var root = new Command("fabricrag", description)
        {
            new HelpOption(), new VersionOption(), CommonOptions.Collection, CommonOptions.Json,
        };

        // Setting up all the commands would be a tenth of the time of these two, which scripts run again and again.
        List<Command> commands = firstArgument switch
        {
            "ask" => [new AskCommand()],
            "search" => [new SearchCommand()],
            _ => AllCommands(),
        };
        commands.ForEach(root.Add);
        return root;
    }

    private static List<Command> AllCommands() =>
    [
        new IngestCommand(),
        new AskCommand(),
        new SearchCommand(),
        new ConversationsCommand(),
        new FeedbackCommand(),
        new ExtractCommand(),
        new Command("docs", "List, read, change and delete documents.")
        {
            new DocsListCommand(), DocsCountCommand.Folders(), DocsCountCommand.Tags(), new DocsSkippedCommand(),
            new DocsPageCommand(), new DocsUpdateCommand(), new DocsTagCommand(), new DocsDeleteCommand(),
        },
        new Command("jobs", "List, watch, cancel and retry jobs.") { new JobsListCommand(), new JobsWatchCommand(), new JobsCancelCommand(), new JobsRetryCommand() },
        new Command("collections", "List, sum up, make, change and delete collections.")
        {
            new CollectionsListCommand(), new CollectionsShowCommand(), new CollectionsSuggestCommand(),
            new CollectionsCreateCommand(), new CollectionsUpdateCommand(), new CollectionsDeleteCommand(),
        },
        new ModelCommand(),
        new PreviewCommand(),
        new PromptCommand(),
        new EmbedCommand(),
        new MapCommand(),
        new SyncCommand(),
        new Command("sources", "List, sync and forget the sources of collections.")
        {
            new SourcesListCommand(), new SourcesSyncCommand(), new SourcesForgetCommand(),
        },
        new EvalCommand(),
        new BackupCommand(),
        new RestoreCommand(),
        new ReindexCommand(),
        new McpCommand(),
        new DoctorCommand(),
    ];

    private static void Connect(Command command, Surroundings surroundings)
    {
        if (command is CliCommand runnable)
        {
            command.SetAction(async (parsed, cancellationToken) =>
            {
                using var run = new Invocation(parsed, surroundings, cancellationToken);
                return (int)await Failures.GuardAsync(runnable, run);
            });
        }

        foreach (var child in command.Subcommands)
        {
            Connect(child, surroundings);
        }
    }

    // The parser would take a mistyped option for a word of the question, or for a path.
    private static IEnumerable<string> UnknownOptions(ParseResult parsed)
    {
        var values = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens).ToHashSet(ReferenceEqualityComparer.Instance);
        return parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
            .Where(token => values.Contains(token) && token.Value is ['-', '-', _, ..] or ['-', >= 'a' and <= 'z'] && !token.Value.Contains(' '))
            .Select(token => $"There is no option {token.Value}. Put -- before an argument that starts with a dash.");
    }

    private static string PathOf(CommandResult result) => result.Parent is CommandResult parent ? $"{PathOf(parent)} {result.Command.Name}" : result.Command.Name;
}
