using System.Buffers.Text;
using System.Globalization;
using System.Text;

namespace FabricRag.Pipeline;

/// <summary>Pages through a list by its sort key, so that items added meanwhile shift nothing.</summary>
internal static class Paging
{
    public const int MaxItems = 1000;

    /// <param name="size">The request's <c>page_size</c>.</param>
    /// <param name="token">The request's <c>page_token</c>.</param>
    /// <param name="read">Reads so many items after a key; null is the start.</param>
    /// <param name="key">An item's sort key.</param>
    /// <param name="visible">Whether the caller may see an item. A token never holds the key of one that they may not.</param>
    public static async Task<(List<T> Items, string NextToken)> ReadAsync<T>(
        int size, string token, Func<string?, int, Task<List<T>>> read, Func<T, string> key, Func<T, bool> visible)
    {
        size = size switch
        {
            0 => 100,
            > 0 and <= MaxItems => size,
            _ => throw DomainErrors.InvalidArgument("page_size", $"A page holds 1 to {MaxItems} items."),
        };
        var after = token.Length == 0 ? null
            : Base64Url.IsValid(token) ? Encoding.UTF8.GetString(Base64Url.DecodeFromChars(token))
            : throw InvalidToken();

        if (after?.Any(char.IsControl) == true)
        {
            throw InvalidToken();
        }

        List<T> items = [];
        while (items.Count <= size)
        {
            var found = await read(after, size + 1);
            items.AddRange(found.Where(visible));
            if (found.Count <= size)
            {
                break;
            }

            after = key(found[^1]);
        }

        return items.Count <= size ? (items, "") : (items[..size], Base64Url.EncodeToString(Encoding.UTF8.GetBytes(key(items[size - 1]))));
    }

    /// <summary>The key of an item that is sorted by a number, and then by a text.</summary>
    public static string KeyOf(long number, string text) => FormattableString.Invariant($"{number}:{text}");

    public static (long Number, string Text) ParseKey(string key) =>
        key.Split(':', 2) is [var digits, var text] && long.TryParse(digits, CultureInfo.InvariantCulture, out var number)
            ? (number, text)
            : throw InvalidToken();

    public static (DateTime Time, string Text) ParseTimeKey(string key)
    {
        var (ticks, text) = ParseKey(key);
        var isTime = ticks >= 0 && ticks <= DateTime.MaxValue.Ticks;
        return isTime ? (new DateTime(ticks, DateTimeKind.Utc), text) : throw InvalidToken();
    }

    public static Exception InvalidToken() => DomainErrors.InvalidArgument("page_token", "This is not a token that an earlier page gave.");
}
