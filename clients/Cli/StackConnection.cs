using System.Data.Common;
using FabricRag.Client;

namespace FabricRag.Cli;

/// <summary>Makes the client from the connection string, which here may also have <c>Scope=</c> for Microsoft Entra.</summary>
internal static class StackConnection
{
    public static FabricRagClient Open(Surroundings surroundings, Action<string> waiting)
    {
        try
        {
            var options = surroundings.ConnectionString?.Contains("Scope", StringComparison.OrdinalIgnoreCase) == true
                ? Parse(surroundings.ConnectionString, surroundings)
                : FabricRagClientOptions.Parse(surroundings.ConnectionString);
            options.OnRetry = (error, _) => waiting(error.Status.Detail);
            return new(options);
        }
        catch (Exception error) when (error is FormatException or InvalidOperationException)
        {
            throw CliException.WrongCall($"{Surroundings.ConnectionVariable} cannot be used. {error.Message}");
        }
    }

    private static FabricRagClientOptions Parse(string text, Surroundings surroundings)
    {
        var parts = new DbConnectionStringBuilder();
        try
        {
            parts.ConnectionString = text;
        }
        catch (ArgumentException)
        {
            // The client says what form is wanted.
            return FabricRagClientOptions.Parse(text);
        }

        if (!parts.TryGetValue("Scope", out var scope))
        {
            return FabricRagClientOptions.Parse(text);
        }

        parts.Remove("Scope");
        var options = FabricRagClientOptions.Parse(parts.ConnectionString);
        options.TokenProvider = new EntraTokens(surroundings.AzureCredential(), (string)scope, surroundings.Time).GetAsync;
        return options;
    }
}
