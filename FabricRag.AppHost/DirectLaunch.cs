using Microsoft.Extensions.Configuration;

namespace FabricRag.AppHost;

/// <summary>
/// Starts a service from its built assembly. Aspire would use <c>dotnet run</c>, which takes longer to find a service
/// than the service takes to start, and then stays beside it with 60 MB of its own.
/// </summary>
internal static class DirectLaunch
{
    public static IResourceBuilder<ProjectResource> StartDirectly(this IResourceBuilder<ProjectResource> service)
    {
        var assembly = AssemblyOf(service.Resource.GetProjectMetadata().ProjectPath);
        if (IsLaunchedByTool(service.ApplicationBuilder.Configuration) || !File.Exists(assembly))
        {
            return service;
        }

#pragma warning disable ASPIREPROJECTS001
        return service.WithAnnotation(new ProjectLaunchArgsOverrideAnnotation(["exec", assembly]));
#pragma warning restore ASPIREPROJECTS001
    }

    /// <summary>An IDE that debugs, and a watcher that reloads, must start the projects themselves.</summary>
    private static bool IsLaunchedByTool(ConfigurationManager configuration) =>
        !string.IsNullOrEmpty(configuration["DEBUG_SESSION_PORT"])
        || !string.IsNullOrEmpty(configuration["DOTNET_WATCH"])
        || configuration.GetValue<bool>("AppHost:Run:WatchEnabled");

    /// <summary>A project's output, in the configuration and framework that this program was built for.</summary>
    private static string AssemblyOf(string project)
    {
        var framework = new DirectoryInfo(AppContext.BaseDirectory);
        var configuration = framework.Parent?.Name ?? "";
        var file = $"{Path.GetFileNameWithoutExtension(project)}.dll";
        return Path.Combine(Path.GetDirectoryName(project)!, "bin", configuration, framework.Name, file);
    }
}
