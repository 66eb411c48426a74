namespace CardioMesh.Tilt.Beats;

/// <summary>The values of a beat's <c>quality</c>.</summary>
public static class BeatQuality
{
    public const string Good = "good";
    public const string Pause = "pause";
    public const string First = "first";
    public const string AfterGap = "after-gap";
    public const string Noisy = "noisy";
    public const string Artefact = "artefact";
}
