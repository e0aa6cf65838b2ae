using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace GraphEndpoint.Server.Guards;

/// <summary>A token that a request may present: as a Bearer token, or as the Basic password of any user.</summary>
internal sealed class Secret(string token)
{
    private const string Bearer = "Bearer ";
    private const string Basic = "Basic ";

    // Comparing hashes hides the token's length too.
    private readonly byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(token));

    public bool IsPresentedBy(HttpRequest request) =>
        CryptographicOperations.FixedTimeEquals(SHA256.HashData(TokenIn(request.Headers.Authorization.ToString())), hash);

    private static ReadOnlySpan<byte> TokenIn(string authorization)
    {
        if (authorization.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase))
        {
            return Encoding.UTF8.GetBytes(authorization[Bearer.Length..].Trim());
        }

        var pair = new byte[authorization.Length];
        return authorization.StartsWith(Basic, StringComparison.OrdinalIgnoreCase)
            && Convert.TryFromBase64Chars(authorization.AsSpan(Basic.Length), pair, out var length)
            && Array.IndexOf(pair, (byte)':', 0, length) is >= 0 and var colon
                ? pair.AsSpan((colon + 1)..length)
                : [];
    }
}
