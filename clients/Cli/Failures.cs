using Grpc.Core;

namespace FabricRag.Cli;

/// <summary>Turns what goes wrong in a command into a message and an exit code.</summary>
internal static class Failures
{
    public static async Task<ExitCode> GuardAsync(CliCommand command, Invocation run)
    {
        try
        {
            if (run.Collections.Count > 1 && !command.TakesSeveralCollections)
            {
                throw CliException.WrongCall("This command works on one collection. Give --collection once.");
            }

            return await command.RunAsync(run);
        }
        catch (OperationCanceledException) when (run.Cancellation.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }
        catch (CliException error)
        {
            run.Fail(error.Message);
            return error.Code;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            run.Fail(error.Message);
            return ExitCode.ItemFailed;
        }
        catch (RpcException error)
        {
            run.Fail(error.Status.Detail is { Length: > 0 } detail ? detail : $"The stack answered {error.StatusCode}.");
            if (Advice(error, run.Surroundings) is { } advice)
            {
                run.Note(advice);
            }

            return error.StatusCode switch
            {
                StatusCode.InvalidArgument => ExitCode.WrongCall,
                StatusCode.Unavailable or StatusCode.DeadlineExceeded => ExitCode.Unreachable,
                _ => ExitCode.ItemFailed,
            };
        }
    }

    private static string? Advice(RpcException error, Surroundings surroundings) => error.Status switch
    {
        { StatusCode: StatusCode.Unavailable, DebugException: not null } when string.IsNullOrWhiteSpace(surroundings.ConnectionString) =>
            $"Start the local stack with `dotnet run --project FabricRag.AppHost`, or point {Surroundings.ConnectionVariable} at another.",
        { StatusCode: StatusCode.Unavailable, DebugException: not null } or { StatusCode: StatusCode.Unimplemented } =>
            $"Check the addresses in {Surroundings.ConnectionVariable}.",
        { StatusCode: StatusCode.Unavailable } => "`fabricrag doctor` tries each stage.",
        { StatusCode: StatusCode.Unauthenticated } => $"Give Key=KEY, or Scope=SCOPE for Microsoft Entra, in {Surroundings.ConnectionVariable}.",
        _ => null,
    };
}
