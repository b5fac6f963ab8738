namespace FabricRag.Web.Ui.Documents;

/// <summary>A list of tags or readers that is being edited.</summary>
public sealed class ListDraft(IEnumerable<string>? values = null)
{
    public List<string> Added { get; } = [.. values ?? []];

    /// <summary>What is still in the box. It counts too, since people type a value and press Save.</summary>
    public string Typed { get; set; } = "";

    public List<string> Values =>
        [.. Added.Union(Typed.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))];

    public void AddTyped()
    {
        Added.AddRange(Values.Except(Added).ToList());
        Typed = "";
    }
}
