using CardioMesh.Prediction.Models;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Cli.Analyses.Prediction;

/// <summary>The command-line spelling of the options of prediction and of training.</summary>
internal static class PredictionFlags
{
    public static OptionBindings<PredictionOptions> Model() => new OptionBindings<PredictionOptions>()
        .Text(
            "--model",
            "NAME",
            "shirt, hr-acc, or a server's studies/ID/models/ID/versions/N. Default: the built-in one that fits.",
            (o, name) => o.Model = name)
        .Text(
            "--model-file",
            "MODEL",
            "A model that `vo2 train` or `vo2 calibrate` wrote.",
            (o, path) => o.ModelFile = Read(path));

    public static OptionBindings<PredictionOptions> Prediction() => Model()
        .Number("--mass", "KG", "Body mass. Default: the one that the file or the subject has.", (o, kg) => o.Mass = kg)
        .Text(
            "--channels",
            "SOURCE/NAME,...",
            "Which source's channel to read, where several have it.",
            (o, names) => o.Channels.Add(Split(names)));

    /// <summary>For files, which rarely hold them. On a server they are the subject's.</summary>
    public static OptionBindings<SubjectAttributes> Attributes() => new OptionBindings<SubjectAttributes>()
        .Text("--sex", "female|male", "For a model that reads it.", (o, sex) => o.Sex = sex)
        .Number("--age", "YEARS", "For a model that reads it.", (o, years) => o.Age = years)
        .Number("--height", "CM", "For a model that reads it.", (o, cm) => o.Height = cm);

    public static OptionBindings<Vo2TrainingOptions> Training() => new OptionBindings<Vo2TrainingOptions>()
        .Text(
            "--model",
            "dynamic|forest|network|steady",
            "The kind of model. Default: dynamic.",
            (o, kind) => o.Model = kind)
        .Text(
            "--features",
            "NAME,...",
            "Channels; mass, age, sex, height; hr_change, exercise_time, recovery_time. Default: the model's own.",
            (o, names) => o.Features.Add(Split(names)))
        .Integer("--seed", "N", "The seed of the random numbers. Default: 1.", (o, seed) => o.Seed = seed)
        .Flag(
            "--causal", "Filter a forest's features forwards only, so that it can predict live.", o => o.Causal = true)
        .Numbers(
            "--neurons",
            "N,...",
            "A network's hidden neurons; of several, the training subjects choose. Default: 11.",
            (o, counts) => o.Neurons.Add(counts.Select(count => double.IsInteger(count) ? (int)count : 0)))
        .Integer("--folds", "N", "Hold subjects out in so many groups. Default: one at a time.", (o, n) => o.Folds = n)
        .Number("--max-gap", "SECONDS", "How long a channel's last sample stands. Default: 30.", (o, s) => o.MaxGap = s)
        .Number(
            "--calibration",
            "SECONDS",
            "Also score calibration on each subject's first seconds.",
            (o, s) => o.Calibration = s)
        .Text(
            "--mng-input",
            "NAME",
            "The channel that follows a PRBS or PRTS. Default: power, speed or acc.",
            (o, name) => o.MngInput = name)
        .Numbers(
            "--onset",
            "SECONDS,...",
            "When steps in work rate begin, to compare tau.",
            (o, times) => o.Onsets.Add(times));

    public static ByteString Read(string path)
    {
        using var file = path is "" ? throw ModelFile.Foreign() : File.OpenRead(path);
        var bytes = new byte[ModelFile.MaxBytes + 1];
        var length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return length is > 0 and <= ModelFile.MaxBytes
            ? ByteString.CopyFrom(bytes, 0, length)
            : throw ModelFile.Foreign();
    }

    /// <summary>The signals, with the attributes given in place of their own.</summary>
    public static SignalSet With(this SignalSet signals, SubjectAttributes given)
    {
        (signals.Subject ??= new()).MergeFrom(given);
        return signals;
    }

    private static string[] Split(string names) => names.Split(',', StringSplitOptions.TrimEntries);
}
