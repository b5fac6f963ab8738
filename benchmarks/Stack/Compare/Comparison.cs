namespace FabricRag.Stack.Benchmarks.Compare;

/// <summary>The turns of each measure, and the table of their medians.</summary>
internal sealed class Comparison
{
    private readonly List<(string Measure, double Before, double After)> _turns = [];

    public void Add(string measure, double before, double after)
    {
        _turns.Add((measure, before, after));
        Console.Error.WriteLine($"{measure}: {before:F1} against {after:F1}");
    }

    public void Print()
    {
        Console.WriteLine("| Median of turns | Earlier | This checkout | Ratio |\n|---|---|---|---|");
        foreach (var turns in _turns.GroupBy(turn => turn.Measure))
        {
            var (before, after) = (turns.Select(turn => turn.Before).Median(), turns.Select(turn => turn.After).Median());
            var ratio = turns.Select(turn => turn.After / turn.Before).Median();
            Console.WriteLine($"| {turns.Key} | {before:F1} | {after:F1} | {ratio:F3} |");
        }
    }
}
