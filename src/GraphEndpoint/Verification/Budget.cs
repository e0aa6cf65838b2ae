using GraphEndpoint.Terms;
using static System.FormattableString;

namespace GraphEndpoint.Verification;

/// <summary>Bounds one reference evaluation by the solutions that it handles, so that every machine stops at the same place.</summary>
internal sealed class Budget(long steps, CancellationToken cancellation)
{
    private long spent;

    public void Spend()
    {
        cancellation.ThrowIfCancellationRequested();
        if (++spent > steps)
        {
            throw new BudgetException(steps);
        }
    }
}

internal sealed class BudgetException(long steps)
    : GraphEndpointException(Invariant($"plain evaluation takes more than {steps:N0} steps"));
