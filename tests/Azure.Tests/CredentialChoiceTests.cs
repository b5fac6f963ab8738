using Azure.Identity;
using FabricRag.ServiceDefaults.Connections;
using Microsoft.Extensions.Configuration;

namespace FabricRag.Azure.Tests;

/// <summary>No credential is asked for a token, so nothing is sent.</summary>
public sealed class CredentialChoiceTests
{
    [Theory]
    [InlineData("", typeof(ChainedTokenCredential))]
    [InlineData("IDENTITY_ENDPOINT", typeof(ManagedIdentityCredential))]
    [InlineData("IDENTITY_ENDPOINT AZURE_CLIENT_ID", typeof(ManagedIdentityCredential))]
    [InlineData("AZURE_CLIENT_ID AZURE_CLIENT_SECRET", typeof(EnvironmentCredential))]
    [InlineData("AZURE_CLIENT_ID AZURE_FEDERATED_TOKEN_FILE", typeof(WorkloadIdentityCredential))]
    [InlineData("AZURE_CLIENT_ID AZURE_TOKEN_CREDENTIALS", typeof(DefaultAzureCredential))]
    public void The_environment_decides_how_to_sign_in(string variables, Type expected)
    {
        var environment = new ConfigurationBuilder().AddInMemoryCollection(variables.Split(' ').ToDictionary(name => name, _ => (string?)"set")).Build();

        Assert.IsType(expected, AzureCredentials.Choose(environment));
    }
}
