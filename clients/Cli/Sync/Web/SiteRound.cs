using FabricRag.Cli.Output;
using FabricRag.Cli.Sync.Mirroring;
using FabricRag.Client;
using FabricRag.Contracts;

namespace FabricRag.Cli.Sync.Web;

/// <summary>One crawl of a site, and what it means for each document.</summary>
internal sealed class SiteRound
{
    private readonly SyncRound _round;
    private readonly SiteScope _scope;
    private readonly CrawlLimits _limits;
    private readonly Visitor _visitor;
    private readonly Crawler _crawler;
    private readonly Mirror _mirror;
    private readonly SiteMemory _memory;
    private readonly SiteUploader _uploader;
    private readonly HashSet<string> _contents = [];

    /// <summary>The names of the source's documents before this round, by their addresses.</summary>
    private readonly Dictionary<string, string> _documents = [];

    /// <summary>The visits that wait for the end of the crawl: a page must be compared with all others.</summary>
    private readonly List<Visit> _waiting = [];

    public SiteRound(SyncRound round, SiteScope scope, CrawlLimits limits, Visitor visitor)
    {
        _round = round;
        _scope = scope;
        _limits = limits;
        _visitor = visitor;
        _crawler = new(scope, limits, VisitAsync);
        _mirror = new(round) { ListsUnchanged = true };
        _memory = new(round);
        _uploader = new(round, _mirror, _memory, visitor);
    }

    public async Task<long> RunAsync(SitemapReader sitemaps)
    {
        await _memory.LoadAsync();
        await foreach (var document in _round.DocumentsAsync())
        {
            _documents[document.Settings.SourceUrl] = ArchiveOf(document) ?? document.Name;
        }

        await CrawlAsync(sitemaps);
        ExplainStart();
        await UploadWaitingAsync();
        foreach (var visit in _crawler.Visits.Values.Where(visit => visit.Result != VisitResult.Found))
        {
            Settle(visit);
        }

        await _memory.SaveAsync(_crawler.Visits.Values);
        var isEmpty = _crawler.Visits.Values.All(visit => visit.Result != VisitResult.Found);
        return await _mirror.RemoveOthersAsync(isEmpty);
    }

    /// <summary>The name of the archive that a document came out of, if it did.</summary>
    private static string? ArchiveOf(Document document)
    {
        var name = Uri.TryCreate(document.Settings.SourceUrl, UriKind.Absolute, out var address)
            ? SiteScope.NameOf(address, isPage: false)
            : "";
        return ZipFiles.IsArchive(name) && document.Name.StartsWith($"{name}/", StringComparison.Ordinal) ? name : null;
    }

    private Task<Visit> VisitAsync(Uri address) =>
        _visitor.VisitAsync(address, _memory.Find(address), _round.Run.Cancellation);

    private async Task CrawlAsync(SitemapReader sitemaps)
    {
        var bySitemap = sitemaps.Pages.Count > 0;
        if (_scope.StartsAtSitemap && !bySitemap)
        {
            throw new IOException($"{_scope.Name} lists no page within {_scope.Folder}. Nothing was changed.");
        }

        var seeds = _scope.StartsAtSitemap ? sitemaps.Pages : sitemaps.Pages.Prepend(_scope.Start);
        await TakeAsync(_crawler.CrawlAsync(seeds, onlyToDocuments: bySitemap));
        WarnOfLimits();

        // A whole sitemap says which pages the site has. A missing link does not, so the site is asked.
        var missedLinks = _crawler.Visits.Values.Any(
            visit => visit is { Result: VisitResult.Failed, Resource: null });
        if (!bySitemap || !sitemaps.IsComplete || _crawler.MetPageLimit || missedLinks)
        {
            var addresses = _documents.Keys.Select(_scope.Admit).OfType<Uri>();
            await TakeAsync(addresses.ToAsyncEnumerable().SelectMany(_crawler.VisitAsync));
        }
    }

    /// <summary>Files are uploaded as they come, so that few lie on disk at once.</summary>
    private async Task TakeAsync(IAsyncEnumerable<Visit> visits)
    {
        await using var found = visits.Where(visit => visit.Result == VisitResult.Found).GetAsyncEnumerator();
        for (var more = true; more;)
        {
            var bar = new ProgressBar("Crawling", _limits.MaxPages);
            await bar.ShowWhileAsync(_round.Run, async () =>
            {
                while (!_uploader.IsFull && (more = await found.MoveNextAsync()))
                {
                    bar.Detail = found.Current.Address.AbsolutePath;
                    bar.MoveTo(Math.Min(_crawler.Visits.Count, _limits.MaxPages));
                    Take(found.Current);
                }
            });
            await _uploader.FlushAsync();
        }
    }

