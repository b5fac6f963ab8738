using Microsoft.Extensions.Configuration;

namespace FabricRag;

/// <summary>Where the embedded providers keep their files.</summary>
public static class DataDirectory
{
    /// <summary>The folder of this name under <c>FabricRag:DataDirectory</c>, made if need be.</summary>
    public static string GetDataDirectory(this IConfiguration configuration, string name) =>
        configuration["FabricRag:DataDirectory"] is { Length: > 0 } root
            ? Directory.CreateDirectory(Path.Combine(root, name)).FullName
            : throw new InvalidOperationException($"Set FabricRag__DataDirectory to the folder that is to hold the {name}.");
}
