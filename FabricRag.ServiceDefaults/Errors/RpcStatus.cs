using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using Grpc.Core;

namespace FabricRag.ServiceDefaults.Errors;

/// <summary>The one mapping between domain errors and gRPC's statuses with their details.</summary>
public static class RpcStatus
{
    /// <summary>The status to send. An error that came from another service is passed on as it came.</summary>
    public static RpcException ToRpcException(this DomainException error) =>
        error.InnerException as RpcException ?? error.ToStatus().ToRpcException();

    public static Google.Rpc.Status ToStatus(this DomainException error)
    {
        var status = new Google.Rpc.Status { Code = (int)error.Kind, Message = error.Message };
        if (error.Field is { } field)
        {
            var violation = new BadRequest.Types.FieldViolation { Field = field, Description = error.Message };
            status.Details.Add(Any.Pack(new BadRequest { FieldViolations = { violation } }));
        }

        if (error.Reason is { } reason)
        {
            status.Details.Add(Any.Pack(new ErrorInfo { Domain = "fabricrag", Reason = reason }));
        }

        if (error.RetryAfter is { } wait)
        {
            status.Details.Add(Any.Pack(new RetryInfo { RetryDelay = Duration.FromTimeSpan(wait) }));
        }

        return status;
    }

    public static DomainException ToDomainException(this RpcException error)
    {
        var status = error.GetRpcStatus() ?? new() { Code = (int)error.StatusCode, Message = error.Status.Detail };
        return status.ToDomainException(error);
    }

    public static DomainException ToDomainException(this Google.Rpc.Status status, RpcException? cause = null) =>
        new(System.Enum.IsDefined((ErrorKind)status.Code) ? (ErrorKind)status.Code : ErrorKind.Internal, status.Message, cause)
        {
            Field = status.GetDetail<BadRequest>()?.FieldViolations.FirstOrDefault()?.Field,
            Reason = status.GetDetail<ErrorInfo>()?.Reason,
            RetryAfter = status.GetDetail<RetryInfo>()?.RetryDelay?.ToTimeSpan(),
        };

    /// <inheritdoc cref="DomainException.Reason"/>
    public static string? Reason(this RpcException error) => error.ToDomainException().Reason;

    /// <inheritdoc cref="DomainException.RetryAfter"/>
    public static TimeSpan? RetryAfter(this RpcException error) => error.ToDomainException().RetryAfter;
}