    private void Take(Visit visit)
    {
        if (visit.Resource is not { IsPage: false, Canonical: null })
        {
            _waiting.Add(visit);
        }
        else if (Claim(visit))
        {
            _uploader.Add(visit, removedBlocks: []);
        }
    }

    private async Task UploadWaitingAsync()
    {
        var claimed = _waiting.FindAll(visit => !IsCopy(visit) && Claim(visit));
        var pages = claimed.Where(visit => visit.Resource!.IsPage)
            .Select(visit => (visit.Address, visit.Resource!.Blocks));
        var boilerplate = new Boilerplate([.. pages]);
        foreach (var visit in claimed)
        {
            var resource = visit.Resource!;
            var removed = boilerplate.In(resource.Blocks);
            if (resource.IsPage && removed.Length == resource.Blocks.Length)
            {
                _mirror.Release(NameOf(visit));
                Skip(visit, "It has no text of its own. Scripts are not run.");
                continue;
            }

            _uploader.Add(visit, removed);
            if (_uploader.IsFull)
            {
                await _uploader.FlushAsync();
            }
        }

        await _uploader.FlushAsync();
    }

    private static string NameOf(Visit visit) => SiteScope.NameOf(visit.Address, visit.Resource?.IsPage ?? false);

    /// <summary>Whether another address, which this one calls canonical, stands for it.</summary>
    private bool IsCopy(Visit visit)
    {
        var end = _crawler.EndOf(visit);
        if (end is null || end.Address == visit.Address)
        {
            return false;
        }

        return end.Result switch
        {
            VisitResult.Found => !end.Resource!.NoIndex,
            VisitResult.Absent => false,
            _ => _documents.ContainsKey(end.Address.AbsoluteUri),
        };
    }

    /// <summary>
    /// Of several addresses with the same content or the same name, the first becomes the document.
    /// </summary>
    private bool Claim(Visit visit)
    {
        var resource = visit.Resource!;
        if (resource.NoIndex)
        {
            Skip(visit, "It asks not to be indexed.");
            return false;
        }

        var key = resource.ContentKey();
        return !_contents.Contains(key) && _mirror.Keep(NameOf(visit)) && _contents.Add(key);
    }

    /// <summary>Decides whether the document of an address with no content stays.</summary>
    private void Settle(Visit visit)
    {
        var name = _documents.GetValueOrDefault(visit.Address.AbsoluteUri);
        var end = visit.Result == VisitResult.Moved ? EndOfRedirects(visit) : visit;
        var isFailure = end.Result == VisitResult.Failed || (end.Result == VisitResult.Refused && name is not null);
        if (isFailure && (name is not null || end == visit))
        {
            name ??= NameOf(visit);
            _mirror.Keep(name);
            _round.Report.Add(new(name, IngestStatus.Failed) { Error = end.Reason });
        }
        else if (name is null && visit.Reason is not null)
        {
            Skip(visit, visit.Reason);
        }
    }

    private Visit EndOfRedirects(Visit start)
    {
        HashSet<Uri> passed = [];
        var current = start;
        while (current?.Target is { } target && passed.Add(target))
        {
            current = _crawler.Visits.GetValueOrDefault(target.AbsoluteUri);
        }

        return current is { Target: null }
            ? current
            : new(start.Address, VisitResult.Refused) { Reason = "It redirects without end." };
    }

    private void Skip(Visit visit, string reason)
    {
        if (!_documents.ContainsKey(visit.Address.AbsoluteUri))
        {
            _round.Report.Add(new(NameOf(visit), IngestStatus.Skipped) { Error = reason });
        }
    }

    /// <summary>A crawl that found nothing at all is a failure of the source, and the start tells why.</summary>
    private void ExplainStart()
    {
        var visits = _crawler.Visits.Values;
        if (visits.Any(visit => visit.Result == VisitResult.Found)
            || (_round.Options.AllowEmpty && _documents.Count > 0))
        {
            return;
        }

        var reason = EndOfRedirects(visits.First()).Reason;
        var advice = _documents.Count > 0
            ? " If the site is gone, pass --allow-empty to remove its documents."
            : "";
        throw new IOException($"{_scope.Name} has no page that can be read. {reason} Nothing was changed.{advice}");
    }

    private void WarnOfLimits()
    {
        if (_crawler.MetPageLimit)
        {
            _round.Run.Warn(
                $"The crawl stopped at {Words.Count(_limits.MaxPages, "page")}. Raise --max-pages for more.");
        }
        else if (_crawler.MetDepthLimit)
        {
            var depth = Words.Count(_limits.MaxDepth, "link");
            _round.Run.Warn($"Some pages lie more than {depth} from the start. Raise --max-depth for them.");
        }
    }
}
