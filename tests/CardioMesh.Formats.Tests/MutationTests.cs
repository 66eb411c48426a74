using System.Text;
using CardioMesh.Core;
using CardioMesh.Core.Signals;

namespace CardioMesh.Formats.Tests;

/// <summary>Damages each kind of file at random. Only a valid result or a refusal may come of it.</summary>
public class MutationTests
{
    // What may be allocated grows with the size limit, so that is set to suit these small files.
    private static readonly Limits SmallFiles = new() { MaxFileBytes = 1 << 20 };

    private static readonly int Rounds =
        int.TryParse(Environment.GetEnvironmentVariable("CARDIOMESH_TEST_MUTATIONS"), out var rounds) ? rounds : 400;

    private static readonly string[] Tokens =
    [
        "0", "-1", "999999999", "99999999999999999999", "1e308", "-1e308", "1e-320", "NaN", "9999-12-31T23:59:59Z",
        "\"", "\n", "\r", ",", ";", "\t", " ", ":", ".", "(", ")", "()", "<", "&", "=", "\0", "\u0014", "x0",
        "\nTime,VO2\n", "é", "🚴",
    ];

    private static readonly object[][] Sheet = [["t", "VO2"], ["s", "L/min"], [2, 1.25], ["0:05", 1.5]];

    private static readonly Dictionary<string, byte[]> Originals = new()
    {
        ["cart"] = Encoding.UTF8.GetBytes(Samples.Cart),
        ["monitor"] = Encoding.UTF8.GetBytes(Samples.Monitor),
        ["utf-16"] = Encoding.Unicode.GetBytes($"\ufeff{Samples.Monitor}"),
        ["spaces"] = "Sample rate: 2 Hz\nbp (mmHg)  hr\n80.5  60\n81.5  61\n"u8.ToArray(),
        ["plain"] = "time (s),hr@a (bpm),hr@b (bpm),marker,subject age\n0,80,81,'=x,30\n1.5,82,,,\n"u8.ToArray(),
        ["xml"] = Encoding.UTF8.GetBytes(Samples.XmlSpreadsheet),
        ["tcx"] = Encoding.UTF8.GetBytes(Samples.Tcx),
        ["zan"] = Encoding.UTF8.GetBytes(Samples.Zan),
        ["wfdb"] = Encoding.UTF8.GetBytes(Samples.WfdbHeader),
        ["edf"] = Samples.Edf("EDF+D", "+10"),
        ["xlsx"] = Workbooks.Xlsx(Sheet),
        ["xls"] = Workbooks.Xls(Sheet),
        ["chart"] = Encoding.UTF8.GetBytes(DeviceFormTests.Chart),
        ["legend"] = Encoding.UTF8.GetBytes(DeviceFormTests.Legend),
        ["two times"] = "t (s),HR,,Breath time (s),VE\n0,80,,2,20\n1,81,,5,25\n2,82,,9,30\n,,,14,35\n"u8.ToArray(),
        ["local times"] = "Timestamp,HR\n2024-03-31 01:59:59,80\n2024-03-31 03:00:00,81\n"u8.ToArray(),
        ["intervals"] = "812\n790\n805\n520\n1100\n799\n810\n802\n"u8.ToArray(),
        ["segments"] = "all/3 2 125 6\nrec 2\n~ 2\nrec 2\n"u8.ToArray(),
        ["xdf"] = BinarySamples.Xdf,
        ["fit"] = BinarySamples.FitMessages,
        ["fit file"] = DeviceFiles.Fit(BinarySamples.FitMessages),
        ["gt3x log"] = BinarySamples.Gt3xLog,
        ["gt3x"] = BinarySamples.Gt3x(BinarySamples.Gt3xLog),
        ["hexoskin"] = DeviceFiles.Zip(BinarySamples.HexoskinFiles),
        ["hexoskin wav"] = BinarySamples.HexoskinFiles[0].Bytes,
        ["hexoskin csv"] = BinarySamples.HexoskinFiles[2].Bytes,
        ["cohort"] = "subject,mass (kg),sex,age,walk (s)\nrec,70.5,F,30,12\n"u8.ToArray(),
    };

    public static TheoryData<string> Kinds => [.. Originals.Keys];

