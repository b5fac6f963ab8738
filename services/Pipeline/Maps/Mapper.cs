using FabricRag.Contracts.Stages;
using FabricRag.Maps;
using FabricRag.Maps.Layout;
using FabricRag.Pipeline.Catalog;
using FabricRag.ServiceDefaults.Access;
using FabricRag.ServiceDefaults.Telemetry;
using Microsoft.EntityFrameworkCore;

namespace FabricRag.Pipeline.Maps;

/// <summary>Makes the map of the chunks that a caller may see.</summary>
internal sealed class Mapper(CatalogStore catalog, MapSampler sampler, StageMeter meter) : IDisposable
{
    private const string ByDocument = "document";
    private const double DefaultPerplexity = 15;
    private const int DefaultSeed = 42;
    private const int DefaultPoints = 10_000;
    private const int MaxPoints = 50_000;

    // A map uses every core and holds all its vectors, so maps take turns.
    private readonly SemaphoreSlim _turn = new(1);

    public async Task<(MapSummary Summary, List<MapPoint> Points)> MapAsync(MapRequest request, Caller caller, CancellationToken cancellationToken)
    {
        var collection = caller.Readable(request.Collection);
        var perplexity = request.Perplexity switch { 0 => DefaultPerplexity, >= 2 and <= 100 => request.Perplexity, _ => throw DomainErrors.InvalidArgument("perplexity", "The perplexity is 2 to 100.") };
        var most = request.MaxPoints switch { 0 => DefaultPoints, > 0 and <= MaxPoints => request.MaxPoints, _ => throw DomainErrors.InvalidArgument("max_points", $"A map has 1 to {MaxPoints} points.") };
        var seed = request.HasSeed ? request.Seed : DefaultSeed;
        var (filter, condition) = IndexFilter.Of(request.Filter);
        if (!await catalog.ReadAsync(db => db.Collections.AnyAsync(known => known.Name == collection, cancellationToken)))
        {
            throw DomainErrors.NoSuchCollection(collection);
        }

        await _turn.WaitAsync(cancellationToken);
        try
        {
            using var run = meter.Start("map");
            ScanRequest scan = new() { Collection = collection, Filter = filter, Condition = condition, Viewer = caller.Viewer, WithVectors = true };
            var (sample, total) = await sampler.SampleAsync(scan, most, seed, cancellationToken);
            var points = sample.Count > 0 ? sample.ConvertAll(chunk => chunk.Point) : throw DomainErrors.FailedPrecondition($"Collection '{collection}' has nothing to map.");
            var fields = points.SelectMany(point => point.Fields.Keys).Distinct().ToList();
            var field = FindField(request.ColorBy, fields);

            var places = await Task.Run(() => Tsne.Lay([.. sample.Select(chunk => chunk.Vector)], perplexity, seed, cancellationToken), cancellationToken);
            foreach (var (point, place) in points.Zip(places))
            {
                (point.X, point.Y) = (place.X, place.Y);
            }

            var groups = Legend.Group(points, point => field is null ? point.Document : point.Fields.GetValueOrDefault(field, ""));
            run.Complete(points.Count);
            return (new() { Collection = collection, ColorBy = field ?? ByDocument, Groups = { groups }, Chunks = total, Points = points.Count, Fields = { fields } }, points);
        }
        finally
        {
            _turn.Release();
        }
    }

    public void Dispose() => _turn.Dispose();

    /// <summary>Null for the document.</summary>
    private static string? FindField(string name, List<string> fields) =>
        fields.Find(name.Equals) ?? fields.Find(field => field.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? (name is "" or ByDocument ? null : throw DomainErrors.InvalidArgument("color_by", $"There is no field '{name}'. Colour by one of: {string.Join(", ", fields.Take(50).Append(ByDocument))}."));
}
