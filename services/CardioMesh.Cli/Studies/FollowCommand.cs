using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Client;
using CardioMesh.Transfer.Following;
using CardioMesh.Transfer.Import;
using CardioMesh.V1;

namespace CardioMesh.Cli.Studies;

internal sealed class FollowCommand : ClientCommand
{
    private readonly FolderOptions folder = new();
    private readonly NumberOption interval = new("--interval", "SECONDS", min: 0.05, max: 86_400)
    {
        Description = "How often to look at the folder.",
        DefaultValueFactory = _ => 1,
    };

    private readonly NumberOption closeAfter = new("--close-after", "SECONDS", min: 0, max: 1e9)
    {
        Description = "How long a visit's files must stay as they are before its recording is closed and analysed.",
        DefaultValueFactory = _ => 600,
    };

    private readonly ScopeOptions scope;

    public FollowCommand()
        : base(
            "follow",
            "Send a folder's new files and rows to a study as they are written, until stopped. It outlasts any outage.",
            example: "follow exports --study trial --pattern {subject}/{visit}.csv")
    {
        Add(folder.Folder);
        scope = ScopeOptions.OfStudy(this);
        AddOptions([interval, closeAfter, .. folder.All]);
    }

    protected override bool OutlastsOutages => true;

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var (root, reading) = (parsed.GetRequiredValue(folder.Folder), folder.ReadingOf(parsed, cancellationToken));
        var options = new FollowOptions(root, scope.Read(parsed).Study, reading, folder.ChoicesOf(parsed))
        {
            Pattern = folder.PatternOf(parsed),
            Interval = TimeSpan.FromSeconds(parsed.GetValue(interval).GetValueOrDefault()),
            CloseAfter = TimeSpan.FromSeconds(parsed.GetValue(closeAfter).GetValueOrDefault()),
        };
        Terminal.Note($"Following {root}, which has {FolderFiles.In(root, reading).Count:N0} files. Ctrl+C stops it.");
        try
        {
            await new Follower(client, options, Report, TimeProvider.System).RunAsync(cancellationToken);
        }
        catch (Exception) when (cancellationToken.IsCancellationRequested)
        {
            // Being stopped is its usual end.
        }

        return 0;

        void Report(FollowEvent happened) => Print(parsed, happened, () =>
        {
            var (kind, file) = (happened.Problem ? "problem: " : "", happened.Path is "" ? "" : $"{happened.Path}: ");
            Terminal.Line($"{DateTime.Now:yyyy-MM-dd HH:mm:ss}  {kind}{file}{happened.Text}");
        });
    }
}