    [Theory(Timeout = 600_000)]
    [MemberData(nameof(Kinds))]
    public async Task A_damaged_file_gives_a_valid_result_or_a_refusal(string kind) =>
        await Task.Run(() => Check(kind), TestContext.Current.CancellationToken);

    private static void Check(string kind)
    {
        using var folder = new TemporaryFolder();
        File.WriteAllBytes(folder.PathOf("rec.dat"), Samples.WfdbSignals);
        folder.Write("rec.hea", Samples.WfdbHeader);
        var path = folder.PathOf(kind == "cohort" ? "subjects.csv" : "export");
        var random = new Random(Originals[kind].Length);
        var results = 0;

        // The zones are loaded once, which is no cost of any file.
        Assert.NotNull(new ReadOptions { TimeZone = "Europe/Berlin" }.TimeZone);

        // The workbook library makes short-lived objects for every row up to a misplaced one, of at most 65,536.
        var budget = kind == "xls" ? 128 << 20 : 16 << 20;
        for (var round = 0; round < Rounds; round++)
        {
            var bytes = Enumerable.Range(0, 1 + round % 4).Aggregate(
                Originals[kind], (current, _) => Mutate(current, random));
            File.WriteAllBytes(path, Wrap(kind, bytes));
            var before = GC.GetAllocatedBytesForCurrentThread();
            var outcome = Record.Exception(() => Use(kind, path));
            var allocated = GC.GetAllocatedBytesForCurrentThread() - before;

            results += outcome is null ? 1 : 0;
            if (outcome is not (null or RefusalException { Reason: not "OUT_OF_MEMORY" }) || allocated > budget)
            {
                Assert.Fail(
                    $"Round {round} allocated {allocated:N0} bytes. {outcome}\nInput: {Convert.ToBase64String(bytes)}");
            }
        }

        // Otherwise the damage never got past the first check, or never mattered.
        Assert.InRange(results, Rounds / 100, Rounds - 1);
    }

    /// <summary>A checksum or a zip would keep nearly all damage from the reader behind it.</summary>
    private static byte[] Wrap(string kind, byte[] bytes) => kind switch
    {
        "fit" => DeviceFiles.Fit(bytes),
        "gt3x log" => BinarySamples.Gt3x(bytes),
        "hexoskin wav" => DeviceFiles.Zip(("heart_rate.wav", bytes)),
        "hexoskin csv" => DeviceFiles.Zip(("activity.csv", bytes)),
        _ => bytes,
    };

    private static void Use(string kind, string path)
    {
        if (kind == "cohort")
        {
            Assert.NotEmpty(CohortFolder.Read(Path.GetDirectoryName(path), SmallFiles).Subjects);
            return;
        }

        var file = SignalFile.Read(path, new() { Limits = SmallFiles, TimeZone = "Europe/Berlin", AddsGait = true });
        Assert.Null(Record.Exception(() => file.Signals.Channels.ToList().ForEach(SignalValidation.Check)));
        Assert.Distinct(file.Names());
        Assert.All(
            FileInspection.Of(path, file).Channels,
            channel => Assert.True(double.IsFinite(channel.Mean + channel.Rate)));
        PlainTable.Write(TextWriter.Null, file.Signals);
    }

    private static byte[] Mutate(byte[] bytes, Random random)
    {
        var start = random.Next(bytes.Length + 1);
        var end = Math.Min(bytes.Length, start + 1 + random.Next(random.Next(2) == 0 ? 3 : 40));
        var token = Encoding.UTF8.GetBytes(Tokens[random.Next(Tokens.Length)]);
        return random.Next(8) switch
        {
            0 => bytes[..start],
            1 => [.. bytes[..start], .. bytes[end..]],
            2 => [.. bytes[..end], .. bytes[start..]],
            3 => [.. bytes[..start], .. token, .. bytes[start..]],
            4 => [.. bytes[..start], .. token, .. bytes[end..]],
            5 => [.. bytes[..start], (byte)random.Next(256), .. bytes.Skip(start + 1)],

            // In place, so that fixed-width fields stay where they are.
            _ => [.. bytes[..start], .. token, .. bytes.Skip(start + token.Length)],
        };
    }
}
