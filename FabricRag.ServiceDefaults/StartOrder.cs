using System.Net.Sockets;

namespace FabricRag.ServiceDefaults;

/// <summary>Holds a service's start until the addresses in <c>FabricRag:StartAfter</c> take connections.</summary>
internal sealed class StartOrder(IConfiguration configuration) : IHostedService
{
    public async Task StartAsync(CancellationToken cancellationToken)
    {
        foreach (var other in configuration.GetSection("FabricRag:StartAfter").GetChildren())
        {
            while (!await IsListeningAsync(new(other.Value!), cancellationToken))
            {
                await Task.Delay(TimeSpan.FromMilliseconds(100), cancellationToken);
            }
        }
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private static async Task<bool> IsListeningAsync(Uri address, CancellationToken cancellationToken)
    {
        using var client = new TcpClient();
        var connecting = client.ConnectAsync(address.Host, address.Port, cancellationToken).AsTask();
        await connecting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return client.Connected;
    }
}
