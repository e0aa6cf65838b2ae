using System.CommandLine;

namespace GraphEndpoint.Cli.Verbs;

/// <summary>A subcommand. It fails by throwing, and <see cref="Program"/> chooses the message and the exit status.</summary>
internal abstract class Verb : Command
{
    protected Verb(string name, string description)
        : base(name, description) => SetAction(Run);

    protected abstract void Run(ParseResult line);

    protected Option<T> With<T>(Option<T> option)
    {
        Add(option);
        return option;
    }

    protected Argument<T> With<T>(Argument<T> argument)
    {
        Add(argument);
        return argument;
    }
}
