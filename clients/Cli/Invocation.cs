using System.CommandLine;
using FabricRag.Cli.Output;
using FabricRag.Client;

namespace FabricRag.Cli;

/// <summary>One run of a command: its arguments, its client and its output.</summary>
internal sealed class Invocation(ParseResult arguments, Surroundings surroundings, CancellationToken cancellationToken) : IDisposable
{
    private static readonly TimeSpan ReminderInterval = TimeSpan.FromSeconds(30);

    private readonly Lock _gate = new();
    private FabricRagClient? _client;
    private DateTimeOffset _lastReminder;

    public Surroundings Surroundings => surroundings;

    public CancellationToken Cancellation => cancellationToken;

    public string Collection => Get(CommonOptions.Collection) ?? "default";

    /// <summary>All that were named, of which <see cref="Collection"/> is the first.</summary>
    public IReadOnlyList<string> Collections =>
        [.. arguments.GetResult(CommonOptions.Collection)?.Tokens.Select(token => token.Value).Distinct() ?? []];

    public bool Json => Get(CommonOptions.Json);

    /// <summary>For results.</summary>
    public Screen Out => surroundings.Out;

    /// <summary>For progress and messages.</summary>
    public Screen Error => surroundings.Error;

    public FabricRagClient Client
    {
        get
        {
            lock (_gate)
            {
                return _client ??= StackConnection.Open(surroundings, Waiting);
            }
        }
    }

    public T? Get<T>(Option<T> option) => arguments.GetValue(option);

    public T? Get<T>(Argument<T> argument) => arguments.GetValue(argument);

    public bool Has(Option option) => arguments.GetResult(option) is { Implicit: false };

    public void Note(string message) => Error.Line(new Phrase(message, Tone.Quiet));

    public void Warn(string message) => Error.Line(new Phrase("warning: ", Tone.Warning), message);

    public void Fail(string message) => Error.Line(new Phrase("error: ", Tone.Bad), message);

    public void Dispose() => _client?.Dispose();

    // The first retry is usually over before anyone could read about it.
    private void Waiting(string reason)
    {
        lock (_gate)
        {
            var now = surroundings.Time.GetUtcNow();
            var since = now - _lastReminder;
            if (since > 2 * ReminderInterval)
            {
                _lastReminder = now - ReminderInterval + TimeSpan.FromSeconds(1);
            }
            else if (since > ReminderInterval)
            {
                _lastReminder = now;
                Error.Line(new Phrase("waiting: ", Tone.Warning), reason);
            }
        }
    }
}
