using Grpc.Core;

namespace FabricRag.Web.Tests.Support;

internal sealed class FakeTables : TableService.TableServiceBase
{
    /// <summary>How many rows have their result.</summary>
    public int Finished { get; set; }

    public override Task<TablePreview> PreviewResult(PreviewResultRequest request, ServerCallContext context)
    {
        var rows = Enumerable.Range(1, Finished)
            .Where(number => number > request.AfterRow)
            .Take(request.Rows)
            .Select(number => new PreviewRow { Number = number, Cells = { $"Reply {number}" } });
        return Task.FromResult(new TablePreview { Columns = { "reply" }, Rows = { rows }, TotalRows = 30 });
    }
}
