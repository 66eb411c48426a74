using System.Runtime.InteropServices;

namespace CardioMesh.Formats;

/// <summary>Tones with silence between them, which guide a subject or an operator through a protocol.</summary>
public sealed class CueTrack
{
    private const int SampleRate = 8000;

    private readonly Tone[] tones;
    private readonly int length;

    private CueTrack(IEnumerable<Tone> tones, double seconds)
    {
        this.tones = [.. tones.Where(tone => tone.Start >= 0).OrderBy(tone => tone.Start)];
        length = SampleAt(seconds);
    }

    /// <summary>A metronome. Times are in seconds.</summary>
    public static CueTrack Clicks(IEnumerable<double> times, double duration) =>
        new(times.Select(time => new Tone(time, Seconds: 0.03, Hertz: 1500)), duration);

    /// <summary>Three pips before each change, and a long tone at it. The track ends just after the last.</summary>
    public static CueTrack Countdown(params IReadOnlyCollection<double> changes) => new(
        changes.SelectMany(change => new Tone[]
        {
            Pip(change - 3), Pip(change - 2), Pip(change - 1), new(change, Seconds: 0.9, Hertz: 990),
        }),
        changes.Max() + 2);

    /// <summary>Writes 16-bit mono PCM, which every player takes. A tone cuts the one before it short.</summary>
    public void WriteWav(Stream stream)
    {
        WriteHeader(stream, length * sizeof(short));
        var (second, current) = (new short[SampleRate], -1);
        for (var start = 0; start < length; start += SampleRate)
        {
            var samples = second.AsSpan(0, Math.Min(SampleRate, length - start));
            for (var i = 0; i < samples.Length; i++)
            {
                while (current + 1 < tones.Length && SampleAt(tones[current + 1].Start) <= start + i)
                {
                    current++;
                }

                samples[i] = current < 0 ? default : tones[current].Sample(start + i - SampleAt(tones[current].Start));
            }

            stream.Write(MemoryMarshal.AsBytes(samples));
        }
    }

    private static Tone Pip(double start) => new(start, Seconds: 0.2, Hertz: 660);

    private static int SampleAt(double seconds) => (int)Math.Round(seconds * SampleRate);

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

    /// <summary>A sine that starts loud and dies away.</summary>
    private readonly record struct Tone(double Start, double Seconds, double Hertz)
    {
        public short Sample(int index) => (double)index / SampleRate is var time && time < Seconds
            ? (short)(0.9 * short.MaxValue * Math.Pow(1 - time / Seconds, 2) * Math.Sin(Math.Tau * Hertz * time))
            : default;
    }
}
