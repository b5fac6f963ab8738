using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Aspire.Hosting.ApplicationModel;
using Aspire.Hosting.Testing;
using FabricRag.Testing.Azure;

namespace FabricRag.Stack.Tests;

public sealed partial class DeploymentTests
{
    [Fact]
    public async Task The_Bicep_supplies_every_setting_and_address_that_the_AppHost_does()
    {
        var apps = (await Provisioned.GetAsync()).Apps.ToDictionary(app => app.Text("name")!);
        var local = await LocalVariablesAsync();

        Assert.Equal(local.Keys.Order(), apps.Keys.Order());
        Assert.Equal(local.Keys.Append("sync").Order(), Yaml.Load(Repository.PathOf("azure.yaml"))["services"]!.AsObject().Select(service => service.Key).Order());
        Assert.Contains("services__indexer__http__0", local["query"]);
        Assert.All(apps, app =>
        {
            // On Azure all state is in its services. Stages need no secret from the vault, so they may not read the API keys in it.
            string[] unwanted = IsExternal(app.Value) ? ["FabricRag__DataDirectory"] : ["FabricRag__DataDirectory", "ConnectionStrings__keyvault"];

            // No rerank server is provisioned. Query finds the address of one in the vault.
            // A service does not wait for others there, since they may be scaled to zero.
            var wanted = local[app.Key].Except([.. unwanted, "ConnectionStrings__rerank"])
                .Where(name => !name.StartsWith("FabricRag__StartAfter__", StringComparison.Ordinal))
                .Select(name => name.Replace("__http__", "__https__", StringComparison.Ordinal));
            Assert.Empty(wanted.Except(Variables(app.Value).Keys));
        });
    }

