using System.CommandLine;
using CardioMesh.Cli;
using CardioMesh.Cli.Output;

return await StartupProfile.RunAsync(args.FirstOrDefault(), RunAsync);

async Task<int> RunAsync()
{
    var root = new RootCommand("Analyses exercise tests, from files or streamed from a study's sites.");
    Catalog.CommandsFor(args.FirstOrDefault()).ForEach(root.Subcommands.Add);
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
}
