using System.Text;
using Azure.Core;
using Azure.Identity;
using FabricRag.Cli.Output;

namespace FabricRag.Cli;

/// <summary>All that the tool takes from the process that it runs in.</summary>
internal sealed class Surroundings
{
    public const string ConnectionVariable = "FABRICRAG_CONNECTION";

    public required Screen Out { get; init; }

    public required Screen Error { get; init; }

    public required Func<Stream> OpenInput { get; init; }

    public required string? ConnectionString { get; init; }

    /// <summary>The keys of a storage account, in the variable that Azure's own tools read.</summary>
    public string? StorageConnectionString { get; init; }

    /// <summary>Takes the place of the default way to sign in to Microsoft Entra.</summary>
    public TokenCredential? OtherCredential { get; init; }

    /// <summary>Sends the requests for URLs, web sites, Microsoft Graph and Blob containers.</summary>
    public Func<HttpMessageHandler> WebHandler { get; init; } = () => new SocketsHttpHandler();

    public ArchiveLimits ArchiveLimits { get; init; } = new();

    public TimeProvider Time { get; init; } = TimeProvider.System;

    public static Surroundings OfThisProcess()
    {
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
        {
            Console.OutputEncoding = Encoding.UTF8;
        }

        return new()
        {
            Out = Console.IsOutputRedirected ? Plain(Console.OpenStandardOutput()) : Screen.ForTerminal(Console.Out),
            Error = Console.IsErrorRedirected ? Plain(Console.OpenStandardError()) : Screen.ForTerminal(Console.Error),
            OpenInput = Console.OpenStandardInput,
            ConnectionString = Environment.GetEnvironmentVariable(ConnectionVariable),
            StorageConnectionString = Environment.GetEnvironmentVariable("AZURE_STORAGE_CONNECTION_STRING"),
            ArchiveLimits = ArchiveLimits.From(setting => Environment.GetEnvironmentVariable(setting.Replace(":", "__"))),
        };
    }

    /// <summary>Call it only when a token is needed: it loads Azure's libraries, which most commands do without.</summary>
    public TokenCredential AzureCredential() => OtherCredential ?? new DefaultAzureCredential();

    private static Screen Plain(Stream stream) => new(new StreamWriter(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false)));
}
