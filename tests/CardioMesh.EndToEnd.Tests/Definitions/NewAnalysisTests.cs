using CardioMesh.Analyses;
using CardioMesh.Analyses.Options;
using CardioMesh.Cli;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Signals;
using CardioMesh.Reports;
using CardioMesh.Server;
using CardioMesh.V1;

namespace CardioMesh.EndToEnd.Tests.Definitions;

/// <summary>An analysis that exists only in this file reaches the command line, the console and a report.</summary>
public sealed class NewAnalysisTests : IDisposable
{
    private static readonly AnalysisCatalog Catalog = new([.. AnalysisCatalog.Default.All, new PeakDefinition()]);

    private readonly TemporaryFolder folder = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private string Recording => folder.Write("run.csv", "time (s),hr (bpm)\n0,90\n1,171\n2,120\n");

    [Fact]
    public async Task It_has_a_command_with_flags_a_table_and_a_report()
    {
        var (table, report) = (folder.PathOf("peak.csv"), folder.PathOf("peak.html"));
        var parsed = new CommandTree(Catalog).Parse(
            "peak", Recording, "--max-hr", "190", "--csv", table, "--report", report);

        Assert.Equal(0, await parsed.InvokeAsync(cancellationToken: Token));
        Assert.Contains("Default: 200.", parsed.CommandResult.Command.Options[0].Description);
        Assert.Contains("run.csv,90,", File.ReadAllText(table));
        Assert.Matches("Peak heart rate.*peak</th><td[^>]*>90.0<", File.ReadAllText(report).ReplaceLineEndings(""));
    }

    [Fact]
    public async Task It_has_a_form_in_the_console_that_is_checked_and_gives_its_report()
    {
        var settings = new ServerSettings { DataFolder = folder.PathOf("data"), GrpcPort = 0, HttpPort = 0 };
        await using var server = await RunningServer.StartAsync(settings, Catalog, Token);

        var page = await ConsoleUpload.PostAsync(server.HttpAddress, Recording, "analysis=peak", "peak--max-hr=190");
        var refused = await ConsoleUpload.PostAsync(server.HttpAddress, Recording, "analysis=peak", "peak--max-hr=9");

        Assert.Contains("Maximal rate (bpm)", page);
        Assert.Matches("<input type=\"number\" name=\"peak--max-hr\"[^>]* min=\"60\" max=\"250\"", page);
        Assert.Matches("peak</th><td[^>]*>90.0<", page);
        Assert.Contains("“Maximal rate” is 9. Give a number from 60 to 250 bpm.", refused);
    }

    public void Dispose() => folder.Dispose();

    /// <summary>It borrows two messages, where a real analysis has a proto file of its own.</summary>
    private sealed class PeakDefinition() : AnalysisDefinition<StairsOptions, FitKineticsResponse>(
        new("peak", "Peak heart rate", "Find the peak as a share of the maximum.", "peak run.csv"))
    {
        public override OptionSet<StairsOptions> Options { get; } = new PeakOptionSet();

        protected override Task<FitKineticsResponse> CallAsync(
            SignalSet signals, StairsOptions given, AnalysisCall call) =>
            Options.ApplyAsync(given, options => new FitKineticsResponse
            {
                EndValue = new()
                {
                    Value = 100 * signals.Require("hr", call.Limits).Values.Max() / options.MaxHr,
                    Unit = "%",
                },
            });

        protected override Report Describe(FitKineticsResponse response, SignalSet signals) =>
            new(Info.Title) { Tables = [ReportTable.OfEstimates("Estimates", ("peak", response.EndValue))] };
    }

    private sealed class PeakOptionSet : OptionSet<StairsOptions>
    {
        public PeakOptionSet() =>
            Add("max_hr", "Maximal rate", "What the peak is a share of.").Range(60, 250, "bpm").Default(200);
    }
}
