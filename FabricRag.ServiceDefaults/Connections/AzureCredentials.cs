using Azure.Core;
using Azure.Identity;

namespace FabricRag.ServiceDefaults.Connections;

/// <summary>
/// Chooses how to sign in to Microsoft Entra. Unlike the SDK's default chain, this never tries a managed identity on a
/// laptop, which is slow to fail, or a developer's account on a server.
/// </summary>
public static class AzureCredentials
{
    /// <summary>The first of these variables that is set decides.</summary>
    private static readonly (string Variable, Func<string, TokenCredential> Create)[] Choices =
    [
        ("AZURE_TOKEN_CREDENTIALS", _ => new DefaultAzureCredential()),
        ("AZURE_FEDERATED_TOKEN_FILE", _ => new WorkloadIdentityCredential()),
        ("AZURE_CLIENT_SECRET", _ => new EnvironmentCredential()),
        ("AZURE_CLIENT_CERTIFICATE_PATH", _ => new EnvironmentCredential()),
        ("AZURE_CLIENT_ID", id => new ManagedIdentityCredential(ManagedIdentityId.FromUserAssignedClientId(id))),
        ("IDENTITY_ENDPOINT", _ => new ManagedIdentityCredential(ManagedIdentityId.SystemAssigned)),
    ];

    public static TokenCredential Choose(IConfiguration environment)
    {
        var (variable, create) = Array.Find(Choices, choice => !string.IsNullOrEmpty(environment[choice.Variable]));
        return create?.Invoke(environment[variable]!) ?? new ChainedTokenCredential(
            new AzureCliCredential(), new AzureDeveloperCliCredential(), new VisualStudioCredential(), new AzurePowerShellCredential());
    }
}
