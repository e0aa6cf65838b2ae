using System.Net;
using Microsoft.AspNetCore.Http;

namespace GraphEndpoint.Server.Guards;

/// <summary>Tells what only this machine can reach.</summary>
internal static class Loopback
{
    public static bool IsName(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || host.EndsWith(".localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IsAddress(address));

    /// <summary>Whether a server that listens on this URL is on loopback alone.</summary>
    public static bool IsUrl(string url) => IsName(BindingAddress.Parse(url).Host);

    public static bool Carries(ConnectionInfo connection) => IsAddress(connection.LocalIpAddress) && IsAddress(connection.RemoteIpAddress);

    private static bool IsAddress(IPAddress? address) =>
        address is not null && IPAddress.IsLoopback(address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address);
}
