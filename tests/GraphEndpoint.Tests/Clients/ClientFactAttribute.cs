using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Clients;

/// <summary>A fact that needs a client which is installed apart. CI forbids skipping.</summary>
public sealed class ClientFactAttribute : FactAttribute
{
    /// <param name="folder">Where the client is if it is installed; absolute, or from the repository's root.</param>
    /// <param name="remedy">The command that installs it.</param>
    public ClientFactAttribute(string folder, string remedy)
    {
        var isRequired = Environment.GetEnvironmentVariable("GRAPH_ENDPOINT_REQUIRE_SUITES") == "1";
        if (!isRequired && !Directory.Exists(Path.Combine(Folders.Repository, folder)))
        {
            Skip = $"{folder} is missing; `{remedy}` installs it.";
        }
    }
}
