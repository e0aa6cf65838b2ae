using System.Globalization;
using GraphEndpoint.Formats.Writing;
using GraphEndpoint.Server.Monitoring;
using GraphEndpoint.Storage;
using GraphEndpoint.Updating.Diffs;
using Microsoft.AspNetCore.Http;

namespace GraphEndpoint.Server;

/// <summary>Lists, compares, restores and forgets versions.</summary>
internal sealed class HistoryOperations(GraphDatabase database, Supervisor supervisor, WriteRunner writer)
{
    private const int UsualVersions = 100;
    private const int MostVersions = 10_000;

    public Task AnswerVersionsAsync(HttpContext context)
    {
        var parameters = ProtocolParameters.FromUrl(context.Request);
        return context.Request.Method switch
        {
            "POST" => WriteAsync(context, parameters, "restore", (transaction, version, stop) => transaction.Restore(version, stop)),
            "DELETE" => WriteAsync(context, parameters, "before", (transaction, version, _) => transaction.ForgetBefore(version)),
            _ => ListAsync(context, parameters),
        };
    }

    public Task AnswerDiffAsync(HttpContext context)
    {
        var parameters = ProtocolParameters.FromUrl(context.Request);
        var (from, to) = (VersionIn(parameters, "from"), VersionIn(parameters, "to"));
        var format = parameters.One("format") is { Length: > 0 } name ? VersionDiff.ParseFormat(name) : AcceptedBy(context.Request);
        var limit = NumberIn(parameters, "limit") ?? long.MaxValue;
        return supervisor.RunAsync(new(context, Operation.Download, $"diff {from} {to}", parameters), async cancellation =>
        {
            using var snapshot = database.Acquire();
            using var text = new TextChunks(new VersionDiff(snapshot.History, from, to, cancellation) { Limit = limit }.Lines(format));
            await ResponseBody.SendAsync(context, ContentTypeOf(format), text, cancellation);
        });
    }

    private static string ContentTypeOf(DiffFormat format) => format switch
    {
        DiffFormat.Json => "application/json",
        DiffFormat.Update => "application/sparql-update",
        _ => "text/plain; charset=utf-8",
    };

    private static DiffFormat AcceptedBy(HttpRequest request) => Enum.GetValues<DiffFormat>()
        .LastOrDefault(format => request.Headers.Accept.ToString().Contains(ContentTypeOf(format), StringComparison.OrdinalIgnoreCase));

    private static AsOf VersionIn(ProtocolParameters parameters, string name) =>
        AsOf.Parse(parameters.One(name) ?? throw new BadHttpRequestException($"the parameter '{name}' is missing"));

    private static long? NumberIn(ProtocolParameters parameters, string name) => parameters.One(name) switch
    {
        null or "" => null,
        var text when long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) => number,
        var text => throw new BadHttpRequestException($"the parameter '{name}' must be a whole number, not '{text}'"),
    };

    private async Task ListAsync(HttpContext context, ProtocolParameters parameters)
    {
        var limit = (int)Math.Min(NumberIn(parameters, "limit") ?? UsualVersions, MostVersions);
        using var snapshot = database.Acquire();
        var list = VersionList.Of(snapshot, NumberIn(parameters, "before") ?? long.MaxValue, limit);
        await ResponseBody.SendTextAsync(context, "application/json", list.ToJsonString() + "\n");
    }

    private Task WriteAsync(
        HttpContext context, ProtocolParameters parameters, string name, Action<Transaction, AsOf, CancellationToken> work)
    {
        return writer.AdmitAsync(context, async () =>
        {
            var version = VersionIn(parameters, name);
            await writer.CommitAsync(
                new(context, Operation.Update, $"{context.Request.Method} versions?{name}={version}", parameters),
                cancellation => database.WriteAsync(transaction => work(transaction, version, cancellation), cancellation));
            context.Response.StatusCode = StatusCodes.Status204NoContent;
        });
    }
}
