using CardioMesh.Analyses.Prediction;
using CardioMesh.Core;
using CardioMesh.Formats;
using CardioMesh.V1;

namespace CardioMesh.Benchmarks.Prediction;

/// <summary>Leave-one-subject-out validation of the forest, filters included, against scikit-learn's.</summary>
internal sealed class ForestSpeed : IMeasurement
{
    public string Name => "prediction-speed";

    public Task RunAsync()
    {
        var (recordings, options) = (Wearables.Read(), new Vo2TrainingOptions { Model = "forest" });
        using var python = new Python();
        python.Run("import prediction as p; everyone = list(p.load()); features, forest = p.MODELS['forest']");
        python.Run("model = lambda: forest().set_params(n_jobs=1)");

        // A whole round of the baseline takes over a minute, so both warm up on three subjects.
        python.Run("p.validate(everyone[:3], features, model)");
        var ours = Wearables.Validate(recordings[..3], options);
        Race.Run(
            "forest validation",
            () => ours = Wearables.Validate(recordings, options),
            () => python.Run("rmse = p.validate(everyone, features, model)[0]"),
            rounds: 1,
            warmUps: 0);
        Console.WriteLine($"RMSE {ours.MeanRmse:F3} against {python.Get<double>("float(rmse)"):F3} mL/kg/min");
        return Task.CompletedTask;
    }
}

/// <summary>Every model's leave-one-subject-out score on the wearables data.</summary>
internal sealed class PredictionAccuracy : IMeasurement
{
    private const int FirstWalkSeconds = 1080;

    private static readonly Vo2TrainingOptions[] Designs =
    [
        new() { Model = "dynamic" },
        new() { Model = "dynamic", TwoSided = true },
        new() { Model = "dynamic", Features = { "hr", "acc" } },
        new() { Model = "forest" },
        new() { Model = "forest", Preset = "thesis" },
        new() { Model = "network", Features = { "hr", "ve", "bf", "acc", "cadence" } },
        new() { Model = "network", Features = { "mass", "hr" } },
    ];

    public string Name => "prediction-accuracy";

    public Task RunAsync()
    {
        var recordings = Wearables.Read();
        foreach (var options in Designs)
        {
            var found = Wearables.Validate(recordings, new(options) { Calibration = FirstWalkSeconds });
            Console.WriteLine(
                $"{options}: RMSE {found.MeanRmse:F3}, r {found.MeanR:F3}, "
                + $"limits {found.Overall.LowerLimit:F1} to {found.Overall.UpperLimit:F1}, "
                + $"coverage {found.Overall.Coverage:P1}, MNG r {found.Mng.R.Value:F2}, "
                + $"calibration {found.Calibration.MeanRmseBefore:F3} to {found.Calibration.MeanRmseAfter:F3}");
        }

        return Task.CompletedTask;
    }
}

internal static class Wearables
{
    public static List<Vo2Recording> Read() =>
    [
        .. from subject in CohortFolder.Read(Path.Combine(RealData.Folder, "wearables"), Limits.Default).Subjects
           let signals = SignalFile.Read(subject.Files[0], new()).Signals
           select new Vo2Recording { Subject = subject.Id, Signals = new(signals) { Subject = subject.Attributes } },
    ];

    public static Vo2Validation Validate(List<Vo2Recording> recordings, Vo2TrainingOptions options) =>
        new ModelTraining(Limits.Default).Validate(new() { Recordings = { recordings }, Options = options });
}
