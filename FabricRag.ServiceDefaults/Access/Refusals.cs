using System.Globalization;
using FabricRag.ServiceDefaults.Errors;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Policy;

namespace FabricRag.ServiceDefaults.Access;

/// <summary>Turns a request away in the form that its sender understands.</summary>
internal sealed class Refusals(Schemes schemes) : IAuthorizationMiddlewareResultHandler
{
    private const string GrpcType = "application/grpc";

    public static Task WriteAsync(HttpContext context, DomainException refusal)
    {
        var response = context.Response;
        if (context.Request.ContentType?.StartsWith(GrpcType, StringComparison.OrdinalIgnoreCase) == true)
        {
            // A gRPC reply with no body carries its status in the headers.
            var status = refusal.ToRpcException();
            (response.StatusCode, response.ContentType) = (StatusCodes.Status200OK, GrpcType);
            response.Headers.GrpcStatus = ((int)status.StatusCode).ToString(CultureInfo.InvariantCulture);
            response.Headers.GrpcMessage = refusal.Message;
            foreach (var details in status.Trailers)
            {
                response.Headers[details.Key] = Convert.ToBase64String(details.ValueBytes);
            }

            return Task.CompletedTask;
        }

        var code = refusal.Kind switch
        {
            ErrorKind.Unauthenticated => StatusCodes.Status401Unauthorized,
            ErrorKind.PermissionDenied => StatusCodes.Status403Forbidden,
            ErrorKind.ResourceExhausted => StatusCodes.Status429TooManyRequests,
            _ => StatusCodes.Status503ServiceUnavailable,
        };
        response.Headers.WWWAuthenticate = code == StatusCodes.Status401Unauthorized ? "Bearer" : null;
        return Results.Problem(refusal.Message, statusCode: code).ExecuteAsync(context);
    }

    public async Task HandleAsync(RequestDelegate next, HttpContext context, AuthorizationPolicy policy, PolicyAuthorizationResult authorizeResult)
    {
        if (authorizeResult.Succeeded)
        {
            await next(context);
        }
        else if ((await context.AuthenticateAsync()).Failure is DomainException failure)
        {
            await WriteAsync(context, failure);
        }
        else if (schemes.Cookie is { } cookie && AsksForPage(context.Request))
        {
            await context.ChallengeAsync(cookie);
        }
        else
        {
            await WriteAsync(context, DomainErrors.Unauthenticated(WhyUnknown(context.Request)));
        }
    }

    private static bool AsksForPage(HttpRequest request) =>
        HttpMethods.IsGet(request.Method) && request.Headers.Accept.ToString().Contains("text/html", StringComparison.OrdinalIgnoreCase);

    private string WhyUnknown(HttpRequest request)
    {
        if (schemes.Role == ServiceRole.Stage)
        {
            return "This service takes only the stack's own calls. All services need the same FabricRag:Access:StackKey.";
        }

        return Schemes.BearerOf(request) is null
            ? "This needs an API key or a token, sent as Authorization: Bearer."
            : "The API key or token is not valid here, or has expired.";
    }
}
