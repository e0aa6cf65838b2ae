using System.Runtime.InteropServices;

namespace GraphEndpoint.Cli;

/// <summary>Turns Ctrl-C, SIGTERM and SIGHUP into cancellation, so that a verb can clean up. A second one kills.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    /// <param name="byCtrlC">False if the verb has a use of its own for that.</param>
    public Interruption(bool byCtrlC = true)
    {
        PosixSignal[] others = [PosixSignal.SIGTERM, PosixSignal.SIGHUP];
        var signals = byCtrlC ? [PosixSignal.SIGINT, .. others] : others;
        registrations = Array.ConvertAll(signals, signal => PosixSignalRegistration.Create(signal, OnSignal));
    }

    public CancellationToken Token => source.Token;

    // The source holds no resources, and stays usable for a signal that is being handled just now.
    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());

    private void OnSignal(PosixSignalContext context)
    {
        context.Cancel = !source.IsCancellationRequested;
        source.Cancel();
    }
}
