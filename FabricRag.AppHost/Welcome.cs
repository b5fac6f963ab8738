using Microsoft.Extensions.Hosting;

namespace FabricRag.AppHost;

/// <summary>Says where to go next once every service is healthy, or which one did not start.</summary>
internal sealed class Welcome(LocalStack stack, DistributedApplicationModel model, ResourceNotificationService resources, ResourceLoggerService logs) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await Console.Out.WriteLineAsync("Starting FabricRag's services. It says here when they are ready.");
        var services = model.GetProjectResources().ToDictionary(service => service.Name);
        var started = await Task.WhenAll(services.Values.Select(service => WaitAsync(service, stoppingToken)));
        if (!started.All(ok => ok))
        {
            return;
        }

        string Address(string name) => services[name].GetEndpoint("http").Url;
        await Console.Out.WriteLineAsync($"""

            FabricRag is ready. Open {Address("web")} to ask the samples or add your documents.

              Query       {Address("query")} (gRPC)
              Pipeline    {Address("pipeline")} (gRPC)
              Your data   {stack.DataDirectory}

            Or, in another terminal:

              dotnet run --project clients/Cli -- ask "How do I unlock a bike?" --collection samples
              dotnet run --project clients/Cli -- ingest PATH

            """);

        // From here on this process is idle, and would keep the garbage of its start.
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }

    private async Task<bool> WaitAsync(ProjectResource service, CancellationToken cancellationToken)
    {
        try
        {
            await resources.WaitForResourceHealthyAsync(service.Name, WaitBehavior.StopOnResourceUnavailable, cancellationToken);
            return true;
        }
        catch (DistributedApplicationException)
        {
            var cause = await logs.GetAllAsync(service).SelectMany(lines => lines)
                .Select(line => line.Content.Split("Unhandled exception. ", 2))
                .Where(parts => parts.Length == 2)
                .Select(parts => parts[1])
                .FirstOrDefaultAsync(cancellationToken);
            await Console.Error.WriteLineAsync($"The {service.Name} service did not start. {cause ?? "Its log is in the dashboard."}");
            return false;
        }
    }
}
