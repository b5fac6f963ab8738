namespace FabricRag.Web.Ui.Controls;

internal static class Aria
{
    /// <summary>Blazor writes a Boolean as HTML's own attributes have it, and ARIA wants the word.</summary>
    public static string Of(bool value) => value ? "true" : "false";
}
