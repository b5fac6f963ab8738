using FabricRag.Contracts.Stages;

namespace FabricRag.Pipeline.Catalog;

/// <summary>
/// Several <see cref="ReaderList"/>s in one column, each of which must admit a viewer. Empty admits everyone.
/// </summary>
internal static class Audiences
{
    private const char Separator = '\t';

    /// <summary>Joins reader lists, or audiences.</summary>
    public static string Join(params IEnumerable<string> lists) =>
        string.Join(Separator, lists.SelectMany(Split).Distinct().Order(StringComparer.Ordinal));

    public static bool IsIn(this Viewer viewer, string audience) =>
        Split(audience).All(readers => viewer.MaySee(ReaderList.Split(readers)));

    private static string[] Split(string audience) =>
        audience.Split(Separator, StringSplitOptions.RemoveEmptyEntries);
}
