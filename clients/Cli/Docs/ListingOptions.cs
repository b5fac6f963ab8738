using System.CommandLine;
using System.Globalization;
using FabricRag.Contracts;
using Google.Protobuf.WellKnownTypes;
using Option = System.CommandLine.Option;

namespace FabricRag.Cli.Docs;

/// <summary>The options that choose some of a collection's documents.</summary>
internal sealed class ListingOptions
{
    private readonly Option<string> _folder = new("--folder") { Description = "Only the documents in this folder, at any depth.", HelpName = "path" };
    private readonly Option<bool> _direct = CommonOptions.Flag("--direct", "Only those in the folder itself.");
    private readonly Option<string> _name = new("--name") { Description = "Only those whose name holds these words.", HelpName = "words" };
    private readonly Option<string[]> _tags = CommonOptions.Repeated("--tag", "tag", "Only those that have this tag.");
    private readonly Option<string[]> _kinds = CommonOptions.Repeated("--kind", "extension", "Only those of this kind, such as pdf.");
    private readonly Option<string> _since = new("--since") { Description = "Only those updated at this time or later.", HelpName = "date" };
    private readonly Option<string> _before = new("--before") { Description = "Only those updated before this time.", HelpName = "date" };

    private readonly Option<DocumentStatus> _status = CommonOptions.Choice(
        "--status",
        "Only those with this status.",
        [.. System.Enum.GetValues<DocumentStatus>().Skip(1).Select(status => (Words.Of(status)!, status))]);

    public ListingOptions(Command command) => All.ForEach(command.Add);

    private List<Option> All => [_folder, _direct, _name, _tags, _kinds, _status, _since, _before];

    /// <summary>Null when none of the options is given.</summary>
    public DocumentFilter? Read(Invocation run)
    {
        // An unset shell variable must not turn into a filter that every document passes.
        if (run.Get(_folder) is "" || run.Get(_name)?.Trim() is "")
        {
            throw CliException.WrongCall("--folder and --name need a value.");
        }

        return !All.Exists(run.Has) ? null : new()
        {
            Folder = run.Get(_folder) ?? "",
            DirectOnly = run.Get(_direct),
            NameContains = run.Get(_name) ?? "",
            Tags = { run.Get(_tags) ?? [] },
            Kinds = { run.Get(_kinds) ?? [] },
            Statuses = { run.Has(_status) ? [run.Get(_status)] : Array.Empty<DocumentStatus>() },
            UpdatedSince = TimeOf(run, _since),
            UpdatedBefore = TimeOf(run, _before),
        };
    }

    private static Timestamp? TimeOf(Invocation run, Option<string> option)
    {
        if (run.Get(option) is not { } text)
        {
            return null;
        }

        string[] forms = ["yyyy-MM-dd", "yyyy-MM-dd HH:mm", "yyyy-MM-ddTHH:mmK", "yyyy-MM-ddTHH:mm:ss.FFFFFFFK"];
        return DateTimeOffset.TryParseExact(text, forms, CultureInfo.InvariantCulture, DateTimeStyles.AssumeLocal, out var time)
            ? time.ToTimestamp()
            : throw CliException.WrongCall($"{option.Name} takes a date such as 2025-05-31, or 2025-05-31T14:00.");
    }
}