    [Fact]
    public async Task Only_services_with_a_login_are_public_and_callers_have_their_right_addresses()
    {
        var provisioned = await Provisioned.GetAsync();
        var external = provisioned.Apps.Where(IsExternal).ToDictionary(app => app.Text("name")!);

        Assert.Equal(["pipeline", "query", "web"], external.Keys.Order());
        Assert.All(external.Values, app => Assert.Contains("ConnectionStrings__keyvault", Variables(app)));
        Assert.Contains(provisioned.OfType("Microsoft.KeyVault/vaults/secrets"), secret => secret.Text("name")!.EndsWith("/FabricRag--Access--Keys--admin--Key", StringComparison.Ordinal));
        Assert.All(provisioned.Apps, app => Assert.NotNull(Variables(app)["FabricRag__Access__StackKey"].Text("secretRef")));
        Assert.All(provisioned.Apps.SelectMany(Variables).Where(variable => variable.Key.StartsWith("services__", StringComparison.Ordinal)), address =>
            Assert.NotEqual(external.ContainsKey(address.Key.Split("__")[1]), address.Value.Text("value")!.Contains(".internal", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task No_resource_takes_a_key_or_a_password()
    {
        var provisioned = await Provisioned.GetAsync();
        IEnumerable<string> Values(string type, string path) => provisioned.OfType(type).Select(resource => At(resource, $"properties.{path}").ToString());

        Assert.Equal(["True", "True"], Values("Microsoft.CognitiveServices/accounts", "disableLocalAuth"));
        Assert.Equal(["True"], Values("Microsoft.Search/searchServices", "disableLocalAuth"));
        Assert.Equal(["False"], Values("Microsoft.Storage/storageAccounts", "allowSharedKeyAccess"));
        Assert.Equal(["False"], Values("Microsoft.Storage/storageAccounts", "allowBlobPublicAccess"));
        Assert.Equal(["False"], Values("Microsoft.ContainerRegistry/registries", "adminUserEnabled"));
        Assert.Equal(["Disabled"], Values("Microsoft.DBforPostgreSQL/flexibleServers", "authConfig.passwordAuth"));
    }

    [Fact]
    public async Task Each_identity_has_roles_only_on_what_its_service_uses()
    {
        var grants = (await Provisioned.GetAsync()).OfType("Microsoft.Authorization/roleAssignments")
            .Select(grant => (Service: Identity().Match(At(grant, "properties.principalId").ToString()).Groups[1].Value, Resource: ResourceKind().Match(grant.Text("id")!).Groups[1].Value))
            .Where(grant => grant.Service.Length > 0 && grant.Resource != "registry");

        Assert.Equal(
            ["embedder oai", "extractor di", "indexer srch", "pipeline kv", "pipeline st", "query kv", "query oai", "web kv"],
            grants.Select(grant => $"{grant.Service} {grant.Resource}").Distinct().Order());
    }

    [Fact]
    [Trait("Pitfall", "An HTTP health check on a cleartext gRPC port")]
    public async Task Grpc_has_an_http2_ingress_and_probes_have_a_port_of_their_own()
    {
        var apps = (await Provisioned.GetAsync()).Apps.ToList();

        Assert.All(apps, app => Assert.NotEmpty(At(app, "properties.template.scale").Items("rules")));
        Assert.All(apps.Where(app => app.Text("name") != "web"), app =>
        {
            string? Value(string name) => Variables(app)[$"Kestrel__Endpoints__{name}"].Text("value");
            var ingress = At(app, "properties.configuration.ingress");
            Assert.Equal(("http2", $"http://*:{ingress.Number("targetPort")}", "Http1"), (ingress.Text("transport"), Value("grpc__Url"), Value("health__Protocols")));
            Assert.All(Container(app).Items("probes"), probe => Assert.Equal(Value("health__Url"), $"http://*:{At(probe, "tcpSocket.port")}"));
        });
    }

    [Fact]
    public async Task Extractor_outlasts_a_long_file_and_its_workers_fit_its_memory()
    {
        var extractor = (await Provisioned.GetAsync()).Apps.Single(app => app.Text("name") == "extractor");
        long Setting(string name) => long.Parse(Variables(extractor)[name].Text("value")!, CultureInfo.InvariantCulture);

        Assert.Equal(1, At(extractor, "properties.template.scale.minReplicas").GetInt32());
        var grace = At(extractor, "properties.template.terminationGracePeriodSeconds").GetInt32();
        Assert.InRange(Setting("DOTNET_SHUTDOWNTIMEOUTSECONDS"), 300, grace - 1);

        var readers = Setting("FabricRag__Extraction__Workers__Count");
        var painters = (readers + 1) / 2;
        var workers = (readers + painters) * Setting("FabricRag__Extraction__Workers__MaxMemoryBytes");
        var gibibytes = At(Container(extractor), "resources.memory").GetString()!.Replace("Gi", "", StringComparison.Ordinal);
        var leftForService = (long.Parse(gibibytes, CultureInfo.InvariantCulture) << 30) - workers;
        Assert.InRange(leftForService, 512 << 20, long.MaxValue);
    }

    [Fact]
    public async Task The_sync_job_is_made_only_for_sources_and_may_write_only_their_collections()
    {
        var provisioned = await Provisioned.GetAsync("""
            param syncSources = [
              { source: 'https://contoso.sharepoint.com/sites/hr', collection: 'hr', options: ['--permissions'] }
              { source: 'https://example.invalid/' }
            ]
            """);
        var job = Assert.Single(provisioned.OfType("Microsoft.App/jobs"));
        var arguments = Container(job).Items("args").Select(argument => argument.GetString()!).ToList();
        var roles = provisioned.OfType("Microsoft.KeyVault/vaults/secrets")
            .Single(secret => secret.Text("name")!.EndsWith("--sync--Roles", StringComparison.Ordinal));
        var grants = provisioned.OfType("Microsoft.Authorization/roleAssignments")
            .Where(grant => At(grant, "properties.principalId").ToString().Contains("/id-sync'", StringComparison.Ordinal));

        Assert.Empty((await Provisioned.GetAsync()).OfType("Microsoft.App/jobs"));
        Assert.Equal("Schedule", At(job, "properties.configuration").Text("triggerType"));
        Assert.Contains("/id-sync", At(job, "identity.userAssignedIdentities").ToString());
        Assert.Equal(["sources", "sync"], arguments[..2]);
        Assert.Equal(
            ["--permissions --reader user:sync", ""],
            JsonElement.Parse(arguments[2]).EnumerateArray().Select(step => string.Join(' ', step.Items("options"))));
        Assert.Equal("writer:hr,writer:default", At(roles, "properties").Text("value"));
        Assert.Contains("/registries/", Assert.Single(grants).Text("id"));
    }

    /// <summary>For each service, the names of the stack's own variables that the AppHost gives it when every connection string is set.</summary>
    private static async Task<Dictionary<string, List<string>>> LocalVariablesAsync()
    {
        var source = string.Concat(Directory.GetFiles(Repository.PathOf("FabricRag.AppHost"), "*.cs").Select(File.ReadAllText));
        var connections = UsedConnections().Matches(source).SelectMany(match => match.Groups[1].Captures).Select(name => $"--ConnectionStrings:{name}=https://127.0.0.1/").ToList();
        Assert.NotEmpty(connections);

        await using var builder = await DistributedApplicationTestingBuilder.CreateAsync<Projects.FabricRag_AppHost>([.. connections], (_, host) => host.EnvironmentName = "Testing");
        await using var app = await builder.BuildAsync();
        Dictionary<string, List<string>> variables = [];
        foreach (var service in builder.Resources.OfType<ProjectResource>())
        {
            var context = new EnvironmentCallbackContext(builder.ExecutionContext, service);
            foreach (var annotation in service.Annotations.OfType<EnvironmentCallbackAnnotation>())
            {
                await annotation.Callback(context);
            }

            variables[service.Name] = [.. context.EnvironmentVariables.Keys.Where(name => !AspiresOwn().IsMatch(name))];
        }

        return variables;
    }

    private static JsonElement At(JsonElement resource, string path) => path.Split('.').Aggregate(resource, (node, name) => node.GetProperty(name));

    private static bool IsExternal(JsonElement app) => At(app, "properties.configuration.ingress").Flag("external");

    private static JsonElement Container(JsonElement app) => At(app, "properties.template.containers")[0];

    private static Dictionary<string, JsonElement> Variables(JsonElement app) => Container(app).Items("env").ToDictionary(variable => variable.Text("name")!);

    [GeneratedRegex(@"\.Using\((?:""(\w+)""(?:, )?)+\)")]
    private static partial Regex UsedConnections();

    [GeneratedRegex("^(OTEL|DOTNET|ASPNETCORE|ASPIRE|LOGGING)_")]
    private static partial Regex AspiresOwn();

    [GeneratedRegex("/id-([a-z]+)'")]
    private static partial Regex Identity();

    // A name ends in 13 characters that make it unique.
    [GeneratedRegex("/([a-z]+)-?[a-z0-9]{13}/(?:blobServices|providers/Microsoft.Authorization)")]
    private static partial Regex ResourceKind();
}
