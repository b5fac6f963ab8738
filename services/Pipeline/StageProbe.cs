using FabricRag.ServiceDefaults.Calls;

namespace FabricRag.Pipeline;

/// <summary>Asks a stage service to try its own providers.</summary>
internal sealed class StageProbe(string stage, Stage<DiagnosticsService.DiagnosticsServiceClient> service) : IProviderProbe
{
    public async Task<IReadOnlyList<ProviderCheck>> ProbeAsync(CancellationToken cancellationToken)
    {
        try
        {
            var response = await service.CallAsync(CallKind.Interactive, (client, options) => client.DiagnoseAsync(new(), options).ResponseAsync, cancellationToken);
            return response.Checks;
        }
        catch (DomainException error)
        {
            return [new() { Stage = stage, Provider = "Unknown", Detail = error.Message, Fix = $"Read the {service.Name} service's log in the dashboard." }];
        }
    }
}
