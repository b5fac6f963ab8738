using Wolverine;
using Wolverine.Configuration;

namespace FabricRag.Pipeline.Jobs;

internal static class JobExtensions
{
    public static void AddJobs(this WebApplicationBuilder builder, Action<WolverineOptions> storeMessages)
    {
        // Wolverine warns that its scan finds no handler, and logs each retry that is asked for as an error.
        builder.Logging.AddFilter(typeof(HandlerDiscovery).FullName, LogLevel.Error);
        builder.Logging.AddFilter(typeof(RunBatch).FullName, LogLevel.None);
        builder.Services
            .AddSingleton<JobScheduler>()
            .AddSingleton<JobLedger>()
            .AddSingleton<JobWatcher>()
            .AddSingleton<BatchRunner>()
            .AddSingleton<IWolverineExtension, JobQueues>()
            .AddWolverine(ExtensionDiscovery.ManualOnly, storeMessages)
            .AddHostedService<JobRecovery>();
    }
}
