using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Runtime.Versioning;
using System.Text;

namespace CardioMesh.EndToEnd.Tests.Machines;

/// <summary>A scientist's own computer: its files, its shell and its browser.</summary>
public sealed class DesktopTests : IDisposable
{
    private const string Recording = "time (s),hr (bpm),marker\n0,60,\n1,61,Übung µ\n2,62,\n";

    private readonly TemporaryFolder folder = new();

    [Theory]
    [InlineData("convert raw/a.csv --out file-link.csv"), InlineData("convert file-link.csv --out raw/a.csv")]
    [InlineData("convert raw/a.csv --out folder-link/a.csv"), InlineData("convert raw/a.csv --out deep/up/a.csv")]
    [InlineData("convert b.csv --merge raw/a.csv --out file-link.csv")]
    [InlineData("stairs b.csv raw/a.csv --age 30 --csv folder-link/a.csv")]
    public async Task No_link_lets_an_output_replace_an_input(string command)
    {
        Directory.CreateDirectory(folder.PathOf("raw/inner"));
        Directory.CreateDirectory(folder.PathOf("deep"));
        var raw = folder.Write("raw/a.csv", Recording);
        folder.Write("b.csv", Recording);
        File.CreateSymbolicLink(folder.PathOf("file-link.csv"), "raw/a.csv");
        Directory.CreateSymbolicLink(folder.PathOf("folder-link"), "raw");
        Directory.CreateSymbolicLink(folder.PathOf("inner-link"), "raw/inner");
        Directory.CreateSymbolicLink(folder.PathOf("deep/up"), "../inner-link/..");

        var run = await RunAsync(command);

        Assert.Equal((2, Recording), (run.ExitCode, File.ReadAllText(raw)));
        Assert.Contains("other than those to read", run.Error);
    }

    [Fact]
    public async Task Wildcards_that_no_shell_expanded_name_the_files_in_order()
    {
        Directory.CreateDirectory(folder.PathOf("p1"));
        Directory.CreateDirectory(folder.PathOf("p2"));
        Array.ForEach(
            ["p2/a.csv", "p1/b.csv", "p1/a.csv", "p1/.hidden.csv", "p1/a.txt"], name => folder.Write(name, Recording));

        (await RunAsync("stairs p?/*.csv --age 30 --csv cues.csv")).Succeeded();

        Assert.Equal(
            ["p1/a.csv", "p1/b.csv", "p2/a.csv"],
            File.ReadLines(folder.PathOf("cues.csv")).Skip(1).Select(row => row.Split(',')[0]));
        Assert.Contains("*.xlsx", (await RunAsync("inspect *.xlsx")).Error);
    }

    [Fact]
    public async Task Json_is_utf8_whatever_the_consoles_code_page()
    {
        var start = CommandLine.StartInfo("inspect", folder.Write("a.csv", Recording), "--json");
        (start.Environment["LC_ALL"], start.StandardOutputEncoding) = ("de_DE.ISO-8859-1", Encoding.UTF8);

        Assert.Contains("Übung µ", (await ChildProcess.RunAsync(start)).Succeeded());
    }

    [Fact]
    public async Task The_examples_never_replace_a_file_of_the_users()
    {
        var own = folder.Write("ramp.csv", Recording);

        var run = await RunAsync("example --out .");

        Assert.Equal((1, Recording), (run.ExitCode, File.ReadAllText(own)));
        Assert.Equal([own], Directory.GetFileSystemEntries(folder.Root));
    }

    [Fact, UnsupportedOSPlatform("windows")]
    public async Task With_no_arguments_on_a_desktop_it_serves_the_users_folder_once_and_opens_the_browser_each_time()
    {
        var opened = folder.Write("opened.txt", "");
        File.SetUnixFileMode(
            folder.Write("xdg-open", $"#!/bin/sh\necho \"$1\" >> {opened}\n"),
            UnixFileMode.UserRead | UnixFileMode.UserExecute);
        using var other = new TcpListener(IPAddress.Loopback, FreePort.Next());
        other.Start();
        var start = CommandLine.StartInfo();
        start.Environment["DISPLAY"] =
            start.Environment["WAYLAND_DISPLAY"] = start.Environment["SSH_CONNECTION"] = null;
        Assert.Equal(2, (await ChildProcess.RunAsync(start)).ExitCode);
        (start.Environment["DISPLAY"], start.Environment["XDG_DATA_HOME"]) = (":99", folder.PathOf("share"));
        start.Environment["PATH"] = $"{folder.Root}:{start.Environment["PATH"]}";

        // Another program has its port.
        start.Environment["CARDIOMESH_GrpcPort"] = $"{other.LocalEndpoint}".Split(':')[1];
        using var first = Process.Start(start);
        try
        {
            await Eventually.TrueAsync(
                () => Task.FromResult(File.ReadAllLines(opened).Length == 1), "the browser opens");
            Assert.Contains("already running", (await ChildProcess.RunAsync(start)).Succeeded());
            await Eventually.TrueAsync(() => Task.FromResult(File.ReadAllLines(opened).Length == 2), "it opens again");

            using var http = new HttpClient();
            var address = Assert.Single(File.ReadAllLines(opened).Distinct());
            Assert.Contains("New study", await http.GetStringAsync(address, TestContext.Current.CancellationToken));
            Assert.True(File.Exists(folder.PathOf("share/CardioMesh/cardiomesh.db")));
        }
        finally
        {
            first.Kill();
            await first.WaitForExitAsync(TestContext.Current.CancellationToken);
        }
    }

    public void Dispose() => folder.Dispose();

    private Task<ProcessOutput> RunAsync(string command)
    {
        var start = CommandLine.StartInfo(command.Split(' '));
        start.WorkingDirectory = folder.Root;
        return ChildProcess.RunAsync(start);
    }
}
