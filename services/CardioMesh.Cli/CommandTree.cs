using System.CommandLine;
using CardioMesh.Analyses;
using CardioMesh.Analyses.Spectral;
using CardioMesh.Cli.Administration;
using CardioMesh.Cli.Analyses;
using CardioMesh.Cli.Cohorts;
using CardioMesh.Cli.Files;
using CardioMesh.Cli.Protocols;
using CardioMesh.Cli.Studies;
using CardioMesh.Cli.Studies.Corrections;
using CardioMesh.Cli.Studies.Export;
using CardioMesh.Cli.Studies.Plans;
using CardioMesh.Cli.Studies.Results;
using CardioMesh.Cli.Studies.Streaming;
using CardioMesh.Cli.Vo2;
using CardioMesh.Core.Protocols;

namespace CardioMesh.Cli;

/// <summary>Everything that the executable offers.</summary>
internal sealed class CommandTree(AnalysisCatalog analyses)
{
    /// <summary>Building every command takes longer than most analyses do, so a known one is built alone.</summary>
    public ParseResult Parse(params string[] arguments)
    {
        var all = Commands().ToList();
        var named = all.FindAll(command => command.Name == arguments.FirstOrDefault());
        var root = new RootCommand("Analyses exercise tests, from files or streamed from a study's sites.");
        (named.Count > 0 ? named : all).ForEach(command => root.Add(command.Build()));
        return root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
    }

    /// <summary>In the order of the help.</summary>
    private IEnumerable<(string Name, Func<Command> Build)> Commands() =>
    [
        ("open", () => new OpenCommand()),
        ("example", () => new ExampleCommand()),
        ("inspect", () => new InspectCommand()),
        ("convert", () => new ConversionCommand(
            "convert",
            "Write a file as a plain table in standard units.",
            example: "convert test.xlsx --out test.csv",
            whatFileIs: "The file to read.")),
        ("derive", () => new DeriveCommand()),
        Group("devices", "Save how to read a device's exports, and use that again by name.", () =>
            [new SaveDeviceCommand(), new ListDevicesCommand()]),
        .. analyses.All.Where(analysis => !analysis.Info.Command.Contains(' '))
            .Select(analysis => (analysis.Info.Command, (Func<Command>)(() => DefinedCommand.For(analysis)))),
        Group("vo2", "Predict VO2 from wearables, and train and validate the models that do it.", () =>
        [
            new PredictCommand(),
            new ValidateCommand(),
            new TrainCommand(),
            new CalibrateCommand(),
            new CardCommand(),
            new("models", "A study's stored models.")
            {
                new ListModelsCommand(), new AddModelCommand(), new TrainStoredCommand(),
            },
        ]),
        ("repeats", () => new RepeatsCommand()),
        Group("fir-tune", "Choose or compare an impulse response's hyperparameters beyond one recording.", () =>
            [new TuneBySimulationCommand(), new TuneOnCohortCommand(), new CompareTuningsCommand()]),
        ("linearity", () => DefinedCommand.For(new LinearityDefinition())),
        ("tilt-summary", () => new TiltSummaryCommand()),
        ("tilt-simulate", () => new TiltSimulateCommand()),
        Group("protocol", "Write an exercise protocol as a table, or as sound.", () =>
        [
            new TreadmillCommand(),
            new SequenceCommand(Pseudorandom.Prbs),
            new SequenceCommand(Pseudorandom.Prts),
            new StepsCommand(),
            new TiltProtocolCommand(),
        ]),
        Group("stats", "Describe and compare subjects, from a study's results or from a table.", () =>
        [
            new StudyStatisticsCommand(),
            new ListFieldsCommand(),
            new TableStatisticsCommand(),
            new CountsCommand(),
            new SampleSizeCommand(),
        ]),
        ("reanalyze", () => new ReanalyzeCommand()),
        ("paper", () => new PaperCommand()),
        ("reproduce", () => new ReproduceCommand()),
        ("demo", () => new DemoCommand()),
        ("serve", () => new ServeCommand()),
        ("stream", () => new StreamCommand()),
        ("import", () => new ImportCommand()),
        ("follow", () => new FollowCommand()),
        ("export", () => new ExportCommand()),
        ("watch", () => new WatchCommand()),
        Group("studies", "Create and list studies.", () => [new CreateStudyCommand(), new ListStudiesCommand()]),
        Group("recordings", "List and close recordings.", () =>
            [new ListRecordingsCommand(), new CloseRecordingCommand()]),
        Group("plan", "Choose which analyses run, and when.", () =>
        [
            new AddRuleCommand(),
            new ListRulesCommand(),
            new RemoveRuleCommand(),
            new ApplyPlanCommand(),
            LockPlanCommand.Lock(),
            LockPlanCommand.Unlock(),
        ]),
        Group("results", "Read stored results.", () =>
            [new ListResultsCommand(), new ShowResultCommand(), new RedoResultCommand()]),
        Group("corrections", "Mend mistakes without changing a sample. Results follow.", () =>
        [
            new ExcludeCommand(),
            new SetOptionsCommand(),
            new ClockOffsetCommand(),
            new RetractCommand(),
            new MoveCommand(),
            new ReopenCommand(),
            new ApproveCommand(),
            new WithdrawCommand(),
            new ListCorrectionsCommand(),
            new UndoCommand(),
        ]),
        Group("queue", "List and cancel due analyses.", () => [new ListQueueCommand(), new CancelQueuedCommand()]),
        Group("keys", "Create, list and revoke API keys.", () =>
            [new CreateKeyCommand(), new ListKeysCommand(), new RevokeKeyCommand()]),
        Group("subjects", "Enrol, list and erase subjects.", () =>
            [new CreateSubjectCommand(), new ListSubjectsCommand(), new EraseSubjectCommand()]),
        ("audit", () => new AuditCommand()),
        ("backup", () => new BackupCommand()),
        Group("archive", "Take a finished study out of a store, and put it back.", () =>
        [
            new CreateArchiveCommand(),
            new VerifyArchiveCommand(),
            new FreeArchivedCommand(),
            new RestoreArchiveCommand(),
        ]),
    ];

    private static (string, Func<Command>) Group(string name, string description, Func<List<Command>> members)
    {
        return (name, Build);

        Command Build()
        {
            var group = new Command(name, description);
            members().ForEach(group.Add);
            return group;
        }
    }
}
