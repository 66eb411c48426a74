using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace CardioMesh.Benchmarks;

/// <summary>One warm Python process on one thread, which can import the scripts in <c>tests/baselines</c>.</summary>
internal sealed class Python : IDisposable
{
    private const string Loop = """
        import json, sys, time
        sys.dont_write_bytecode = True
        scope = {}
        for line in sys.stdin:
            kind, code = json.loads(line)
            started = time.process_time()
            value = (eval if kind == "eval" else exec)(code, scope)
            answer = value if kind == "eval" else time.process_time() - started
            print(json.dumps(answer, default=lambda x: x.tolist()), flush=True)
        """;

    private readonly Process process;

    public Python()
    {
        var start = StartInfo("-c", Loop);
        start.RedirectStandardInput = true;
        start.RedirectStandardError = false;
        process = Process.Start(start);
    }

    /// <summary>The variable <c>CARDIOMESH_TEST_PYTHON</c> names another interpreter.</summary>
    public static ProcessStartInfo StartInfo(params string[] arguments)
    {
        var start = ChildProcess.StartInfo(
            Environment.GetEnvironmentVariable("CARDIOMESH_TEST_PYTHON") ?? "/usr/bin/python3", arguments);
        start.Environment["PYTHONPATH"] = Repository.PathOf("tests/baselines");
        start.Environment["CARDIOMESH_TEST_DATA"] = RealData.Folder;
        start.Environment["OPENBLAS_NUM_THREADS"] = start.Environment["OMP_NUM_THREADS"] = "1";
        // Left to itself, OpenBLAS picks the best kernels for this processor.
        start.Environment.Remove("OPENBLAS_CORETYPE");
        start.Environment.Remove("OPENBLAS_L2_SIZE");
        return start;
    }

    /// <summary>
    /// Runs statements, whose variables stay for later ones, and returns the processor time that they took.
    /// </summary>
    public TimeSpan Run(string statements) =>
        TimeSpan.FromSeconds(double.Parse(Ask("exec", statements), CultureInfo.InvariantCulture));

    /// <summary>An expression's value, through JSON. NumPy arrays become lists.</summary>
    public T Get<T>(string expression) => JsonSerializer.Deserialize<T>(Ask("eval", expression));

    /// <summary>Gives Python a NumPy array.</summary>
    public void Set(string name, IEnumerable<double> values) =>
        Run($"import numpy; {name} = numpy.array({JsonSerializer.Serialize(values)}, dtype=float)");

    public void Dispose()
    {
        process.StandardInput.Close();
        process.WaitForExit();
        process.Dispose();
    }

    private string Ask(string kind, string code)
    {
        process.StandardInput.WriteLine(JsonSerializer.Serialize(new[] { kind, code }));
        return process.StandardOutput.ReadLine() ?? throw new InvalidOperationException(
            "Python failed; its error is above.");
    }
}
