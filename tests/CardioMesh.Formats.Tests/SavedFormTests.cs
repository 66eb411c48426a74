using System.Globalization;
using System.Text;
using CardioMesh.V1;
using CsCheck;

namespace CardioMesh.Formats.Tests;

/// <summary>However a table is saved, it gives the same channels.</summary>
public class SavedFormTests
{
    private const string Table =
        "Zeit (s)|V'O2 (mL/min)|HF (1/min)|Größe µ|Phase\n0|812.5|80|1|Ruhe\n2.5|1234.5|99|2|Erwärmung\n";

    private static readonly Dictionary<string, Func<string, byte[]>> Encodings = new()
    {
        ["utf-8"] = Encoding.UTF8.GetBytes,
        ["utf-8 with mark"] = text => Encoding.UTF8.GetBytes($"\ufeff{text}"),
        ["utf-16"] = text => Encoding.Unicode.GetBytes($"\ufeff{text}"),
        ["utf-16 big-endian"] = text => Encoding.BigEndianUnicode.GetBytes($"\ufeff{text}"),
        ["utf-16 without mark"] = Encoding.Unicode.GetBytes,
        ["windows-1252"] = CodePagesEncodingProvider.Instance.GetEncoding(1252).GetBytes,
    };

    private static readonly Gen<Form> Forms =
        from encoding in Gen.OneOf(Encodings.Keys.ToArray())
        from separator in Gen.OneOf(",", ";", "\t", "|", ", ")
        from lineEnd in Gen.OneOf("\n", "\r\n", "\r")
        from title in Gen.OneOf("", "Ramp test\n", "Lab 2, visit 1; 21.03.2024\n\n", "# 5'10\"\n")
        from timeForm in Gen.Int[0, 5]
        from flag in Gen.Bool.Array[8]
        select new Form(
            encoding, separator, lineEnd, title, timeForm,
            flag[0], flag[1], flag[2], flag[3], flag[4], flag[5], flag[6], flag[7]);

    public static TheoryData<string> EncodingNames => [.. Encodings.Keys];

    [Theory]
    [MemberData(nameof(EncodingNames))]
    public void Every_encoding_and_line_end_gives_the_same_result(string encoding)
    {
        foreach (var lineEnd in (string[])["\n", "\r\n", "\r", "\n\n", "\n||||\n"])
        {
            var file = Read(Encodings[encoding](Table.Replace("\n", lineEnd)));

            Assert.Equal(["vo2", "hr", "grosse_u"], file.Names());
            Assert.Equal([812.5, 1234.5], file.Values("vo2"));
            Assert.Equal(["0 Ruhe", "2.5 Erwärmung"], file.Markers());
            Assert.Empty(file.Warnings);
        }
    }

    [Fact]
    public void Another_code_page_can_be_named()
    {
        var bytes = CodePagesEncodingProvider.Instance.GetEncoding(1251).GetBytes("t (s),hr,marker\n0,80,Покой\n");

        Assert.Equal(["0 Покой"], Read(bytes, new() { Encoding = "windows-1251" }).Markers());
    }

    [Fact]
    public void Random_signals_in_random_forms_read_back()
    {
        var breath = Gen.Select(
            Gen.Int[0, 900], Gen.Int[2000, 50_000], Gen.Int[0, 200], Gen.Int[0, 400], (step, vo2, hr, power) =>
            new Breath(step / 10m, vo2 / 10m, hr < 40 ? null : hr, power));

        Gen.Select(breath.Array[2, 90], Forms).Array[600].Sample(
            cases => Assert.All(cases, item => Check(item.Item1, item.Item2)), seed: "0000000000a1", iter: 1);
    }

    private static void Check(Breath[] steps, Form form)
    {
        var elapsed = 0m;
        var breaths = Array.ConvertAll(steps, step => step with { Time = elapsed += step.Time });
        var start = form.IsClock ? breaths[0].Time : 0;
        Signal[] expected =
        [
            SignalOf("vo2", "mL/min", b => b.Vo2),
            SignalOf("hr", "bpm", b => b.Hr),
            SignalOf("power", "W", b => b.Power),
        ];

        AssertSame(
            new SignalSet { Channels = { expected.Where(signal => signal.Values.Count > 0) } },
            Read(form.Save(breaths)).Signals);

        Signal SignalOf(string name, string unit, Func<Breath, decimal?> value) => new()
        {
            Name = name,
            Unit = unit,
            Times = { breaths.Where(b => value(b) is not null).Select(b => (double)(b.Time - start)) },
            Values = { breaths.Where(b => value(b) is not null).Select(b => (double)value(b)) },
        };
    }

    private sealed record Breath(decimal Time, decimal Vo2, int? Hr, int Power);

    private sealed record Form(
        string Encoding,
        string Separator,
        string LineEnd,
        string Title,
        int TimeForm,
        bool DecimalComma,
        bool Thousands,
        bool Quoted,
        bool UpperCase,
        bool German,
        bool Litres,
        bool UnitRow,
        bool EmptyRows)
    {
        public bool IsClock => TimeForm >= 4;

        public byte[] Save(Breath[] breaths)
        {
            string[] names = German ? ["Zeit", "V'O2", "HF", "Leistung"] : ["time", "vo2", "Heart rate", "Power"];
            string[] units = [TimeForm == 1 ? "ms" : "s", Litres ? "L/min" : "mL/min", "1/min", "W"];
            string[][] header = UnitRow ? [names, units] : [[.. names.Zip(units, (name, unit) => $"{name} [{unit}]")]];
            var rows = breaths.Select(b => new[] { Time(b.Time), Vo2(b.Vo2), $"{b.Hr}", $"{b.Power}" });
            var lines = header.Concat(rows).Select((cells, row) =>
                string.Join(Separator, cells.Select(Cell)) + (EmptyRows && row % 3 == 0 ? "\n\n" : "\n"));
            var text = (Title + string.Concat(lines)).Replace("\n", LineEnd);
            return Encodings[Encoding](UpperCase ? text.ToUpperInvariant() : text);
        }

        private string Cell(string text) => Quoted || text.Contains(Separator[0]) ? $"\"{text}\"" : text;

        private string Vo2(decimal millilitres) => Litres ? Number(millilitres / 1000, 4) : Number(millilitres, 1);

        private string Number(decimal value, int decimals) =>
            value.ToString($"{(Thousands ? 'N' : 'F')}{decimals}", new NumberFormatInfo
            {
                NumberDecimalSeparator = DecimalComma ? "," : ".",
                NumberGroupSeparator = DecimalComma ? "." : ",",
            });

        private string Time(decimal seconds)
        {
            var span = TimeSpan.FromMilliseconds((long)(1000 * seconds));
            var clock = new DateTime(2024, 2, 28, 23, 40, 0) + span;
            var tenths = $"{(DecimalComma ? ',' : '.')}{span.Milliseconds / 100}";
            return TimeForm switch
            {
                0 => Number(seconds, 1),
                1 => Number(1000 * seconds, 0),
                2 => span.Hours > 0 ? $"{span:h\\:mm\\:ss}{tenths}" : $"{span:m\\:ss}{tenths}",
                3 => $"{span:hh\\:mm\\:ss}{tenths}",
                4 => $"{clock:HH:mm:ss}{tenths}",
                _ => $"{clock:s}{tenths}",
            };
        }
    }
}
