using System.Globalization;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace GraphEndpoint.Server;

/// <summary>The version and the instant that a request asks for, by parameters or as in RFC 7089.</summary>
internal static class RequestedTime
{
    public const string AcceptDatetime = "Accept-Datetime";

    public static Viewpoint Of(ProtocolParameters parameters) => new(
        parameters.One("as-of") is { Length: > 0 } version ? AsOf.Parse(version) : FromHeader(parameters.AcceptDatetime),
        parameters.One("valid-at") is { Length: > 0 } instant ? Instant.Parse(instant) : null);

    /// <summary>A write that took no notice of these would change other data than its sender has in mind.</summary>
    public static void RefuseForWrite(ProtocolParameters parameters)
    {
        if (Of(parameters) != default(Viewpoint))
        {
            throw new BadHttpRequestException($"a write works on the present data, and takes no as-of, valid-at or {AcceptDatetime}");
        }
    }

    /// <summary>Says which version answers, if one was asked for.</summary>
    public static void Confirm(HttpResponse response, Snapshot snapshot)
    {
        if (snapshot.Version is { } version)
        {
            response.Headers["Memento-Datetime"] = HeaderUtilities.FormatDate(version.Time);
            response.Headers["Database-Version"] = version.Number.ToString(CultureInfo.InvariantCulture);
            response.Headers.Append(HeaderNames.AccessControlExposeHeaders, "Memento-Datetime, Database-Version");
        }
    }

    /// <summary>An HTTP date has whole seconds, and must find the version whose Memento-Datetime it was.</summary>
    private static AsOf? FromHeader(string? text) => text switch
    {
        null or "" => null,
        _ when HeaderUtilities.TryParseDate(text, out var time) => AsOf.Time(time.AddTicks(TimeSpan.TicksPerSecond - 1)),
        _ => throw new BadHttpRequestException($"{AcceptDatetime} must be a date such as Thu, 19 Mar 2026 12:00:00 GMT, not '{text}'"),
    };
}
