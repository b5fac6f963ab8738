using FabricRag.Web.Ui.Ask;
using FabricRag.Web.Ui.Shell;
using FabricRag.Web.Ui.Uploads;
using FabricRag.Web.Ui.Viewer;

namespace FabricRag.Web.Ui;

internal static class UiExtensions
{
    public static void AddUi(this WebApplicationBuilder builder)
    {
        // A build that is not published has its assets in the source tree, where only Development looks by itself.
        builder.WebHost.UseStaticWebAssets();
        builder.Services.AddRazorComponents()
            .AddInteractiveServerComponents()
            .AddHubOptions(hub => hub.MaximumReceiveMessageSize = 512 << 10);
        builder.Services.AddScoped<Workspace>();
        builder.Services.AddScoped<OpenConversations>();
        builder.Services.AddScoped<UploadList>();
        builder.Services.AddScoped<ViewerHistory>();
    }

    public static void MapUi(this WebApplication app)
    {
        app.UseAntiforgery();
        app.MapStaticAssets().AllowAnonymous();
        app.MapRazorComponents<App>().AddInteractiveServerRenderMode(server => server.ContentSecurityFrameAncestorsPolicy = "'none'");
    }
}
