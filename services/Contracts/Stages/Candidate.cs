namespace FabricRag.Contracts.Stages;

public sealed partial class Candidate
{
    /// <summary>Moves the chunk's boxes into <see cref="PackedBoxes"/>.</summary>
    public void PackBoxes()
    {
        if (Chunk.Boxes.Count == 0 || Chunk.Boxes.Any(run => run.Box is null))
        {
            return;
        }

        PackedBoxes = new();
        foreach (var run in Chunk.Boxes)
        {
            PackedBoxes.Runs.Add([run.Start, run.Length, run.Box.Page]);
            PackedBoxes.Edges.Add([run.Box.Left, run.Box.Top, run.Box.Right, run.Box.Bottom]);
        }

        Chunk.Boxes.Clear();
    }

    /// <summary>The chunk with its boxes, wherever they travelled.</summary>
    public Chunk WholeChunk()
    {
        if (PackedBoxes is null)
        {
            return Chunk;
        }

        var whole = Chunk.Clone();
        foreach (var (run, edges) in PackedBoxes.Runs.Chunk(3).Zip(PackedBoxes.Edges.Chunk(4)))
        {
            var box = new Box { Page = run[2], Left = edges[0], Top = edges[1], Right = edges[2], Bottom = edges[3] };
            whole.Boxes.Add(new TextBox { Start = run[0], Length = run[1], Box = box });
        }

        return whole;
    }
}
