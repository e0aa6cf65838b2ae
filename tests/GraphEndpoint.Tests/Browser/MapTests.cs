using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace GraphEndpoint.Tests.Browser;

public sealed class MapTests(BrowserFixture fixture) : ResultsTest(fixture)
{
    private const string Prefix = "PREFIX geo: <http://www.opengis.net/ont/geosparql#> ";

    private const string IsPainted = """
        () => [...document.querySelectorAll('.map canvas')]
            .some(canvas => canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.some(byte => byte > 0))
        """;

    private ILocator Map => Page.Locator(".map");

    [BrowserTheory]
    [InlineData("'POINT(10 50)'^^geo:wktLiteral")]
    [InlineData("'<http://www.opengis.net/def/crs/EPSG/0/4326> POLYGON((49 9, 49 11, 51 11, 51 9, 49 9))'^^geo:wktLiteral")]
    [InlineData("""'{"type":"GeometryCollection","geometries":[{"type":"Point","coordinates":[10,50]}]}'^^geo:geoJSONLiteral""")]
    [InlineData("""'<Point xmlns="http://www.opengis.net/gml/3.2"><pos>10 50</pos></Point>'^^geo:gmlLiteral""")]
    public async Task The_map_fits_a_geometry_whose_popup_is_text(string geometry)
    {
        await RunAsync($"{Prefix} SELECT ({geometry} AS ?shape) ('{Markup}' AS ?name) (<javascript:alert(3)> AS ?iri) {{}}");
        await Button("Map").ClickAsync();
        await Expect(Page.Locator(".map-caption")).ToHaveTextAsync("1 geometry");
        await Expect(Map.GetByText("10°E", new() { Exact = true })).ToBeVisibleAsync();
        await Expect(Map.GetByText("50°N", new() { Exact = true })).ToBeVisibleAsync();
        await Page.WaitForFunctionAsync(IsPainted);

        await Map.ClickAsync();
        await Expect(Map.Locator("dd")).ToHaveTextAsync([Markup, "javascript:alert(3)"]);
        await Expect(Map.Locator("dl img, dl script, dl a")).ToHaveCountAsync(0);
    }

    [BrowserFact]
    public async Task A_hundred_thousand_points_are_painted_without_an_element_each()
    {
        const string Point = "STRDT(CONCAT('POINT(', STR(?n / 1000), ' ', STR(?d0 * 5 + ?d1 / 2), ')'), geo:wktLiteral)";
        await RunAsync($"{Prefix} SELECT ?n ({Point} AS ?point) {{ {Numbers(5)} }}");
        await Button("Map").ClickAsync();
        await Expect(Page.Locator(".map-caption")).ToHaveTextAsync("100,000 geometries");
        await Page.WaitForFunctionAsync(IsPainted);
        Assert.InRange(await Map.Locator("*").CountAsync(), 1, 200);
    }

    [BrowserFact]
    public async Task In_a_narrow_window_an_iri_has_room_in_its_popup_and_the_downloads_are_in_sight()
    {
        await Page.SetViewportSizeAsync(320, 900);
        await RunAsync(Prefix + "SELECT (<urn:example:place> AS ?place) ('POINT(1 2)'^^geo:wktLiteral AS ?shape) {}");
        await Button("Map").ClickAsync();
        await Expect(Page.Locator(".map-caption")).ToHaveTextAsync("1 geometry");
        await Map.ClickAsync();
        var link = await Map.Locator("dd").GetByRole(AriaRole.Button).BoundingBoxAsync();
        Assert.InRange(link!.Height, 10, 25);

        await Page.Locator(".downloads summary").ClickAsync();
        await Expect(Button("GeoJSON")).ToBeVisibleAsync();
        var menu = await Page.Locator(".downloads-list").BoundingBoxAsync();
        Assert.InRange(menu!.X, 0, 320 - menu.Width);
    }

    [BrowserFact]
    public async Task Rows_that_are_not_on_the_map_are_counted_and_downloaded()
    {
        await RunAsync(Prefix + "SELECT * { VALUES ?shape { 'POINT(1 2)'^^geo:wktLiteral 'POINT(oops)'^^geo:wktLiteral } }");
        await Button("Map").ClickAsync();
        await Expect(Page.Locator(".map-caption")).ToHaveTextAsync("1 geometry; 1 without a place on Earth");
        var (name, text) = await DownloadAsync("GeoJSON");
        Assert.Equal("results.geojson", name);
        Assert.Contains("\"coordinates\":[1,2]", text, StringComparison.Ordinal);
        Assert.Contains("POINT(oops)", text, StringComparison.Ordinal);
    }
}
