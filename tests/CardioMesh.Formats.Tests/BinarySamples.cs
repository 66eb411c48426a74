using System.Text;
using static CardioMesh.Testing.DeviceFiles;

namespace CardioMesh.Formats.Tests;

/// <summary>A small simulated file in each binary format of a wearable.</summary>
internal static class BinarySamples
{
    /// <summary>
    /// A big-endian record with a position and an app's two fields; one with a compressed time, 3 s later and past a
    /// multiple of 32; three intervals; and a running session.
    /// </summary>
    public static byte[] FitMessages =>
    [
        0x42, 0, 0, 206, 0, 5, 0, 1, 2, 1, 1, 2, 2, 1, 2, 3, 9, 7, 8, 2, 7,
        0x02, 0, 0, 0x88, .. "SmO2\0\0\0\0\0%\0"u8,
        0x02, 0, 1, 0x88, .. "Latitude\0\0\0"u8,
        0x60, 0, 1, 0, 20, 5, 253, 4, 0x86, 0, 4, 0x85, 3, 1, 2, 4, 1, 2, 6, 2, 0x84, 2, 0, 4, 0, 1, 4, 0,
        0x00, 0x40, 0, 0, 30, 0x20, 1, 2, 3, 120, 85, 0x09, 0xC4, 0x42, 0x7A, 0, 0, 0x42, 0x40, 0, 0,
        0x41, 0, 0, 20, 0, 2, 3, 1, 2, 7, 2, 0x84,
        0xA1, 125, 0xFF, 0xFF,
        0x43, 0, 0, 78, 0, 1, 0, 8, 0x84,
        0x03, 0xF4, 1, 0xEA, 1, 0xE0, 1, 0xFF, 0xFF,
        0x44, 0, 0, 18, 0, 2, 2, 4, 0x86, 5, 1, 0,
        0x04, 30, 0, 0, 0x40, 1,
    ];

    /// <summary>The maker's own example of three packed samples, twice, with a second missing between.</summary>
    public static byte[] Gt3xLog
    {
        get
        {
            var packed = Convert.FromHexString("006008EBD007009EBF007008EBF0");
            return
            [
                .. Gt3xRecord(2, Morning, [0x10, 0x10]), .. Gt3xRecord(0, Morning, packed), 0, 0, 0,
                .. Gt3xRecord(14, Morning + 1, [0x10, 72, 0x55, 0x03]), .. Gt3xRecord(0, Morning + 2, packed),
                .. Gt3xRecord(26, Morning + 3, [0x5A]),
            ];
        }
    }

    /// <summary>A belt whose clock is 100 s ahead and then restarts, and the recorder's own markers.</summary>
    public static byte[] Xdf =>
    [
        .. "XDF:"u8,
        .. XdfHeader(1, "Belt", "float32", 2, "<label>HR</label><unit>bpm</unit>"),
        .. XdfHeader(2, "Notes", "string", 0),
        .. XdfOffset(1, 150, -100),
        .. XdfSamples(1, (150, BitConverter.GetBytes(80f)), (null, BitConverter.GetBytes(81f))),
        .. XdfSamples(2, (50.25, [1, 2, .. "go"u8])),
        .. XdfOffset(1, 155, -100),
        .. XdfOffset(1, 3, 67),
        .. XdfSamples(1, (4, BitConverter.GetBytes(90f))),
    ];

    public static (string Name, byte[] Bytes)[] HexoskinFiles =>
    [
        ("record_1/heart_rate.wav", Wave(1, 70, 72, 74)),
        ("record_1/minute_ventilation.wav", Wave(1, 0, 1000, 2000)),
        ("record_1/activity.csv", "1.0,64.0\n2.0,128.0\n3.0,256.0\n"u8.ToArray()),
        ("record_1/acceleration_X.wav", Wave(64, -256, 128)),
        ("record_1/ECG_I.wav", Wave(256, 1, 2)),
        ("record_1/RR_interval.csv", "time [s],RR_interval [s/256](/api/datatype/18/)\n1,0\n1.75,192\n"u8.ToArray()),
        ("record_1/info.json", Encoding.UTF8.GetBytes($$"""{"start": {{Morning * 256L}}}""")),
    ];

    public static byte[] Gt3x(byte[] log) => Zip(("log.bin", log), ("info.txt", Gt3xInfo(3, "NEO1A00000000")));
}
