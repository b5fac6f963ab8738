using Grpc.Core;

namespace FabricRag.Cli.Questions;

/// <summary>Tells a user who named no collection, or a wrong one, which ones they can search.</summary>
internal static class CollectionAdvice
{
    private const int MostListed = 10;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    /// <summary>Null when there is none to name. The advice is not worth a wait for Pipeline, or an error of its own.</summary>
    public static async Task<string?> FindAsync(Invocation run)
    {
        using var patience = new CancellationTokenSource(Patience, run.Surroundings.Time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(patience.Token, run.Cancellation);
        try
        {
            var collections = await run.Client.Collections.ListAsync(either.Token);
            return Advise([.. collections.Where(collection => collection.Documents > 0).Select(collection => collection.Name)]);
        }
        catch (Exception error) when (error is RpcException or OperationCanceledException)
        {
            return null;
        }
    }

    private static string? Advise(List<string> names)
    {
        var more = names.Count > MostListed ? $" and {names.Count - MostListed} more (`fabricrag collections list`)" : "";
        return names switch
        {
            [] => null,
            [var only] => $"You can search the collection '{only}', with: --collection {only}",
            _ => $"You can search {string.Join(", ", names.Take(MostListed))}{more}. Name one, as in: --collection {names[0]}",
        };
    }
}
