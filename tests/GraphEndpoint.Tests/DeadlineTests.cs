namespace GraphEndpoint.Tests;

public class DeadlineTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Whatever_came_first_is_the_cause(bool timeRunsOut)
    {
        using var caller = new CancellationTokenSource();
        using var deadline = new Deadline(timeRunsOut ? TimeSpan.Zero : null, caller.Token);
        if (timeRunsOut)
        {
            deadline.Token.WaitHandle.WaitOne();
        }

        caller.Cancel();
        Assert.True(deadline.Token.IsCancellationRequested);
        Assert.Equal(timeRunsOut, deadline.HasPassed);
    }
}
