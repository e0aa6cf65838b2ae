using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Cli;

/// <summary>What the server proves itself with in TLS.</summary>
/// <param name="Own">The certificate with the private key.</param>
/// <param name="Chain">It and those that lead from it to a root.</param>
internal sealed record ServerCertificate(X509Certificate2 Own, X509Certificate2Collection Chain)
{
    private const string PasswordVariable = "GRAPH_ENDPOINT_CERTIFICATE_PASSWORD";

    /// <summary>Reads PKCS #12 if the name ends in .pfx or .p12, and otherwise PEM, whose key may be in a file of its own.</summary>
    public static ServerCertificate Read(string path, string? keyPath)
    {
        var password = Environment.GetEnvironmentVariable(PasswordVariable);
        try
        {
            return Path.GetExtension(path).ToLowerInvariant() is ".pfx" or ".p12"
                ? ReadPkcs12(path, password)
                : ReadPem(path, keyPath, password);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException or IOException or UnauthorizedAccessException)
        {
            throw new GraphEndpointException($"{path}: cannot read a certificate with its key: {error.Message}", error);
        }
    }

    private static ServerCertificate ReadPkcs12(string path, string? password)
    {
        var chain = X509CertificateLoader.LoadPkcs12Collection(File.ReadAllBytes(path), password);
        var own = chain.FirstOrDefault(certificate => certificate.HasPrivateKey);
        return new(own ?? throw new CryptographicException("it holds no private key"), chain);
    }

    private static ServerCertificate ReadPem(string path, string? keyPath, string? password)
    {
        using var own = password is null
            ? X509Certificate2.CreateFromPemFile(path, keyPath)
            : X509Certificate2.CreateFromEncryptedPemFile(path, password, keyPath);
        var chain = new X509Certificate2Collection();
        chain.ImportFromPemFile(path);

        // Windows cannot do TLS with a key that came straight from PEM.
        return new(X509CertificateLoader.LoadPkcs12(own.Export(X509ContentType.Pkcs12), password: null), chain);
    }
}
