namespace FabricRag.Pipeline;

/// <summary>Housekeeping that is done again and again. A round that fails is logged, and the next makes up for it.</summary>
internal abstract partial class PeriodicService(TimeSpan first, TimeSpan interval, TimeProvider time, ILogger logger)
    : BackgroundService
{
    public abstract Task SweepAsync(CancellationToken cancellationToken);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        for (var pause = first; ; pause = interval)
        {
            await Task.Delay(pause, time, stoppingToken);
            try
            {
                await SweepAsync(stoppingToken);
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                LogFailed(error);
            }
        }
    }

    [LoggerMessage(1, LogLevel.Warning, "A round of housekeeping failed, and will be tried again.")]
    private partial void LogFailed(Exception error);
}
