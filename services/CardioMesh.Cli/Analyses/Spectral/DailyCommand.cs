using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Spectral.Daily;
using CardioMesh.V1;
using Google.Protobuf.Collections;
using Grpc.Core;

namespace CardioMesh.Cli.Analyses.Spectral;

internal sealed class DailyCommand : PooledCommand<AnalyzeDailyResponse>, IPlannableCommand, IResultPrinter
{
    private readonly OptionBindings<DailyOptions> flags;

    public DailyCommand()
        : this(Flags())
    {
    }

    private DailyCommand(OptionBindings<DailyOptions> flags)
        : base(
            DailyAnalysis.Name,
            "Compute MNG and activity from unsupervised days.",
            example: "daily monday.csv tuesday.csv --mass 75",
            "Days of one person. Without VO2 in them, it is predicted.",
            flags.Options) => this.flags = flags;

    public IEnumerable<Option> AnalysisOptions => flags.Options;

    public Trigger DefaultTrigger => Trigger.DayEnded;

    public Analysis ToAnalysis(ParseResult parsed) => new() { Daily = ReadOptions(parsed) };

    public bool TryPrint(Result result)
    {
        if (result.Daily is not null)
        {
            Print(result.Daily);
        }

        return result.Daily is not null;
    }

    protected override Pool Begin(ParseResult parsed, CallInvoker? server, CancellationToken cancellation)
    {
        var days = new DaysOfWear(ReadOptions(parsed), server, cancellation);
        return new Pool((_, contents) => days.AddAsync(contents), () => Task.FromResult(days.Response));
    }

    protected override void Print(AnalyzeDailyResponse response) => SpectralView.Print(response);

    protected override IEnumerable<ResultRow> Rows(AnalyzeDailyResponse response) => SpectralView.Rows(response);

    protected override RepeatedField<string> Warnings(AnalyzeDailyResponse response) => response.Warnings;

    private static OptionBindings<DailyOptions> Flags() => new OptionBindings<DailyOptions>()
        .Number("--mass", "KG", "Body mass, for METs and to predict VO2. Default: the file's.", (o, kg) => o.Mass = kg)
        .Text(
            "--input", "NAME", "The hip acceleration. Default: acc, or else the raw axes.", (o, name) => o.Input = name)
        .Text(
            "--output", "NAME", "Default: predicted or measured VO2, where there is any.", (o, name) => o.Output = name)
        .Number("--scale", "G", "The g in one count, for acceleration in counts.", (o, scale) => o.Scale = scale)
        .Number("--window", "SECONDS", "The windows' length. Default: 600.", (o, s) => o.Window = s)
        .Flag(
            "--search-window",
            "Take the longest of 200 to 1,000 s that fills every frequency.",
            o => o.SearchWindow = true)
        .Number("--threshold", "G", "What counts as active, and as excited. Default: 0.05.", (o, g) => o.Threshold = g)
        .Number(
            "--day-start",
            "SECONDS",
            "When a day begins. Default: midnight with clock times, else 0.",
            (o, s) => o.DayStart = s)
        .Number(
            "--max-gap", "SECONDS", "The longest time between samples to bridge. Default: 20.", (o, s) => o.MaxGap = s)
        .Number("--until", "SECONDS", "Leave out the samples from then on.", (o, s) => o.Until = s)
        .Flag(
            "--prts-shift", "Also show MNG less the 16 points by which it exceeded a PRTS's.", o => o.PrtsShift = true)
        .Flag("--raw-axes", "Derive the input from acc_x, acc_y and acc_z. Needed in a plan.", o => o.RawAxes = true);

    private DailyOptions ReadOptions(ParseResult parsed)
    {
        var options = flags.Read(parsed);
        DailyDefaults.Complete(options);
        return options;
    }
}
