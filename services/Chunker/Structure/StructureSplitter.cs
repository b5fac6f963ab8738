using FabricRag.Contracts;
using FabricRag.Contracts.Stages;
using FabricRag.Text;

namespace FabricRag.Chunker.Structure;

/// <summary>Cuts a document where its structure does: a chunk lies within one section and one page, and fits the embedding model.</summary>
internal sealed class StructureSplitter(TokenBudget budget, SplitHeader header, string language)
{
    private const int MostTitleLines = 3;

    public IEnumerable<Chunk> Split(IReadOnlyList<Block> document)
    {
        var blocks = document.Where(block => block.Table is not null || !string.IsNullOrWhiteSpace(block.Text)).ToList();
        var outline = new Outline(header, budget);
        Queue<Chunk> closed = [];
        var packer = new ChunkPacker(budget, outline, language, closed);
        var linesAbove = 0;
        for (var i = 0; i < blocks.Count; i++)
        {
            var block = blocks[i];
            if (block.Table is not null)
            {
                new TableCutter(block, packer, language).Cut();
            }
            else if (block.Kind == BlockKind.Heading)
            {
                packer.Close();
                var inContext = outline.Enter(block, linesAbove);
                packer = new(budget, outline, language, closed);

                var next = blocks.ElementAtOrDefault(i + 1);
                linesAbove = ContinuesTitle(next, block) && linesAbove + 1 < MostTitleLines ? linesAbove + 1 : 0;

                // A heading with nothing under it would be in no chunk's path, so it becomes text itself.
                if (!inContext || (linesAbove == 0 && EndsSection(next, block)) || EndsPageOfHeadings(blocks, i))
                {
                    packer.Add(Part.Of(block), budget.Cost(block.Text));
                }
            }
            else
            {
                var parts = WithListAfter(blocks, i);
                AddText(packer, parts);
                i += parts.Count - 1;
            }

            if (i == blocks.Count - 1)
            {
                packer.Close();
            }

            while (closed.TryDequeue(out var chunk))
            {
                yield return chunk;
            }
        }
    }

    // On a page, levels are guessed from type sizes, and headings in a row are mostly the lines of one title.
    private static bool ContinuesTitle(Block? next, Block heading) => next is { Kind: BlockKind.Heading, HasPage: true } && next.Page == heading.Page;

    private static bool EndsSection(Block? next, Block heading) =>
        next is null || (next.Kind == BlockKind.Heading && Outline.LevelOf(next) <= Outline.LevelOf(heading));

    // A cover or a part's title page would have no chunk, and could not be found or cited.
    private static bool EndsPageOfHeadings(List<Block> blocks, int last)
    {
        bool IsOnPage(int index) => index >= 0 && index < blocks.Count && blocks[index].Page == blocks[last].Page;

        if (!blocks[last].HasPage || IsOnPage(last + 1))
        {
            return false;
        }

        var first = last;
        while (IsOnPage(first) && blocks[first].Kind == BlockKind.Heading)
        {
            first--;
        }

        return !IsOnPage(first);
    }

    private static List<Part> WithListAfter(List<Block> blocks, int first)
    {
        List<Part> parts = [Part.Of(blocks[first])];
        while (blocks.ElementAtOrDefault(first + parts.Count) is { Kind: BlockKind.ListItem } next
            && Part.Of(next) is var item && item.SharesPlaceWith(parts[0]))
        {
            parts.Add(item);
        }

        return parts;
    }

    // A list that fits a chunk stays with the paragraph that leads in to it, or at least with that paragraph's last sentence.
    private void AddText(ChunkPacker packer, List<Part> parts)
    {
        var costs = parts.ConvertAll(part => budget.Cost(part.Text));
        if (costs.Sum() > packer.Budget.Limit && parts is [{ Kind: BlockKind.Paragraph } lead, _, ..]
            && Sentences.Split(lead.Text, language) is [.., var before, var last])
        {
            packer.Add(lead.Slice(..before.End), budget.Cost(lead.Text.AsSpan(..before.End)));
            parts[0] = lead.Slice(last);
            costs[0] = budget.Cost(parts[0].Text);
        }

        var together = costs.Sum() <= packer.Budget.Limit ? parts.Count : costs.Take(2).Sum() <= packer.Budget.Limit ? 2 : 0;
        if (together > 0)
        {
            packer.Add(parts[..together], costs.Take(together).Sum());
        }

        for (var i = together; i < parts.Count; i++)
        {
            packer.Add(parts[i], costs[i]);
        }
    }
}
