using System.Buffers.Text;
using System.Collections.Concurrent;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace FabricRag.Cli.Tests.Sync;

/// <summary>
/// Microsoft Graph and a tenant's download host on a loopback port, after the v1.0 reference for sites, shares, delta,
/// content and permissions. As under Sites.Selected, no site can be listed or searched for.
/// </summary>
internal sealed class GraphServer : IAsyncDisposable
{
    public const string Host = "contoso.sharepoint.com";
    public const string Signature = "signed-secret";

    private const string Graph = "https://graph.microsoft.com/v1.0";

    private readonly ConcurrentDictionary<string, (List<JsonObject> Items, int Token)> _listings = [];
    private WebApplication _app = null!;

    public List<Drive> Drives { get; } = [];

    public Dictionary<string, (Drive Drive, DriveItem Item)> SharingLinks { get; } = [];

    public int PageSize { get; set; } = 3;

    /// <summary>Each request that the client made, whether or not it was let through.</summary>
    public ConcurrentQueue<GraphCall> Calls { get; } = [];

    /// <summary>Runs before each request, and gives true when it has answered in the server's place.</summary>
    public Func<GraphCall, HttpContext, Task<bool>> Fault { get; set; } = (_, _) => Task.FromResult(false);

    public static Task<bool> ErrorAsync(HttpContext context, int status, string code, int? retryAfter = null)
    {
        context.Response.Headers.RetryAfter = retryAfter?.ToString(provider: null);
        return ReplyAsync(
            context, new() { ["error"] = new JsonObject { ["code"] = code, ["message"] = "It failed." } }, status);
    }

    public static async Task<bool> ReplyAsync(HttpContext context, JsonObject body, int status = 200)
    {
        context.Response.StatusCode = status;
        context.Response.ContentType = "application/json;odata.metadata=minimal;charset=utf-8";
        await context.Response.WriteAsync(body.ToJsonString());
        return true;
    }

    public async Task StartAsync() => _app = await Loopback.ServeAsync(HandleAsync);

    /// <summary>Carries every request to this server, whatever host it names.</summary>
    public HttpMessageHandler Connect() => new Tunnel(this);

    public Drive AddDrive(string sitePath, string name)
    {
        Drives.Add(new(sitePath, name));
        return Drives[^1];
    }

    public int Count(string kind) => Calls.Count(call => call.Kind == kind);

    /// <summary>Fails the calls of one kind that fit.</summary>
    public void Fail(string kind, int status, string code, Func<GraphCall, bool>? when = null) =>
        Fault = async (call, context) =>
        call.Kind == kind && when?.Invoke(call) != false && await ErrorAsync(context, status, code);

    public void Mend() => Fault = (_, _) => Task.FromResult(false);

    public ValueTask DisposeAsync() => _app.DisposeAsync();

    private static JsonObject Describe(Drive drive) =>
        new() { ["id"] = drive.Id, ["name"] = drive.Name, ["driveType"] = "documentLibrary", ["webUrl"] = drive.WebUrl };

    /// <summary>Pages a list one item at a time.</summary>
    private static JsonObject PageOf(HttpRequest request, JsonObject[] items)
    {
        var skip = int.TryParse(request.Query["$skiptoken"], out var number) ? number : 0;
        var page = new JsonObject { ["value"] = new JsonArray([.. items.Skip(skip).Take(1).Select(item => item.DeepClone())]) };
        if (skip + 1 < items.Length)
        {
            page["@odata.nextLink"] = $"https://graph.microsoft.com{request.Path}?$skiptoken={skip + 1}";
        }

        return page;
    }

    /// <summary>The changed items, each after its ancestors and after an outdated copy of itself.</summary>
    private static List<JsonObject> ChangesOf(Drive drive, int since, bool withSharing)
    {
        List<JsonObject> feed = [];
        foreach (var item in drive.Items.Values.Reverse())
        {
            var sharingChanged = withSharing && item.SharingChange > since;
            if (item.Change <= since && !sharingChanged)
            {
                continue;
            }

            feed.AddRange(item.Ancestors.Where(folder => folder.IsLive).Select(drive.ToJson));
            var latest = drive.ToJson(item);
            if (item is { Content: not null, Deleted: false })
            {
                feed.Add(drive.ToJson(item));
                feed[^1]["name"] = "outdated.txt";
            }

            if (sharingChanged)
            {
                latest["@microsoft.graph.sharedChanged"] = "True";
            }

            feed.Add(latest);
        }

        return feed;
    }

    private async Task HandleAsync(HttpContext context)
    {
        var request = context.Request;
        var call = new GraphCall(
            new($"https://{request.Host}{request.Path}{request.QueryString}"), request.Headers.Authorization);
        if (await Fault(call, context))
        {
            return;
        }

        if (call.Kind == "download")
        {
            var item = Drives.Single(drive => drive.Id == request.Query["drive"]).Items[request.Query["UniqueId"]!];
            await context.Response.Body.WriteAsync(item.Bytes);
        }
        else if (call.Authorization != $"Bearer {StubCredential.Token}")
        {
            await ErrorAsync(context, 401, "InvalidAuthenticationToken");
        }
        else if (!await AnswerAsync(context, request.Path.Value!["/v1.0/".Length..]))
        {
            await ErrorAsync(context, 404, "itemNotFound");
        }
    }

