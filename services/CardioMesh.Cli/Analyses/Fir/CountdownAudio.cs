namespace CardioMesh.Cli.Analyses.Fir;

/// <summary>A WAV file with three pips before each change of stage, and a long tone at it.</summary>
internal static class CountdownAudio
{
    private const int Rate = 8000;
    private const byte Silence = 128;

    /// <param name="changes">Seconds, earliest first. The file ends just after the last.</param>
    public static void Write(Stream stream, double[] changes)
    {
        var samples = new byte[Rate * (int)(changes[^1] + 2)];
        Array.Fill(samples, Silence);
        foreach (var change in changes)
        {
            Array.ForEach([3, 2, 1], early => Tone(samples, change - early, seconds: 0.1, hertz: 660));
            Tone(samples, change, seconds: 0.8, hertz: 990);
        }

        // One channel of 8-bit PCM.
        var writer = new BinaryWriter(stream);
        writer.Write("RIFF"u8);
        writer.Write(36 + samples.Length);
        writer.Write("WAVEfmt "u8);
        Array.ForEach([16, 1 | 1 << 16, Rate, Rate, 1 | 8 << 16], writer.Write);
        writer.Write("data"u8);
        writer.Write(samples.Length);
        writer.Write(samples);
    }

    private static void Tone(byte[] samples, double start, double seconds, double hertz)
    {
        for (var i = 0; i < seconds * Rate && start >= 0; i++)
        {
            samples[(int)(start * Rate) + i] = (byte)(Silence + 100 * Math.Sin(Math.Tau * hertz * i / Rate));
        }
    }
}
