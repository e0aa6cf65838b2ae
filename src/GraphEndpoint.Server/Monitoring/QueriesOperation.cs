using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using GraphEndpoint.Server.Guards;
using Microsoft.AspNetCore.Http;

namespace GraphEndpoint.Server.Monitoring;

/// <summary>Lists and cancels what is running. Only a writer may, since the texts are other people's.</summary>
internal sealed class QueriesOperation(AccessGuard guard, Supervisor supervisor, EndpointLog log)
{
    private static readonly JsonSerializerOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public async Task ListAsync(HttpContext context)
    {
        await guard.CheckControlAsync(context);
        var jobs = supervisor.List().Select(job => new JsonObject
        {
            ["id"] = job.Id,
            ["operation"] = Job.NameOf(job.Operation),
            ["seconds"] = Math.Round(job.Elapsed.TotalSeconds, 3),
            ["client"] = job.Client?.ToString(),
            ["text"] = EndpointLog.Shorten(job.Text),
        });
        context.Response.Headers.CacheControl = "no-store";
        await ResponseBody.SendTextAsync(context, "application/json", new JsonArray([.. jobs]).ToJsonString(Readable) + "\n");
    }

    public async Task CancelAsync(HttpContext context)
    {
        await guard.CheckControlAsync(context);
        var id = (string?)context.Request.RouteValues["id"];
        var job = supervisor.List().Find(job => job.Id.ToString(CultureInfo.InvariantCulture) == id)
            ?? throw new BadHttpRequestException($"nothing with the id {id} is running", StatusCodes.Status404NotFound);
        log.Cancelled(context, job);
        job.Cancel();
        context.Response.StatusCode = StatusCodes.Status204NoContent;
    }
}
