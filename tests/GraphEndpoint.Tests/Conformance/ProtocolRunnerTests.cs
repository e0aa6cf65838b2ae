using GraphEndpoint.Conformance;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Conformance;

public sealed class ProtocolRunnerTests
{
    private const string Ask = "/sparql/?query=ASK%7B%7D";
    private const string Ok = "mf:expectedStatus hts:OK; ";
    private const string Turtle = """ht:headers ([ ht:fieldName "content-type"; ht:fieldValue "text/turtle; charset=utf-8" ]); """;

    [Theory]
    [InlineData(Ask, "mf:expectedStatus hts:Created, hts:StatusCode4xx", "expected Created or StatusCode4xx, but got 200")]
    [InlineData(Ask, Ok + "mf:expectedBoolean false", "expected false")]
    [InlineData(Ask, Ok + "mf:expectedFormat 'tabular'", "expected a result that is tabular")]
    [InlineData(Ask, Ok + "mf:expectedFormat 'RDF'", "expected RDF")]
    [InlineData(Ask, Ok + "mf:expectedLocation '$L$'", "expected a Location")]
    [InlineData(Ask, Ok + Turtle, "expected content-type")]
    [InlineData("/gsp?default", Ok + Turtle + "ht:body [ cnt:chars '<urn:absent> <urn:p> 1 .' ]", "urn:absent")]
    public void Each_kind_of_expectation_can_fail(string path, string expectation, string fault)
    {
        using var scratch = new ScratchFolder();
        var manifest = scratch.Write("manifest.ttl", $"""
            PREFIX mf: <{Manifest.Mf}> PREFIX ht: <{ProtocolCase.Ht}> PREFIX cnt: <{ProtocolCase.Cnt}>
            PREFIX hts: <http://www.w3.org/2011/http-statusCodes#>
            <> a mf:Manifest; mf:entries (<#case>) .
            <#case> a mf:ProtocolTest;
                mf:action [ ht:requests ([ ht:methodName "GET"; ht:absolutePath "{path}"; ht:resp [ {expectation} ] ]) ] .
            """);
        Assert.Contains(fault, Cases.Check(Manifest.ReadCases(manifest).Single()), StringComparison.Ordinal);
    }
}
