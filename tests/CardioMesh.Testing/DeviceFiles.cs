using System.IO.Compression;
using System.Text;

namespace CardioMesh.Testing;

/// <summary>Writes simulated files of the binary formats, as their makers' descriptions lay them out.</summary>
public static class DeviceFiles
{
    /// <summary>6 May 2024 at 09:00, in seconds since 1970.</summary>
    public const uint Morning = 1_714_986_000;

    public static byte[] Zip(params (string Name, byte[] Bytes)[] entries)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, contents) in entries)
            {
                var entry = zip.CreateEntry(name);
                entry.LastWriteTime = new DateTime(2024, 1, 1);
                using var stream = entry.Open();
                stream.Write(contents);
            }
        }

        return bytes.ToArray();
    }

    public static byte[] Wave(int rate, params short[] samples) =>
    [
        .. "RIFF"u8, .. BitConverter.GetBytes(36 + 2 * samples.Length), .. "WAVEfmt "u8, 16, 0, 0, 0, 1, 0, 1, 0,
        .. BitConverter.GetBytes(rate), .. BitConverter.GetBytes(2 * rate), 2, 0, 16, 0,
        .. "data"u8, .. BitConverter.GetBytes(2 * samples.Length), .. samples.SelectMany(BitConverter.GetBytes),
    ];

    public static byte[] Gt3xInfo(int rate, string serial = "MOS0000000000") =>
        Encoding.UTF8.GetBytes($"Serial Number: {serial}\r\nSample Rate: {rate}\r\nSubject Name: Roe\r\n");

    public static byte[] Gt3xRecord(byte type, long time, ReadOnlySpan<byte> payload)
    {
        byte[] record =
        [
            0x1E, type, .. BitConverter.GetBytes((uint)time), .. BitConverter.GetBytes((ushort)payload.Length),
            .. payload, 0xFF,
        ];
        for (var i = 0; i < record.Length - 1; i++)
        {
            record[^1] ^= record[i];
        }

        return record;
    }

    /// <summary>
    /// A hip accelerometer at 256 counts to 1 g, with a heart rate each second. In the first two minutes of every ten
    /// its wearer takes two steps a second, which swing the vertical axis by 0.5 g.
    /// </summary>
    public static void WriteWornGt3x(string path, int seconds, int rate, bool hasHeartRate = true)
    {
        var (walking, resting) = (SecondOf(swing: 128), SecondOf(swing: 0));
        using var zip = ZipFile.Open(path, ZipArchiveMode.Create);
        using (var log = new BufferedStream(zip.CreateEntry("log.bin", CompressionLevel.Fastest).Open()))
        {
            for (var second = 0; second < seconds; second++)
            {
                var walks = second % 600 < 120;
                log.Write(Gt3xRecord(26, Morning + second, walks ? walking : resting));
                log.Write(hasHeartRate ? Gt3xRecord(4, Morning + second, [(byte)(walks ? 105 : 70)]) : []);
            }
        }

        using var info = zip.CreateEntry("info.txt").Open();
        info.Write(Gt3xInfo(rate));

        byte[] SecondOf(int swing) =>
        [
            .. from sample in Enumerable.Range(0, rate)
               from count in new[] { 3, 256 + swing * Math.Sin(4 * Math.PI * sample / rate), sample * 7 % 11 - 5 }
               from part in BitConverter.GetBytes((short)Math.Round(count))
               select part,
        ];
    }

    /// <summary>Puts the header and the checksums round a FIT file's messages.</summary>
    public static byte[] Fit(byte[] messages)
    {
        byte[] header = [14, 0x20, 0, 0, .. BitConverter.GetBytes(messages.Length), .. ".FIT"u8];
        return WithChecksum([.. WithChecksum(header), .. messages]);

        // By the table of four bits that the protocol's description gives.
        static byte[] WithChecksum(byte[] bytes)
        {
            ushort[] table =
            [
                0x0000, 0xCC01, 0xD801, 0x1400, 0xF001, 0x3C00, 0x2800, 0xE401,
                0xA001, 0x6C00, 0x7800, 0xB401, 0x5000, 0x9C01, 0x8801, 0x4400,
            ];
            var sum = bytes.SelectMany(next => new[] { next & 15, next >> 4 })
                .Aggregate(0, (crc, nibble) => (crc >> 4) ^ table[crc & 15] ^ table[nibble]);
            return [.. bytes, .. BitConverter.GetBytes((ushort)sum)];
        }
    }

    public static byte[] XdfChunk(ushort tag, uint stream, byte[] contents) =>
    [
        4, .. BitConverter.GetBytes(contents.Length + 6), .. BitConverter.GetBytes(tag),
        .. BitConverter.GetBytes(stream), .. contents,
    ];

    public static byte[] XdfHeader(uint stream, string name, string format, double rate, string channel = "") =>
        XdfChunk(2, stream, Encoding.UTF8.GetBytes(
            $"<info><name>{name}</name><channel_count>1</channel_count><nominal_srate>{rate}</nominal_srate>"
            + $"<channel_format>{format}</channel_format><desc><channels><channel>{channel}</channel></channels></desc>"
            + "</info>"));

    public static byte[] XdfOffset(uint stream, double time, double offset) =>
        XdfChunk(4, stream, [.. BitConverter.GetBytes(time), .. BitConverter.GetBytes(offset)]);

    public static byte[] XdfSamples(uint stream, params (double? Time, byte[] Value)[] samples) => XdfChunk(
        3,
        stream,
        [
            1, (byte)samples.Length,
            .. samples.SelectMany(sample => (byte[])
                [.. sample.Time is { } time ? [8, .. BitConverter.GetBytes(time)] : (byte[])[0], .. sample.Value]),
        ]);
}
