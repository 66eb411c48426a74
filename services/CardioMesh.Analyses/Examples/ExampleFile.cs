using CardioMesh.Formats;
using CardioMesh.V1;
using Google.Protobuf.Collections;

namespace CardioMesh.Analyses.Examples;

/// <summary>A simulated file to learn on. It is the same every time, so the manual can show what it gives.</summary>
/// <param name="Path">With slashes, inside the examples' folder.</param>
/// <param name="Description">
/// What it holds and what was simulated. Empty for a file that its folder's line covers.
/// </param>
public sealed record ExampleFile(string Path, string Description, string Text)
{
    /// <summary>Rounded as a device would, so that a person can read the file.</summary>
    internal static ExampleFile Of(string path, string description, SignalSet signals)
    {
        foreach (var signal in signals.Channels)
        {
            var decimals = signal.Name switch { "vo2" or "vco2" or "power" => 0, "acc" => 3, _ => 1 };
            Round(signal.Values, decimals);
            Round(signal.Times, decimals: 2);
        }

        using var text = new StringWriter();
        PlainTable.Write(text, signals);
        return new(path, description, $"{text}");
    }

    private static void Round(RepeatedField<double> numbers, int decimals)
    {
        for (var i = 0; i < numbers.Count; i++)
        {
            numbers[i] = Math.Round(numbers[i], decimals);
        }
    }
}
