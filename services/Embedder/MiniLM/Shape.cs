namespace FabricRag.Embedder.MiniLM;

/// <summary>The sizes of all-MiniLM-L6-v2.</summary>
internal static class Shape
{
    public const int Layers = 6;
    public const int Width = 384;
    public const int ExpandedWidth = 1536;
    public const int HeadWidth = 32;
    public const int HeadPairs = HeadWidth / 2;
    public const int MostTokens = 512;
}
