using Grpc.Core;
using Grpc.Core.Interceptors;

namespace FabricRag.ServiceDefaults.Errors;

/// <summary>Says what a library's exception means for the caller. Null when it does not know.</summary>
public delegate DomainException? ErrorTranslator(Exception error);

/// <summary>Turns the domain errors of every gRPC method into statuses.</summary>
internal sealed class ErrorInterceptor(IEnumerable<ErrorTranslator> translators) : Interceptor
{
    public override Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation) =>
        RunAsync(() => continuation(request, context)).Unwrap();

    public override Task<TResponse> ClientStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream,
        ServerCallContext context,
        ClientStreamingServerMethod<TRequest, TResponse> continuation) =>
        RunAsync(() => continuation(requestStream, context)).Unwrap();

    public override Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        ServerStreamingServerMethod<TRequest, TResponse> continuation) =>
        RunAsync(() => continuation(request, responseStream, context));

    public override Task DuplexStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        DuplexStreamingServerMethod<TRequest, TResponse> continuation) =>
        RunAsync(() => continuation(requestStream, responseStream, context));

    /// <summary>Gives the method's task once it has succeeded.</summary>
    private async Task<TTask> RunAsync<TTask>(Func<TTask> method)
        where TTask : Task
    {
        try
        {
            var running = method();
            await running;
            return running;
        }
        catch (Exception error) when (Translate(error) is { } known)
        {
            throw known.ToRpcException();
        }
    }

    private DomainException? Translate(Exception error) =>
        error as DomainException
        ?? translators.Select(translate => translate(error)).FirstOrDefault(known => known is not null);
}
