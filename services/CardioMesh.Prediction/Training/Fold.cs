namespace CardioMesh.Prediction.Training;

/// <summary>Subjects to train on, and the others, which are held out.</summary>
internal sealed record Fold<T>(T[] Training, T[] HeldOut);

internal static class Fold
{
    /// <summary>Deals the subjects into at most so many groups, and holds out each in turn.</summary>
    public static Fold<T>[] Split<T>(IReadOnlyList<T> subjects, int most)
    {
        var count = Math.Min(most, subjects.Count);
        return
        [
            .. Enumerable.Range(0, count).Select(fold => new Fold<T>(
                [.. subjects.Where((_, index) => index % count != fold)],
                [.. subjects.Where((_, index) => index % count == fold)])),
        ];
    }
}
