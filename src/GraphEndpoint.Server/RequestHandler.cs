using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Microsoft.Net.Http.Headers;

namespace GraphEndpoint.Server;

/// <summary>What the routes that take a query have in common: methods, cross-origin access, parameters and errors.</summary>
internal sealed partial class RequestHandler(Func<HttpContext, ProtocolParameters, Task> answer, ILogger logger)
{
    private const string Methods = "GET, HEAD, POST, OPTIONS";

    public async Task HandleAsync(HttpContext context)
    {
        var (request, response) = (context.Request, context.Response);
        response.Headers.AccessControlAllowOrigin = "*";
        try
        {
            if (HttpMethods.IsGet(request.Method) || HttpMethods.IsPost(request.Method) || HttpMethods.IsHead(request.Method))
            {
                response.Headers.Vary = HeaderNames.Accept;
                await answer(context, await ProtocolParameters.ReadAsync(request));
            }
            else if (HttpMethods.IsOptions(request.Method))
            {
                AnswerPreflight(response);
            }
            else
            {
                response.Headers.Allow = Methods;
                throw new BadHttpRequestException(
                    $"a query is sent with GET or POST, not {request.Method}", StatusCodes.Status405MethodNotAllowed);
            }
        }
        catch (Exception error) when (error is OperationCanceledException or ConnectionResetException)
        {
            // The client is gone, or the server is stopping.
            context.Abort();
        }
        catch (Exception error)
        {
            await FailAsync(context, Problem.Of(error), error);
        }
    }

    private static void AnswerPreflight(HttpResponse response)
    {
        response.StatusCode = StatusCodes.Status204NoContent;
        response.Headers.Allow = Methods;
        response.Headers.AccessControlAllowMethods = Methods;
        response.Headers.AccessControlAllowHeaders = "Accept, Authorization, Content-Type, *";
        response.Headers.AccessControlMaxAge = "86400";
    }

    private async Task FailAsync(HttpContext context, Problem problem, Exception cause)
    {
        if (problem.Status == StatusCodes.Status500InternalServerError)
        {
            LogFailure(cause);
        }

        if (context.Response.HasStarted)
        {
            // Ending the response in the usual way would make part of a result look like the whole.
            LogBrokenOff(problem.Detail);
            context.Abort();
            return;
        }

        await problem.SendAsync(context.Response);
    }

    [LoggerMessage(Level = LogLevel.Error, Message = "A query failed")]
    private partial void LogFailure(Exception cause);

    [LoggerMessage(Level = LogLevel.Warning, Message = "A response was broken off: {Reason}")]
    private partial void LogBrokenOff(string reason);
}
