namespace GraphEndpoint.Benchmarks.Peers;

/// <summary>dotNetRDF's Leviathan engine, in memory, which needs about 2 GB for a million triples.</summary>
internal sealed class DotNetRdfEngine(string home) : InMemoryEngine
{
    public const string Name = "dotnetrdf";

    private const string Project = """
        <Project Sdk="Microsoft.NET.Sdk.Web">
          <PropertyGroup>
            <TargetFramework>net10.0</TargetFramework>
            <ImplicitUsings>enable</ImplicitUsings>
            <ServerGarbageCollection>false</ServerGarbageCollection>
          </PropertyGroup>
          <ItemGroup>
            <PackageReference Include="dotNetRdf.Core" Version="3.5.2" />
            <RuntimeHostConfigurationOption Include="System.GC.HeapHardLimitPercent" Value="66" />
          </ItemGroup>
        </Project>
        """;

    protected override void Install()
    {
        ServerFiles.CopyTo(home, "DotNetRdfServer.cs");
        File.WriteAllText(Path.Combine(home, "server.csproj"), Project);

        // The working folder may lie inside a repository, whose settings must not apply.
        File.WriteAllText(Path.Combine(home, "Directory.Build.props"), "<Project />");
        File.WriteAllText(Path.Combine(home, "Directory.Packages.props"), "<Project />");
        ChildProcess.Run("dotnet", home, "build", "-c", "Release", "--disable-build-servers");
    }

    protected override ChildProcess Start(string dataFile, int port) =>
        new("dotnet", home, "bin/Release/net10.0/server.dll", dataFile, $"{port}");
}
