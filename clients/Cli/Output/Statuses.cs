using System.Text.Json.Nodes;

namespace FabricRag.Cli.Output;

/// <summary>Shows what became of an item, in the same way for every command.</summary>
internal static class Statuses
{
    public static void Status(this Screen screen, string status, string name, string? detail = null) =>
        screen.Line(Phrase(status) with { Text = $"{status,-10} " }, name, new(string.IsNullOrEmpty(detail) ? "" : $"  {detail}", status == "failed" ? Tone.Plain : Tone.Quiet));

    /// <summary>Shows the one item of a command: as its line, or as JSON with the status added.</summary>
    public static void Report(this Invocation run, JsonObject json, string status, string name, string? detail = null)
    {
        if (run.Json)
        {
            json["status"] = status;
            run.Out.Json(json);
        }
        else
        {
            run.Out.Status(status, name, detail);
        }
    }

    public static Phrase Phrase(string? status) => new(status ?? "", status switch
    {
        "failed" => Tone.Bad,
        "unchanged" or "queued" => Tone.Quiet,
        "skipped" or "cancelled" or "pending" or "running" or "deleting" or "removed" => Tone.Warning,
        _ => Tone.Good,
    });
}
