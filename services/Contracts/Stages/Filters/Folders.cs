namespace FabricRag.Contracts.Stages.Filters;

/// <summary>The folders of document names, each without a slash at its ends.</summary>
public static class Folders
{
    /// <summary>"a/b/c.pdf" lies in "a" and "a/b".</summary>
    public static IEnumerable<string> Of(string document)
    {
        for (var slash = document.IndexOf('/'); slash >= 0; slash = document.IndexOf('/', slash + 1))
        {
            yield return document[..slash];
        }
    }
}
