using System.CommandLine;
using CardioMesh.Cli;
using CardioMesh.Cli.Output;

var root = new RootCommand("Analyses exercise tests, from files or streamed from a study's sites.");

// Building every command takes longer than most analyses do, so a known one is built alone.
var named = Catalog.Commands().FirstOrDefault(command => command.Name == args.FirstOrDefault());
foreach (var command in named is null ? Catalog.Commands() : [named])
{
    root.Subcommands.Add(command);
}

var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Errors.Count > 0)
{
    return Failure.OfUsage(parsed).Report();
}

try
{
    return await parsed.InvokeAsync(new InvocationConfiguration
    {
        EnableDefaultExceptionHandler = false,
        // Long enough for a server to finish its commits after SIGTERM.
        ProcessTerminationTimeout = TimeSpan.FromSeconds(30),
    });
}
catch (Exception exception)
{
    return Failure.Of(exception).Report();
}
