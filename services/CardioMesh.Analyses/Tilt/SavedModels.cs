using CardioMesh.Core;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Analyses.Tilt;

/// <summary>A file of what <c>tilt --json</c> printed: one subject, with one experiment on each line.</summary>
public static class SavedModels
{
    private static readonly JsonParser Parser = new(JsonParser.Settings.Default.WithIgnoreUnknownFields(true));

    /// <param name="warnings">Gets a note on lines without models, as those of failed files are.</param>
    public static TiltSubject Read(string path, Limits limits, ICollection<string> warnings)
    {
        if (!File.Exists(path))
        {
            throw RefusalException.BadData("FILE_NOT_FOUND", $"There is no file '{path}'. Check the name.");
        }

        if (new FileInfo(path).Length is var bytes && bytes > limits.MaxFileBytes)
        {
            throw RefusalException.OverLimit(
                $"{path} has {bytes:N0} bytes", nameof(Limits.MaxFileBytes), limits.MaxFileBytes);
        }

        var subject = new TiltSubject { Subject = Path.GetFileNameWithoutExtension(path) };
        var failed = 0;
        foreach (var line in File.ReadLines(path))
        {
            if (!string.IsNullOrWhiteSpace(line))
            {
                var models = Parse(line, path).Models;
                subject.Models.Add(models);
                failed += models.Count == 0 ? 1 : 0;
            }
        }

        if (failed > 0)
        {
            warnings.Add($"{path}: {failed} of its lines hold no model, and are left out.");
        }

        return subject.Models.Count > 0 ? subject : throw NotModels(path);
    }

    private static IdentifyTiltResponse Parse(string line, string path)
    {
        try
        {
            return Parser.Parse<IdentifyTiltResponse>(line);
        }
        catch (Exception exception) when (exception is InvalidJsonException or InvalidProtocolBufferException)
        {
            throw NotModels(path);
        }
    }

    private static RefusalException NotModels(string path) =>
        RefusalException.BadData(
            "BAD_MODEL", $"{path} holds no tilt models. Make it with: cardiomesh tilt RECORDING... --json > FILE.json");
}
