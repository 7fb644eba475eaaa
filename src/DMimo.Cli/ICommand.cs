using System.CommandLine;

namespace DMimo.Cli;

/// <summary>One command of the tool. Every class that implements this is offered, in alphabetical order.</summary>
internal interface ICommand
{
    Command Create(Terminal terminal);
}
