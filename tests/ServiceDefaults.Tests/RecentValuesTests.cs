namespace FabricRag.ServiceDefaults.Tests;

public sealed class RecentValuesTests
{
    [Fact]
    public void A_value_in_use_stays_and_the_rest_give_way()
    {
        var recent = new RecentValues<int, string>(mostBytes: 100, _ => 10);
        List<int> made = [];
        string Get(int key) => recent.GetOrAdd(key, () =>
        {
            made.Add(key);
            return $"value {key}";
        });

        foreach (var key in Enumerable.Range(1, 30))
        {
            Assert.Equal(("value 0", $"value {key}"), (Get(0), Get(key)));
        }

        Get(1);
        Assert.Equal([.. Enumerable.Range(0, 31), 1], made);
    }
}
