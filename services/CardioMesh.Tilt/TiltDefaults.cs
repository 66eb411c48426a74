using CardioMesh.Core;
using CardioMesh.Tilt.Experiments;
using CardioMesh.V1;

namespace CardioMesh.Tilt;

/// <summary>The defaults that depend on which input moves, which may be known only from the data.</summary>
public static class TiltDefaults
{
    public const string Published = "published";
    public const double ShortestSpan = TimeRange.Shortest;

    /// <summary>A copy with the defaults of the input's protocol. The outputs and the test span wait.</summary>
    /// <exception cref="RefusalException">The options do not suit this input.</exception>
    public static TiltOptions For(string input, TiltOptions given)
    {
        var (options, protocol) = (given.Clone(), TiltProtocol.For(InputChannel.KindOf(input, given)));
        options.Input = input;
        options.MaxPoles = options.HasMaxPoles ? options.MaxPoles : protocol.MaxPoles;
        options.SettlingLimit = options.HasSettlingLimit ? options.SettlingLimit : protocol.SettlingLimit;
        options.Window.Add(options.Window.Count == 0 ? [protocol.WindowFrom, protocol.WindowTo] : []);
        OptionCheck.Require(
            !options.Outputs.Contains(input), "outputs", $"'{input}' is the input. Leave it out of `outputs`.");
        OptionCheck.Require(
            options.Test is not [var from, var to] || from >= options.Window[1] || to <= options.Window[0],
            "test",
            $"The test span overlaps the window, {TimeRange.Of(options.Window)}, so it would test nothing. "
            + (given is { Window.Count: 0, Input: "" } ? "Give `window` too." : "Move one of them."));
        return options;
    }
}
