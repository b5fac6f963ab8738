namespace FabricRag.Pipeline.Tests;

public sealed class MetadataTests : PipelineTest
{
    private string Indexed => string.Join(' ', Stages.Index[("default", "a.txt")].Header.Metadata.Select(item => $"{item.Key}={item.Value}"));

    [Fact]
    public async Task Metadata_is_changed_key_by_key_with_no_embedding_and_outlasts_a_reindex()
    {
        await Calls.IngestAsync("a.txt", Lines(2), new() { Metadata = { ["year"] = "2023", [" team "] = " hr ", ["old"] = "x" } });
        Assert.Equal("old=x team=hr year=2023", Indexed);

        await Calls.WaitAsync(await Calls.UpdateAsync(new() { Name = "a.txt", Metadata = { ["Year"] = "2024", ["old"] = "" } }));
        await Calls.WaitAsync(await Calls.UpdateAsync(new() { Name = "a.txt", Tags = new() { Values = { "t" } } }));
        Assert.Equal(("Year=2024 team=hr", 1, 2), (Indexed, Stages.Extracted.Count, Stages.Embedded.Count));

        await Calls.ReindexAsync();
        Assert.Equal(("Year=2024 team=hr", "hr"), (Indexed, (await Calls.GetAsync("a.txt")).Settings.Metadata["team"]));

        await Calls.WaitAsync(await Calls.UpdateAsync(new() { Name = "a.txt", ClearMetadata = true, Metadata = { ["new"] = "1" } }));
        Assert.Equal("new=1", Indexed);

        await Calls.WaitAsync(await Calls.UpdateAsync(new() { Name = "a.txt", Metadata = { ["new"] = "", ["New"] = "1" } }));
        Assert.Equal("New=1", Indexed);
    }

    [Fact]
    public async Task An_upload_states_its_metadata_anew_and_bad_metadata_changes_nothing()
    {
        await Calls.IngestAsync("a.txt", "one", new() { Metadata = { ["a"] = "1", ["b"] = "2" } });
        Assert.NotNull((await Calls.UploadAsync("a.txt", "one", new() { Metadata = { ["b"] = "2", ["a"] = "1" } })).Unchanged);
        await Calls.IngestAsync("a.txt", "one", new() { Metadata = { ["a"] = "3" } });

        Dictionary<string, string>[] refused =
        [
            new() { [" "] = "1" },
            new() { ["a=b"] = "1" },
            new() { ["b"] = "two\nlines" },
            new() { ["b"] = "1", ["B"] = "2" },
            new() { ["b"] = new('x', 4000) },
            Enumerable.Range(0, 51).ToDictionary(number => $"k{number}", _ => "1"),
        ];
        foreach (var metadata in refused)
        {
            await FailsAsync(StatusCode.InvalidArgument, () => Calls.UploadAsync("a.txt", "two", new() { Metadata = { metadata } }));
            await FailsAsync(StatusCode.InvalidArgument, () => Calls.UpdateAsync(new() { Name = "a.txt", Metadata = { metadata } }));
        }

        Assert.Equal(("a=3", 1), (Indexed, Stages.Embedded.Count));
    }
}
