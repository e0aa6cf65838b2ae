using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Policy;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace GraphEndpoint.Server.Guards;

/// <summary>An authorization policy of the application, applied as its middleware would apply it.</summary>
/// <remarks>It cannot be metadata of a route, since only the body tells whether a POST to /sparql writes.</remarks>
internal sealed class ApplicationPolicy(AuthorizationPolicy policy)
{
    /// <exception cref="InvalidOperationException">The application has no policy of this name.</exception>
    public static ApplicationPolicy? Find(string? name, IServiceProvider services)
    {
        if (name is null)
        {
            return null;
        }

        return new(services.GetService<IAuthorizationPolicyProvider>()?.GetPolicyAsync(name).GetAwaiter().GetResult()
            ?? throw new InvalidOperationException($"There is no authorization policy '{name}'. Add it with AddAuthorization()."));
    }

    /// <exception cref="ApplicationRefusedException">The application has answered, as with a challenge.</exception>
    public async Task RequireAsync(HttpContext context)
    {
        var evaluator = context.RequestServices.GetRequiredService<IPolicyEvaluator>();
        var authentication = await evaluator.AuthenticateAsync(policy, context);
        var verdict = await evaluator.AuthorizeAsync(policy, authentication, context, resource: context);
        var isAdmitted = false;
        var responder = context.RequestServices.GetRequiredService<IAuthorizationMiddlewareResultHandler>();
        await responder.HandleAsync(Admit, context, policy, verdict);
        if (!isAdmitted)
        {
            throw new ApplicationRefusedException();
        }

        Task Admit(HttpContext admitted)
        {
            isAdmitted = true;
            return Task.CompletedTask;
        }
    }
}

/// <summary>The application's authorization has refused the request, and has written the response itself.</summary>
internal sealed class ApplicationRefusedException : Exception;
