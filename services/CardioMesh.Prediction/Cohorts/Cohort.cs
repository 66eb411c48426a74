using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Gait;
using CardioMesh.Core.Signals;
using CardioMesh.Prediction.Features;
using CardioMesh.Prediction.Training;
using CardioMesh.V1;

namespace CardioMesh.Prediction.Cohorts;

/// <summary>Checked recordings by subject, in order of name, with the options that they complete.</summary>
internal sealed class Cohort
{
    private const int FewestSubjects = 3;

    private readonly bool anonymous;

    /// <param name="anonymous">Numbers the subjects. Only a refusal still names one.</param>
    public Cohort(
        IReadOnlyList<Vo2Recording> recordings,
        Vo2TrainingOptions options,
        Limits limits,
        CancellationToken cancellation,
        bool anonymous = false)
    {
        this.anonymous = anonymous;
        Options = options;
        recordings = [.. recordings.Select(WithGait)];
        var bySubject = recordings
            .GroupBy(each => each.Subject)
            .OrderBy(each => each.Key, StringComparer.Ordinal)
            .ToList();
        Check(recordings, bySubject.Count);
        if (Options.Features.Count == 0)
        {
            Options.Features.Add(SharedFeatures(recordings));
        }

        Features = new([.. Options.Features.Select(name => FeatureOf(name, recordings[0]))], ModelKind.Filter(Options));
        Options.Folds = Math.Min(Options.HasFolds ? Options.Folds : int.MaxValue, bySubject.Count);
        PredictionMemory.CheckTraining(
            bySubject.ConvertAll(own => own.Select(SizeOf).ToArray()), Features, Options, limits);

        var samples = 0.0;
        Subjects =
        [
            .. bySubject.Select((own, index) => new CohortSubject(
                anonymous ? $"{index + 1}" : own.Key,
                [.. own],
                [.. own.Select(Observe)],
                Features,
                Options)),
        ];

        Vo2Recording WithGait(Vo2Recording recording) => Naming(recording, () =>
        {
            cancellation.ThrowIfCancellationRequested();
            var wanted = options.Features.Count > 0 ? [.. options.Features] : FeatureNames.Wearable;
            var signals = RawAxes.Complete(recording.Signals, wanted, limits, []);
            return ReferenceEquals(signals, recording.Signals) ? recording : new(recording) { Signals = signals };
        });

        PredictionMemory.RecordingSize SizeOf(Vo2Recording recording) => Naming(recording, () =>
        {
            cancellation.ThrowIfCancellationRequested();
            return PredictionMemory.SizeOf(recording.Signals, Features, limits);
        });

        Observed Observe(Vo2Recording recording) => Naming(recording, () =>
        {
            cancellation.ThrowIfCancellationRequested();
            var signals = recording.Signals ?? new();
            var observed = new Observed(signals, new Person(signals.Subject), Options.Model, Features, [], limits);
            limits.CheckAnalysisSamples(samples += observed.Measured.Length * (Options.Features.Count + 1.0));
            return observed;
        });
    }

    public Vo2TrainingOptions Options { get; }

    public FeatureSet Features { get; }

    public CohortSubject[] Subjects { get; }

    public List<string> Warnings { get; } = [];

    public string Hash() =>
        InputHash.Of(Subjects.SelectMany(each => each.Recordings).SelectMany(each => each.Inputs.Append(each.Vo2)));

    private static void Check(IReadOnlyList<Vo2Recording> recordings, int subjects)
    {
        foreach (var recording in recordings)
        {
            TrainingLimits.CheckOnsets(recording.Onsets);
            if (recording.Subject.Length is 0 or > 128)
            {
                throw RefusalException.BadOption(
                    "subject", "Each recording needs its subject, in up to 128 characters.");
            }
        }

        if (subjects < FewestSubjects)
        {
            throw RefusalException.BadData(
                "TOO_FEW_SUBJECTS",
                $"The cohort has {subjects} subjects, and holding some out takes {FewestSubjects}. "
                + "Add subjects, or adapt a built-in model with `vo2 calibrate`.");
        }
    }

    private static T Naming<T>(Vo2Recording recording, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (RefusalException refusal)
        {
            throw new RefusalException(refusal.Code, refusal.Reason, $"Subject {recording.Subject}: {refusal.Message}");
        }
    }

    private static Signal? Find(Vo2Recording recording, string channel) =>
        recording.Signals?.Channels.FirstOrDefault(signal => signal.Values.Count > 0 && signal.IsSelectedBy(channel));

    private static Vo2Feature FeatureOf(string name, Vo2Recording first) => new()
    {
        Name = name,
        Unit = FeatureNames.UnitOf(name) ?? Find(first, name)?.Unit ?? "",
        PerKg = FeatureNames.IsPerKg(name),
    };

    /// <summary>The wearable channels and the attributes that every recording has.</summary>
    private List<string> SharedFeatures(IReadOnlyList<Vo2Recording> recordings)
    {
        var people = recordings.Select(each => Naming(each, () => new Person(each.Signals?.Subject))).ToList();
        var shared = new List<string>();
        foreach (var name in FeatureNames.Wearable.Concat(FeatureNames.Attributes))
        {
            var lacking = recordings
                .Where((each, i) => Find(each, name) is null && people[i].Find(name) is null)
                .ToList();
            if (lacking.Count == 0)
            {
                shared.Add(name);
            }
            else if (lacking.Count < recordings.Count)
            {
                var who = anonymous ? "a subject" : $"subject {lacking[0].Subject}";
                Warnings.Add($"'{name}' is not among the features, because {who} lacks it.");
            }
        }

        return shared.Any(FeatureNames.Wearable.Contains) && TrainingLimits.FaultOf([.. shared]) is null
            ? shared
            : throw RefusalException.BadData(
                "FEATURE_MISSING",
                "The recordings share no usable set of wearable channels. Name some with `features`.");
    }
}
