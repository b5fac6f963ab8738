using System.Threading.RateLimiting;
using OpenTelemetry.Trace;

namespace FabricRag.ServiceDefaults.Telemetry;

/// <summary>
/// Traces all that a person does, and only part of a flood: tracing a search or a small file costs as much as the work.
/// </summary>
public sealed class RateLimitedSampler(RateLimiter limiter) : Sampler
{
    /// <summary>Begins up to 50 traces at once, and then 2 a second. Other spans follow their parents.</summary>
    public static Sampler Create() => new ParentBasedSampler(new RateLimitedSampler(
        new TokenBucketRateLimiter(new() { TokenLimit = 50, TokensPerPeriod = 2, ReplenishmentPeriod = TimeSpan.FromSeconds(1) })));

    public override SamplingResult ShouldSample(in SamplingParameters samplingParameters) =>
        new(limiter.AttemptAcquire().IsAcquired);
}
