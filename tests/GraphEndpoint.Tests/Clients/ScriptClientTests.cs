using System.Diagnostics;
using GraphEndpoint.Tests.EndToEnd;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Clients;

/// <summary>Runs the scripts in tests/clients, which hold the assertions, against <c>serve</c>.</summary>
public class ScriptClientTests(SampleServer server) : IClassFixture<SampleServer>
{
    // Debian's packages are seen only by Debian's own interpreter, which need not be the first on PATH.
    private const string Python = "/usr/bin/python3";
    private const string PythonWrapper = "/usr/lib/python3/dist-packages/SPARQLWrapper";
    private const string PythonRemedy = "apt-get install python3-sparqlwrapper python3-rdflib";

    private string Endpoint => server.Client.BaseAddress!.AbsoluteUri;

    [ClientFact(PythonWrapper, PythonRemedy)]
    public async Task SparqlWrapper_queries_and_updates() =>
        Assert.Matches(@"Ran [1-9]\d* tests", await OutputOfAsync(Python, "python_clients.py", Endpoint, "SparqlWrapperTests"));

    [ClientFact(PythonWrapper, PythonRemedy)]
    public async Task Rdflib_uses_the_server_as_its_store() =>
        Assert.Matches(@"Ran [1-9]\d* tests", await OutputOfAsync(Python, "python_clients.py", Endpoint, "RdflibTests"));

    [ClientFact("tests/clients/node_modules/fetch-sparql-endpoint", "npm ci --prefix tests/clients")]
    public async Task Fetch_sparql_endpoint_queries_and_updates() =>
        Assert.Matches("pass [1-9]", await OutputOfAsync("node", "fetch-sparql-endpoint.js", Endpoint));

    private static async Task<string> OutputOfAsync(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Path.Combine(Folders.Repository, "tests", "clients"),
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["no_proxy"] = "127.0.0.1" },
        })!;
        try
        {
            var streams = Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            var output = string.Concat(await streams.WaitAsync(RunningCommand.Patience));
            await process.WaitForExitAsync();
            Assert.True(process.ExitCode == 0, output);
            return output;
        }
        finally
        {
            process.Kill();
        }
    }
}
