using Azure.Core;
using Azure.Core.Pipeline;
using Azure.Extensions.AspNetCore.Configuration.Secrets;
using Azure.Security.KeyVault.Secrets;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;

namespace FabricRag.ServiceDefaults.Connections;

internal static class AzureExtensions
{
    private static readonly AzureService KeyVault = new("Key Vault", "keyvault", "Key Vault Secrets User");

    /// <summary>Registers the one credential that every Azure client without a key uses, and adds Key Vault's secrets to the configuration.</summary>
    /// <remarks>A credential or transport that is already registered is kept.</remarks>
    public static void AddAzureDefaults(this WebApplicationBuilder builder)
    {
        var vault = ServiceConnection.Find(builder.Configuration, KeyVault.ConnectionName);
        if (vault is not null)
        {
            builder.AddKeyVault(vault);
        }

        builder.Services.TryAddSingleton(_ => AzureCredentials.Choose(builder.Configuration));
        builder.Services.AddSettings<AzureSettings>(AzureSettings.Section);
        builder.Services.AddSingleton<AzureClients>();
    }

    private static void AddKeyVault(this WebApplicationBuilder builder, ServiceConnection vault)
    {
        if (vault.Key is not null)
        {
            throw new InvalidOperationException("ConnectionStrings:keyvault must be the vault's URL alone: Key Vault has no keys, and signs in with Microsoft Entra.");
        }

        var settings = builder.Configuration.GetSection($"FabricRag:{AzureSettings.Section}").Get<AzureSettings>() ?? new();
        var credential = builder.Services.Instance<TokenCredential>() ?? AzureCredentials.Choose(builder.Configuration);
        builder.Services.TryAddSingleton(credential);

        var clients = new AzureClients(credential, Options.Create(settings), builder.Services.Instance<HttpPipelineTransport>());
        var secrets = new SecretClient(KeyVault.SecureEndpoint(vault), credential, clients.Configure(new SecretClientOptions()));
        try
        {
            builder.Configuration.AddAzureKeyVault(secrets, new KeyVaultSecretManager());
        }
        catch (Exception error) when (KeyVault.Explain(error, vault) is { } failure)
        {
            throw new InvalidOperationException(failure.ToString());
        }
    }

    // Secrets are read before the container exists, so only what was registered as an instance is at hand.
    private static T? Instance<T>(this IServiceCollection services)
        where T : class =>
        services.LastOrDefault(service => service.ServiceType == typeof(T)) is { } registered
            ? registered.ImplementationInstance as T ?? throw new InvalidOperationException($"Key Vault needs the {typeof(T).Name} to be registered as an instance.")
            : null;
}
