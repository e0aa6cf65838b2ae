using Microsoft.Playwright;

namespace GraphEndpoint.Tests.Browser;

/// <summary>The parts of the page around the editor.</summary>
public abstract class EditorTest(BrowserFixture fixture) : BrowserTest(fixture)
{
    protected ILocator Editor => Page.GetByRole(AriaRole.Textbox, new() { Name = "Query" });

    protected ILocator Status => Page.Locator(".query-status");

    protected ILocator Alert => Page.Locator(".query-problem");

    protected ILocator Starters => Page.Locator(".starter");

    protected ILocator Cells => Page.GetByRole(AriaRole.Gridcell);

    protected ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    protected async Task RunAsync(string query)
    {
        await Editor.FillAsync(query);
        await Editor.PressAsync("ControlOrMeta+Enter");
    }
}
