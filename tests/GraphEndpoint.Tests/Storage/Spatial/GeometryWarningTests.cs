using GraphEndpoint.Storage;
using GraphEndpoint.Terms;
using static GraphEndpoint.Tests.Storage.Spatial.GeometryData;

namespace GraphEndpoint.Tests.Storage.Spatial;

public sealed class GeometryWarningTests : IDisposable
{
    private readonly Store store = Store.CreateTemporary();

    public void Dispose() => store.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Each_load_counts_the_ill_formed_geometries_of_its_own_input(bool isLogged)
    {
        store.Insert(WithWkt(0, "inserted earlier"));
        var bad = Enumerable.Range(0, 7).Select(number => WithWkt(number, $"POINT({number})")).ToList();
        Quad[] good = [WithWkt(1, "POINT(1 2)"), WithWkt(2, "POINT EMPTY"), WithWkt(3, "<urn:unknown> POINT(1 2)")];

        var warnings = Load(isLogged, [.. bad, .. good]);

        Assert.Equal(11, store.Quads().Count);
        Assert.Equal(6, warnings.Count);
        Assert.All(warnings[..5], warning => Assert.Matches("""^data: ill-formed geometry "POINT\(\d\)": \S""", warning));
        Assert.StartsWith("data: 7 ill-formed geometries in all", warnings[5]);
        Assert.Empty(Load(isLogged, good));
        Assert.StartsWith("data: 2 ill-formed geometries in all", Load(isLogged, [bad[3], WithWkt(9, "new")])[^1]);
    }

    [Fact]
    public void A_long_literal_is_shown_by_its_start_on_one_line()
    {
        var warnings = Load(isLogged: true, [WithWkt(1, "LINESTRING(\n" + string.Concat(Enumerable.Repeat("1 2,", 1000)))]);

        Assert.Matches("""^data: ill-formed geometry "LINESTRING\( (1 2,){12}\.\.\.": """, warnings[0]);
        Assert.StartsWith("data: 1 ill-formed geometry in all", warnings[1]);
    }

    private List<string> Load(bool isLogged, Quad[] quads)
    {
        List<string> warnings = [];
        var source = QuadGenerator.SourceOf(quads) with { OnWarning = warnings.Add };
        store.Write(transaction => _ = isLogged ? transaction.Load([source]) : transaction.BulkLoad([source], new()));
        return warnings;
    }
}
