using System.CommandLine;

namespace FabricRag.Cli;

/// <summary>A command that does something, as opposed to one that only groups others.</summary>
internal abstract class CliCommand(string name, string description) : Command(name, description)
{
    public virtual bool TakesSeveralCollections => false;

    /// <summary>Does the work. <see cref="Failures"/> reports a <see cref="CliException"/>, an RPC's error or a file's.</summary>
    public abstract Task<ExitCode> RunAsync(Invocation run);

    protected static ExitCode Outcome(bool anyFailed) => anyFailed ? ExitCode.ItemFailed : ExitCode.Done;

    protected Option<T> Takes<T>(Option<T> option)
    {
        Add(option);
        return option;
    }

    protected Argument<T> Takes<T>(Argument<T> argument)
    {
        Add(argument);
        return argument;
    }
}
