using GraphEndpoint.Conformance;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Conformance;

public sealed class StandardSuiteTests
{
    public static TheoryData<string> Suites => [.. Suite.Standard];

    [SharedTheory]
    [MemberData(nameof(Suites))]
    public void Every_case_passes_or_deviates_as_listed(string suite)
    {
        var report = Suite.ReadStandard(suite, Folders.Shared).Run(Deviation.Known());
        Assert.True(report.Failures.Count == 0, string.Join('\n', report.Failures));
    }

    [SharedFact]
    public void Every_deviation_names_a_case()
    {
        var suites = Suite.Standard.Select(name => Suite.ReadStandard(name, Folders.Shared));
        Assert.Empty(Suite.StaleEntries(suites, Deviation.Known()));
    }
}
