using CardioMesh.Core;

namespace CardioMesh.Spectral.Protocols;

/// <summary>A click for each step of a protocol whose levels are cadences.</summary>
public static class Metronome
{
    /// <summary>Seconds. The beat carries over from unit to unit, so that no step is cut short at a change.</summary>
    /// <exception cref="Core.RefusalException">A level is no cadence.</exception>
    public static List<double> Clicks(ExerciseProtocol protocol)
    {
        OptionCheck.Require(
            protocol.Steps().All(step => step.Level is 0 or (>= 20 and <= 300)),
            "levels",
            "A metronome needs `levels` from 20 to 300 a minute, or 0 for silence.");

        // A quarter of a beat in, so that with the usual levels no click straddles the edge of a unit.
        var (clicks, beatsToGo) = (new List<double>(), 0.25);
        foreach (var step in protocol.Steps())
        {
            var beats = step.Duration * step.Level / 60;
            for (; beatsToGo < beats; beatsToGo++)
            {
                clicks.Add(step.Start + 60 * beatsToGo / step.Level);
            }

            beatsToGo -= beats;
        }

        return clicks;
    }
}
