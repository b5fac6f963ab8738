using System.CommandLine;

namespace FabricRag.Cli.Ingest;

/// <summary>The option <c>--meta KEY=VALUE</c>.</summary>
internal sealed class MetadataOption : Option<string[]>
{
    public MetadataOption(string description)
        : base("--meta") => (Description, HelpName) = ($"{description} May be repeated.", "key=value");

    public Dictionary<string, string> Read(Invocation run) => MetadataItems.Parse(run.Get(this))
        ?? throw CliException.WrongCall("--meta takes KEY=VALUE, such as year=2024, and each key once.");
}
