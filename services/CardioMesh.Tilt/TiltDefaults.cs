using CardioMesh.Core;
using CardioMesh.Tilt.Experiments;
using CardioMesh.V1;

namespace CardioMesh.Tilt;

/// <summary>The defaults that depend on which input moves, which may be known only from the data.</summary>
public static class TiltDefaults
{
    public const string Published = "published";
    public const double ShortestSpan = TimeRange.Shortest;
    public const double LongestWindow = TimeRange.Longest;

    /// <summary>A copy with the defaults of the input's protocol. The outputs and the spans wait.</summary>
    /// <exception cref="RefusalException">The options do not suit this input.</exception>
    public static TiltOptions For(string input, TiltOptions given)
    {
        var (options, protocol) = (given.Clone(), TiltProtocol.For(InputChannel.KindOf(input, given)));
        options.Input = input;
        options.MaxPoles = options.HasMaxPoles ? options.MaxPoles : protocol.MaxPoles;
        options.SettlingLimit = options.HasSettlingLimit ? options.SettlingLimit : protocol.SettlingLimit;
        OptionCheck.Require(
            !options.Outputs.Contains(input), "outputs", $"'{input}' is the input. Leave it out of `outputs`.");
        if (options.Window.Count > 0)
        {
            RequireApart(options, "Move one of them.");
        }

        return options;
    }

    internal static void RequireApart(TiltOptions options, string remedy) =>
        OptionCheck.Require(
            options.Test.Count == 0 || !TimeRange.Of(options.Test).Overlaps(TimeRange.Of(options.Window)),
            "test",
            $"The test span overlaps the window, {TimeRange.Of(options.Window)}, so it would test nothing. {remedy}");
}
