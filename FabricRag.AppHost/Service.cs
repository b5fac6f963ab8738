using Microsoft.Extensions.Configuration;

namespace FabricRag.AppHost;

/// <summary>All replicas of one service.</summary>
internal sealed record Service(string Name, IReadOnlyList<IResourceBuilder<ProjectResource>> Replicas, IConfiguration Configuration, string DataDirectory)
{
    /// <summary>Hands on those of these connection strings that are set. An absent one means the embedded provider.</summary>
    public Service Using(params string[] connections)
    {
        foreach (var name in connections)
        {
            if (Configuration.GetConnectionString(name) is { Length: > 0 } value)
            {
                ForEach(replica => replica.WithEnvironment($"ConnectionStrings__{name}", value));
            }
        }

        return this;
    }

    public Service WithData() => ForEach(replica => replica.WithEnvironment("FabricRag__DataDirectory", DataDirectory));

    /// <summary>
    /// Tells service discovery where the others are. All start at once, but this one opens its port only after they
    /// have opened theirs, so that an open port means a working service.
    /// </summary>
    public Service Calling(params Service[] others)
    {
        foreach (var (index, target) in others.SelectMany(other => other.Replicas).Index())
        {
            ForEach(replica => replica.WithEnvironment($"FabricRag__StartAfter__{index}", target.GetEndpoint("http")));
        }

        return Knowing(others);
    }

    /// <summary>Tells service discovery where the others are, without waiting for them.</summary>
    public Service Knowing(params Service[] others)
    {
        foreach (var other in others)
        {
            foreach (var (index, target) in other.Replicas.Index())
            {
                ForEach(replica => replica
                    .WithEnvironment($"services__{other.Name}__http__{index}", target.GetEndpoint("http"))
                    .WithReferenceRelationship(target));
            }
        }

        return this;
    }

    private Service ForEach(Action<IResourceBuilder<ProjectResource>> apply)
    {
        foreach (var replica in Replicas)
        {
            apply(replica);
        }

        return this;
    }
}
