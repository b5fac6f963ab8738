using Aspire.Hosting.ApplicationModel;
using Aspire.Hosting.Testing;

namespace FabricRag.Stack.Tests;

public sealed class LaunchTests
{
    [Theory]
    [InlineData("--Other=1", true)]
    [InlineData("--DEBUG_SESSION_PORT=localhost:1", false)]
    [InlineData("--DOTNET_WATCH=1", false)]
    public async Task Services_start_from_their_assemblies_unless_an_IDE_or_a_watcher_starts_them(string setting, bool direct)
    {
        // The AppHost is put together, and never started.
        await using var builder = await DistributedApplicationTestingBuilder.CreateAsync<Projects.FabricRag_AppHost>(
            [setting], (_, host) => host.EnvironmentName = "Testing", TestContext.Current.CancellationToken);

#pragma warning disable ASPIREPROJECTS001
        var launches = builder.Resources.OfType<ProjectResource>()
            .Select(service => service.HasAnnotationOfType<ProjectLaunchArgsOverrideAnnotation>());
#pragma warning restore ASPIREPROJECTS001
        Assert.Equal(Enumerable.Repeat(direct, 7), launches);
    }
}
