using System.CommandLine;
using CardioMesh.Analyses;
using CardioMesh.Cli;
using CardioMesh.Cli.Output;

Terminal.UseUnicode();
args = args is [] && OpenCommand.IsOnDesktop ? ["open"] : args;
return await StartupProfile.RunAsync(args.FirstOrDefault(), RunAsync);

async Task<int> RunAsync()
{
    var parsed = new CommandTree(AnalysisCatalog.Default).Parse(args);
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
        return Failure.Of(exception, parsed).Report();
    }
}