    private async Task<bool> AnswerAsync(HttpContext context, string path)
    {
        switch (path.Split('/'))
        {
            case ["sites", var site, "drives"] when site.Split(',') is [_, var key, _]:
                var sitePath = Encoding.UTF8.GetString(Convert.FromHexString(key));
                var drives = Drives.Where(drive => drive.SitePath == sitePath).Select(Describe);
                return await ReplyAsync(context, PageOf(context.Request, [.. drives]));
            case ["sites", Host or $"{Host}:", .. var parts]:
                var wanted = string.Concat(parts.Select(part => $"/{part}"));
                var found = Drives.Find(
                    drive => drive.SitePath.Equals(wanted, StringComparison.OrdinalIgnoreCase))?.SitePath;
                return found is not null
                    && await ReplyAsync(
                        context, new() { ["id"] = $"{Host},{Convert.ToHexString(Encoding.UTF8.GetBytes(found))},web" });
            case ["shares", ['u', '!', .. var encoded], "driveItem"]:
                var link = Encoding.UTF8.GetString(Base64Url.DecodeFromChars(encoded));
                return SharingLinks.TryGetValue(link, out var shared)
                    && await ReplyAsync(context, shared.Drive.ToJson(shared.Item));
            case ["drives", var id, .. var rest] when Drives.Find(drive => drive.Id == id) is { } drive:
                return await AnswerAsync(context, drive, rest);
            default:
                return await ErrorAsync(context, 403, "accessDenied");
        }
    }

    private async Task<bool> AnswerAsync(HttpContext context, Drive drive, string[] path)
    {
        switch (path)
        {
            case []:
                return await ReplyAsync(context, Describe(drive));
            case ["root", "delta"]:
                return await DeltaAsync(context, drive);
            case ["root:", .. var parts]:
                var named = drive.Live.FirstOrDefault(item => item.Path == string.Join('/', parts));
                return named is not null && await ReplyAsync(context, drive.ToJson(named));
            case ["items", var id, "permissions"]:
                var shared = id == "root" ? drive.Root : drive.Items[id];
                return shared.IsLive && await ReplyAsync(context, PageOf(context.Request, shared.EffectiveGrants));
            case ["items", var id, "content"] when drive.Items[id].IsLive:
                context.Response.Redirect(
                    $"https://{Host}/_layouts/15/download.aspx?drive={drive.Id}&UniqueId={id}&tempauth={Signature}");
                return true;
            default:
                return false;
        }
    }

    private async Task<bool> DeltaAsync(HttpContext context, Drive drive)
    {
        var start = $"{Graph}/drives/{drive.Id}/root/delta";
        var query = context.Request.Query;
        var listing = query["listing"].FirstOrDefault();
        if (listing is null)
        {
            int? since = int.TryParse(query["token"], out var token) ? token : null;
            if (since < drive.OldestToken)
            {
                context.Response.Headers.Location = start;
                return await ErrorAsync(context, 410, "resyncChangesApplyDifferences");
            }

            var preferences = context.Request.Headers["Prefer"].ToString()
                .Split(',', StringSplitOptions.TrimEntries);
            var withSharing = preferences.ToHashSet()
                .IsSupersetOf(
                    ["deltashowremovedasdeleted", "deltatraversepermissiongaps", "deltashowsharingchanges"]);
            var feed = since is null
                ? [.. drive.Live.Reverse().Select(drive.ToJson)]
                : ChangesOf(drive, since.Value, withSharing);
            listing = Guid.NewGuid().ToString("N");
            _listings[listing] = (feed, drive.Changes);
        }

        var (items, next) = _listings[listing];
        var skip = int.TryParse(query["skip"], out var number) ? number : 0;
        var page = new JsonObject { ["value"] = new JsonArray([.. items.Skip(skip).Take(PageSize).Select(item => item.DeepClone())]) };
        if (skip + PageSize < items.Count)
        {
            page["@odata.nextLink"] = $"{start}?listing={listing}&skip={skip + PageSize}";
        }
        else
        {
            page["@odata.deltaLink"] = $"{start}?token={next}";
        }

        return await ReplyAsync(context, page);
    }

    private sealed class Tunnel(GraphServer server)
        : DelegatingHandler(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = false })
    {
        protected override async Task<HttpResponseMessage> SendAsync(
            HttpRequestMessage request, CancellationToken cancellationToken)
        {
            var address = request.RequestUri!;
            server.Calls.Enqueue(new(address, request.Headers.Authorization?.ToString()));
            using var local = new HttpRequestMessage(
                request.Method, server._app.Urls.First() + address.PathAndQuery);
            foreach (var (name, values) in request.Headers.NonValidated)
            {
                local.Headers.TryAddWithoutValidation(name, values);
            }

            local.Headers.Host = address.Host;
            var response = await base.SendAsync(local, cancellationToken);
            response.RequestMessage = request;
            return response;
        }
    }
}

internal sealed record GraphCall(Uri Address, string? Authorization)
{
    /// <summary>Such as "delta", "content", "permissions" or "download".</summary>
    public string Kind => Address.Host == GraphServer.Host ? "download" : Address.Segments[^1];

    public bool IsAbout(DriveItem item) => Address.AbsoluteUri.Contains(item.Id, StringComparison.Ordinal);

    public bool IsNextPage => Address.Query.Contains("listing=", StringComparison.Ordinal);
}
