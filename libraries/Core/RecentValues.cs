using System.Collections.Concurrent;

namespace FabricRag;

/// <summary>Keeps the values that were used lately, up to a size. Any number of threads may use it.</summary>
/// <remarks>
/// It has two generations. When the newer is full the older is dropped, so there is no order to keep on each read, and
/// no sorting on a miss as in MemoryCache.
/// </remarks>
/// <param name="mostBytes">About how much both generations may hold together.</param>
/// <param name="bytesOf">About how much a value and its key take.</param>
public sealed class RecentValues<TKey, TValue>(int mostBytes, Func<TValue, int> bytesOf)
    where TKey : notnull
{
    private volatile ConcurrentDictionary<TKey, TValue> _newer = new();
    private volatile ConcurrentDictionary<TKey, TValue> _older = new();
    private int _newerBytes;

    /// <summary>The value is shared: never change it.</summary>
    public TValue GetOrAdd(TKey key, Func<TValue> create)
    {
        if (_newer.TryGetValue(key, out var value))
        {
            return value;
        }

        value = _older.TryGetValue(key, out var kept) ? kept : create();
        if (_newer.TryAdd(key, value) && Interlocked.Add(ref _newerBytes, bytesOf(value)) > mostBytes / 2)
        {
            Interlocked.Exchange(ref _newerBytes, 0);
            (_older, _newer) = (_newer, new());
        }

        return value;
    }
}
