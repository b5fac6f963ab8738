using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json;
using FabricRag.ServiceDefaults;
using FabricRag.Testing.OpenAI;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace FabricRag.Web.Tests.Support;

/// <summary>The real Web in front of a scripted Query and Pipeline, for what a healthy stack cannot be made to do on cue.</summary>
internal sealed class TestWeb : IAsyncDisposable
{
    private readonly TempFolder _data = new();
    private ServiceHost _backend = null!;
    private ServiceHost _web = null!;

    public FakeQuery Query { get; } = new();

    public FakeChatModels ChatModels => Query.ChatModels;

    public FakeDocuments Documents { get; } = new();

    public FakeCollections Collections { get; } = new();

    public FakeJobs Jobs { get; } = new();

    public FakeSources Sources { get; } = new();

    public FakeTables Tables { get; } = new();

    public HttpClient Http { get; } = new(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = false });

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public static async Task<TestWeb> StartAsync(Dictionary<string, string?>? settings = null, TimeProvider? time = null)
    {
        var web = new TestWeb();
        settings = new(settings ?? []) { ["FabricRag:DataDirectory"] = web._data.Path };
        void AddTime(WebApplicationBuilder builder) => builder.Services.AddSingleton(time ?? TimeProvider.System);

        web._backend = await ServiceHost.StartAsync(
            ServiceRole.Public,
            builder =>
            {
                AddTime(builder);
                builder.Services.AddSingleton(web.Query).AddSingleton(web.Documents).AddSingleton(web.Collections).AddSingleton(web.Jobs);
                builder.Services.AddSingleton(web.Sources).AddSingleton(web.Tables);
                builder.Services.AddSingleton(web.ChatModels);
            },
            app =>
            {
                app.MapGrpcService<FakeQuery>();
                app.MapGrpcService<FakeDocuments>();
                app.MapGrpcService<FakeCollections>();
                app.MapGrpcService<FakeJobs>();
                app.MapGrpcService<FakeSources>();
                app.MapGrpcService<FakeTables>();
                app.MapGrpcService<FakeConversations>();
                FakeChatModels.Map(app);
            },
            settings);

        settings["services:query:http:0"] = settings["services:pipeline:http:0"] = web._backend.Address;
        web._web = await ServiceHost.StartAsync(
            ServiceRole.Web,
            builder =>
            {
                // The name by which the static assets are found.
                builder.Environment.ApplicationName = typeof(WebSettings).Assembly.GetName().Name!;
                AddTime(builder);
                builder.AddWeb();
            },
            app => app.MapWeb(),
            settings);
        web.Http.BaseAddress = new(web._web.Address);
        return web;
    }

    public static async Task<JsonElement> ReadAsync(HttpResponseMessage response) => await response.Content.ReadFromJsonAsync<JsonElement>(Token);

    public Uri At(string path) => new(Http.BaseAddress!, path);

    public Task<HttpResponseMessage> PostAsync(string path, string json) => Http.PostAsync(path, new StringContent(json, new MediaTypeHeaderValue("application/json")), Token);

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await _web.DisposeAsync();
        await _backend.DisposeAsync();
        _data.Dispose();
    }
}
