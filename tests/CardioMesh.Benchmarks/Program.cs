using System.Diagnostics;
using CardioMesh.Benchmarks;
using CardioMesh.Benchmarks.Mesh;

if (args is [EchoServer.Argument, var port])
{
    await EchoServer.RunAsync(int.Parse(port, provider: null));
    return 0;
}

// Each argument selects the measurements whose name contains it. With none, all run.
var all = typeof(IMeasurement).Assembly.GetTypes()
    .Where(type => type is { IsAbstract: false } && type.IsAssignableTo(typeof(IMeasurement)))
    .Select(type => (IMeasurement)Activator.CreateInstance(type))
    .OrderBy(measurement => measurement.Name)
    .ToList();
var selected = all.FindAll(measurement => args.Length == 0 || args.Any(measurement.Name.Contains));
if (selected.Count == 0)
{
    Console.Error.WriteLine($"Choose from: {string.Join(", ", all.Select(measurement => measurement.Name))}.");
    return 2;
}

foreach (var measurement in selected)
{
    // The product runs without profile-guided compilation. The echo and its senders keep it, or the echo would lose.
    if (measurement.TimesThisProcess && Environment.GetEnvironmentVariable("DOTNET_TieredPGO") != "0")
    {
        var again = new ProcessStartInfo("dotnet", [typeof(IMeasurement).Assembly.Location, measurement.Name]);
        again.Environment["DOTNET_TieredPGO"] = "0";
        using var child = Process.Start(again);
        await child.WaitForExitAsync();
        if (child.ExitCode != 0)
        {
            return child.ExitCode;
        }

        continue;
    }

    Console.WriteLine($"## {measurement.Name}");
    await measurement.RunAsync();
    Console.WriteLine();
}

return 0;
