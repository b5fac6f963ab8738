using System.Net;
using System.Net.Sockets;

namespace FabricRag.ServiceDefaults.Tests;

public sealed class StartOrderTests
{
    [Fact]
    public async Task A_service_opens_its_port_only_after_those_that_it_calls()
    {
        using var other = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        other.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        Dictionary<string, string?> settings = new() { ["FabricRag:StartAfter:0"] = $"http://{other.LocalEndPoint}" };

        var starting = ServiceHost.StartAsync(ServiceRole.Stage, _ => { }, _ => { }, settings);
        await Task.WhenAny(starting, Task.Delay(TimeSpan.FromSeconds(1), TestContext.Current.CancellationToken));
        var startedEarly = starting.IsCompleted;
        other.Listen();

        await using var service = await starting.WaitAsync(PipelineCalls.Patience, TestContext.Current.CancellationToken);
        Assert.False(startedEarly);
    }
}
