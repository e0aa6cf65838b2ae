using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace GraphEndpoint.Tests.Server;

/// <summary>Somebody's application on loopback, with the policies "staff" and "editors". A cookie names the user's role.</summary>
internal sealed class HostApplication(WebApplication application) : IAsyncDisposable
{
    public const string Reader = "Cookie: role=reader";
    public const string Editor = "Cookie: role=editor";

    public HttpClient Client { get; } = new(new SocketsHttpHandler { UseProxy = false, UseCookies = false })
    {
        BaseAddress = new(application.Urls.Single()),
    };

    public IServiceProvider Services => application.Services;

    public static WebApplication Build(Action<WebApplicationBuilder> register)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRouting().AddWebEncoders().AddSingleton(TimeProvider.System).AddAuthenticationCore(options =>
        {
            options.AddScheme<RoleCookie>("role", null);
            options.DefaultScheme = "role";
        });
        builder.Services.AddAuthorizationBuilder()
            .AddPolicy("staff", policy => policy.RequireAuthenticatedUser())
            .AddPolicy("editors", policy => policy.RequireRole("editor"));
        register(builder);
        return builder.Build();
    }

    public static async Task<HostApplication> StartAsync(Action<WebApplicationBuilder> register, Action<WebApplication> map)
    {
        var application = Build(register);
        map(application);
        await application.StartAsync();
        return new(application);
    }

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        await application.StopAsync();
        await application.DisposeAsync();
    }

    private sealed class RoleCookie(IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logs, UrlEncoder encoder)
        : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
    {
        protected override Task<AuthenticateResult> HandleAuthenticateAsync() => Task.FromResult(Request.Cookies["role"] is { } role
            ? AuthenticateResult.Success(new(new(new ClaimsIdentity([new(ClaimTypes.Role, role)], Scheme.Name)), Scheme.Name))
            : AuthenticateResult.NoResult());

        protected override Task HandleChallengeAsync(AuthenticationProperties properties)
        {
            Response.Headers.WWWAuthenticate = "Role";
            return base.HandleChallengeAsync(properties);
        }
    }
}
