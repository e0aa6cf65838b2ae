using GraphEndpoint.Storage;
using Spectre.Console;

namespace GraphEndpoint.Cli.Terminal;

/// <summary>Shows the current phase of a load on standard error, and goes away when the load ends.</summary>
internal sealed class LoadProgressBar(ProgressTask task) : IProgress<LoadProgress>
{
    public static LoadReport Show(Func<IProgress<LoadProgress>?, LoadReport> load)
    {
        var console = AnsiConsole.Create(
            new() { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes });
        if (!console.Profile.Capabilities.Ansi)
        {
            return load(null);
        }

        return console.Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
            .Start(context => load(new LoadProgressBar(context.AddTask(nameof(LoadPhase.Reading)))));
    }

    public void Report(LoadProgress value)
    {
        task.Description = value.Phase.ToString();
        task.IsIndeterminate = value.Total is null;

        // A task that reaches 100 percent stops its clock, but another phase may follow.
        task.Value = value.Total is > 0 and var total ? Math.Min(99, 100.0 * value.Done / total) : 0;
    }
}
