namespace FabricRag.Web.Ui.Controls;

/// <summary>The folders in documents' names.</summary>
internal static class Folders
{
    /// <summary>A name as it is shown inside a folder.</summary>
    public static string Relative(string name, string folder) =>
        folder.Length > 0 && name.StartsWith($"{folder}/", StringComparison.Ordinal) ? name[(folder.Length + 1)..] : name;
}
