namespace FabricRag.Stack.Benchmarks.Compare;

/// <summary>A built copy of the repository, with its command line installed as a tool.</summary>
internal sealed class Checkout : IDisposable
{
    private readonly TempFolder _scratch = new();

    private Checkout(string? folder) => Folder = folder ?? Path.Combine(_scratch.Path, "checkout");

    public string Folder { get; }

    public string Tool => Path.Combine(_scratch.Path, "tool", "fabricrag");

    /// <param name="source">A commit of this repository, or the folder of a checkout.</param>
    public static async Task<Checkout> PrepareAsync(string source)
    {
        var checkout = new Checkout(Directory.Exists(source) ? Path.GetFullPath(source) : null);
        if (!Directory.Exists(source))
        {
            await RunAsync(Repository.PathOf(""), "git", "clone", "--no-checkout", ".", checkout.Folder);
            await RunAsync(checkout.Folder, "git", "checkout", source);
        }

        var packages = Path.Combine(checkout._scratch.Path, "packages");
        var tools = Path.GetDirectoryName(checkout.Tool)!;
        await RunAsync(checkout.Folder, "dotnet", "pack", "clients/Cli", "--output", packages);
        await RunAsync(packages, "dotnet", "tool", "install", "FabricRag.Cli", "--source", packages, "--tool-path", tools);
        await RunAsync(checkout.Folder, "dotnet", "build", "FabricRag.AppHost");
        return checkout;
    }

    public void Dispose() => _scratch.Dispose();

    private static async Task RunAsync(string folder, string program, params string[] arguments)
    {
        var result = await Command.RunAsync(program, arguments, folder: folder, longest: Timeout.InfiniteTimeSpan);
        Assert.True(result.ExitCode == 0, $"{program} {arguments[0]} failed in {folder}.\n{result.Output}{result.Error}");
    }
}
