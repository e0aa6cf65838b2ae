using System.Net.Sockets;
using System.Text;
using GraphEndpoint.Formats;
using GraphEndpoint.Server;
using GraphEndpoint.Tests.EndToEnd;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace GraphEndpoint.Tests.Server;

/// <summary>The routes inside another application, where a test can watch a request begin and end.</summary>
public class HostedEndpointTests
{
    [Theory]
    [InlineData(Sample.Silent)]
    [InlineData(Sample.Endless)]
    public async Task A_client_that_hangs_up_cancels_its_query(string query)
    {
        using var database = GraphDatabase.CreateTemporary();
        database.Load([RdfSource.FromFile(Sample.Data)]);
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRoutingCore();
        await using var application = builder.Build();

        TaskCompletionSource began = new(TaskCreationOptions.RunContinuationsAsynchronously), ended = new();
        application.Use(async (context, next) =>
        {
            began.SetResult();
            await next(context);
            ended.SetResult();
        });
        application.MapGroup("/space").MapSparqlEndpoint(database, new() { Timeout = null });
        await application.StartAsync();

        using (var client = new TcpClient("127.0.0.1", new Uri(application.Urls.Single()).Port))
        {
            var request = $"GET /space/sparql?query={Uri.EscapeDataString(query)} HTTP/1.1\r\nHost: localhost\r\n\r\n";
            await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes(request));
            await began.Task.WaitAsync(RunningCommand.Patience);
            Assert.NotSame(ended.Task, await Task.WhenAny(ended.Task, Task.Delay(100)));
        }

        await ended.Task.WaitAsync(RunningCommand.Patience);
    }

    [Fact]
    public void A_negative_timeout_is_refused() =>
        Assert.Throws<ArgumentOutOfRangeException>(() => new SparqlEndpointOptions { Timeout = TimeSpan.FromSeconds(-1) });
}
