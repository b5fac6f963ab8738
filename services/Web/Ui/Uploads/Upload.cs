namespace FabricRag.Web.Ui.Uploads;

/// <summary>A file that the browser is sending, or has sent.</summary>
/// <param name="Id">The browser's number for it.</param>
/// <param name="Collection">Where it goes.</param>
/// <param name="Name">The document's name.</param>
public sealed record Upload(int Id, string Collection, string Name)
{
    public int Percent { get; set; }

    public bool IsSent { get; set; }

    public bool IsSkipped { get; set; }

    /// <summary>It was dropped or chosen on Ask, which then shows how it fares.</summary>
    public bool IsFromAsk { get; set; }

    /// <summary>Null once it is sent means that it was refused, or else unchanged.</summary>
    public string? JobId { get; set; }

    public string? Error { get; set; }
}
