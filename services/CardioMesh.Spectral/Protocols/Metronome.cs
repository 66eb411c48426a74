using System.Runtime.InteropServices;

namespace CardioMesh.Spectral.Protocols;

/// <summary>A click for each step of a protocol whose levels are cadences.</summary>
public sealed class Metronome
{
    private const int SampleRate = 22_050;
    private const double Pitch = 1500;
    private const double ClickSeconds = 0.03;

    private readonly ExerciseProtocol protocol;

    /// <exception cref="Core.RefusalException">A level is no cadence.</exception>
    public Metronome(ExerciseProtocol protocol)
    {
        OptionChecks.Require(
            protocol.Steps().All(step => step.Level is 0 or (>= 20 and <= 300)),
            "levels",
            "A metronome needs --levels from 20 to 300 a minute, or 0 for silence.");
        this.protocol = protocol;
    }

    /// <summary>Seconds. The beat carries over from unit to unit, so that no step is cut short at a change.</summary>
    public IEnumerable<double> Clicks()
    {
        // A quarter of a beat in, so that with the usual levels no click straddles the edge of a unit.
        var beatsToGo = 0.25;
        foreach (var step in protocol.Steps())
        {
            var beats = step.Duration * step.Level / 60;
            for (; beatsToGo < beats; beatsToGo++)
            {
                yield return step.Start + 60 * beatsToGo / step.Level;
            }

            beatsToGo -= beats;
        }
    }

    /// <summary>Writes 16-bit mono PCM, which every player takes.</summary>
    public void WriteWav(Stream stream)
    {
        var total = (int)protocol.Duration * SampleRate;
        WriteHeader(stream, total * sizeof(short));
        var (click, silence, written) = (Click(), new short[SampleRate], 0);
        foreach (var start in Clicks().Select(time => (int)Math.Round(time * SampleRate)).Append(total))
        {
            while (written < start)
            {
                Write(silence, start - written);
            }

            Write(click, total - written);
        }

        void Write(short[] samples, int most)
        {
            var part = samples.AsSpan(0, Math.Min(samples.Length, most));
            stream.Write(MemoryMarshal.AsBytes(part));
            written += part.Length;
        }
    }

    private static short[] Click() =>
    [
        .. from index in Enumerable.Range(0, (int)(ClickSeconds * SampleRate))
           let time = (double)index / SampleRate
           select (short)(
               0.9 * short.MaxValue * Math.Pow(1 - time / ClickSeconds, 2) * Math.Sin(Math.Tau * Pitch * time)),
    ];

    private static void WriteHeader(Stream stream, int dataBytes)
    {
        const short pcm = 1, channels = 1, bytesPerSample = sizeof(short), bitsPerSample = 16;
        const int formatBytes = 16, headerBytesAfterSize = 36;
        using var writer = new BinaryWriter(stream, System.Text.Encoding.ASCII, leaveOpen: true);
        writer.Write("RIFF"u8);
        writer.Write(headerBytesAfterSize + dataBytes);
        writer.Write("WAVEfmt "u8);
        writer.Write(formatBytes);
        writer.Write(pcm);
        writer.Write(channels);
        writer.Write(SampleRate);
        writer.Write(SampleRate * bytesPerSample);
        writer.Write(bytesPerSample);
        writer.Write(bitsPerSample);
        writer.Write("data"u8);
        writer.Write(dataBytes);
    }
}
