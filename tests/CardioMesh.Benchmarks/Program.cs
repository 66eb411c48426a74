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
    Console.WriteLine($"## {measurement.Name}");
    await measurement.RunAsync();
    Console.WriteLine();
}

return 0;
