namespace FabricRag.Cli.Tests.Sync;

public sealed class SyncMetadataTests : GraphTest
{
    [Fact]
    public async Task Other_metadata_is_applied_in_place()
    {
        Drive.Add("a.txt", "a");
        await Shell.RunAsync("sync", Library, "--meta", "year=2023", "--meta", "draft=true");

        var changed = await Shell.RunAsync("sync", Library, "--meta", "year=2024", "--json");

        Assert.Equal(["updated a.txt"], changed.Statuses);
        Assert.Equal(new() { ["year"] = "2024" }, SettingsOf("a.txt").Metadata);
    }
}
