using CardioMesh.Analyses.Options;
using CardioMesh.Tilt.Beats;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Tilt;

public sealed class BeatsOptionSet : OptionSet<BeatsOptions>
{
    private BeatsOptionSet() =>
        Add("channel", "Channel", "The pressure waveform.").Default(Waveform.DefaultChannel).Basic();

    public static BeatsOptionSet Instance { get; } = new();
}
