using System.Text;

namespace CardioMesh.Formats.Tests;

/// <summary>A small file in each format, written for these tests. All their values are made up.</summary>
internal static class Samples
{
    public const string Cart = """
        "Name", "Roe", "Weight", 150, "lb", "Sex", "F"
        "TIME", "VO2", "VE", "HR", "Phase"
        "min", "L/min", "L/min", "bpm", ""
        0.05, 0.812, 20.25, 0, REST
        0.1, 1.234, 31.75, 99, EXERCISE
        0.2, n/a, 40.5, 110, EXERCISE

        "Events"
        0.1, "Start"
        """;

    public const string Monitor = """
        Age (yrs);Weight (kg)
        30;70
        Date;Time (s);Systolic Pressure (mmHg);Heart rate (bpm);Markers
        31.01.2024;23:59:58,230;121;64,5;
        01.02.2024;00:00:00,225;1.123,5;65;Physiocal
        """;

    public const string XmlSpreadsheet = """
        <?xml version="1.0"?>
        <Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
          xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
         <Worksheet ss:Name="Empty"/>
         <Worksheet ss:Name="Test"><Table>
          <Row><Cell ss:MergeAcross="1"><Data ss:Type="String">Gewicht</Data></Cell>
           <Cell><Data ss:Type="String">74,8kg</Data></Cell></Row>
          <Row/>
          <Row ss:Index="5"><Cell><Data ss:Type="String">t</Data></Cell><Cell><Data ss:Type="String">HF</Data></Cell>
           <Cell><ss:Data ss:Type="String">V'O<Sub>2</Sub> (L/min)</ss:Data></Cell></Row>
          <Row><Cell><Data ss:Type="DateTime">1899-12-31T00:00:09.500</Data></Cell>
           <Cell ss:Index="3"><Data ss:Type="Number">1.125</Data><Comment><ss:Data>7</ss:Data></Comment></Cell></Row>
          <Row><Cell><Data ss:Type="String">0:00:15</Data></Cell><Cell><Data ss:Type="Number">51</Data></Cell>
           <Cell><Data ss:Type="Error">#DIV/0!</Data></Cell></Row>
         </Table></Worksheet>
        </Workbook>
        """;

    public const string Tcx = """
        <?xml version="1.0" encoding="UTF-8"?>
        <TrainingCenterDatabase xmlns="http://www.garmin.com/xmlschemas/TrainingCenterDatabase/v2"
          xmlns:x="urn:extension">
         <Activities><Activity><Lap StartTime="2024-03-17T10:00:00Z">
          <AverageHeartRateBpm><Value>170</Value></AverageHeartRateBpm><Cadence>55</Cadence>
          <Track>
           <Trackpoint><Time>2024-03-17T10:00:00Z</Time><HeartRateBpm><Value>120</Value></HeartRateBpm>
            <Position><LatitudeDegrees>48.1</LatitudeDegrees></Position></Trackpoint>
           <Trackpoint><Time>2024-03-17T10:00:01.500Z</Time><Cadence>90</Cadence>
            <Extensions><x:TPX><x:Speed>2.5</x:Speed><x:Watts>0</x:Watts></x:TPX></Extensions></Trackpoint>
          </Track></Lap>
          <Lap StartTime="2024-03-17T10:00:04Z"><Track>
           <Trackpoint><Time>2024-03-17T11:00:04+01:00</Time>
            <HeartRateBpm> <Value>125</Value> </HeartRateBpm></Trackpoint>
          </Track></Lap></Activity></Activities>
        </TrainingCenterDatabase>
        """;

    public const string Zan = """
        [person]
        name=Roe
        geschlecht=W
        geburtstag=03.04.1985
        groesse=164
        gewicht=60

        [parameter]
        count=7
        P=340,1000.000000,Zeit
        P=305,1000.000000,VO2
        P=311,1000.000000,Vin
        P=308,1000.000000,tin
        P=301,1000.000000,tex
        P=354,1000.000000,Vel.
        P=360,10.000000,Laktat

        [Data]
        B1=1,2451,286,500,1800,1200,0,0
        B2=1,4732,1284,2000,700,800,12600,0

        [Start]
        BeginRest=13:00:00
        Warmup=3
        """;

    /// <summary>Two signals in format 212, the first with two samples in each of two frames.</summary>
    public const string WfdbHeader = """
        rec 2 125 2 17:27:45 1994-15-08
        rec.dat 212x2 10(-100)/mmHg 12 0 0 0 0 ABP
        rec.dat 212 100/l/min 12 0 0 0 0 Cardiac output
        # Age: 60
        """;

    /// <summary>The integers 700, 1100, 550 and 900, -2048, 600, packed by hand.</summary>
    public static byte[] WfdbSignals => [0xBC, 0x42, 0x4C, 0x26, 0x32, 0x84, 0x00, 0x28, 0x58];

    /// <summary>
    /// Two half-second records: ABP at 4 Hz in steps of 0.1 mmHg from 50, HR at 2 Hz, and annotations.
    /// </summary>
    public static byte[] Edf(string kind = "EDF+C", string secondOnset = "+0.5", string records = "2")
    {
        var header = string.Concat(
            Fields(8, "0"),
            Fields(80, "P1 F 03-APR-1985 Jane_Roe", "Startdate X"),
            Fields(8, "17.03.24", "10.30.00", "1024"),
            Fields(44, kind), Fields(8, records, "0.5"), Fields(4, "3"),
            Fields(16, "ABP", "Pulse", "EDF Annotations"), Fields(80, "", "", ""), Fields(8, "mmHg", "bpm", ""),
            Fields(8, "-50", "0", "-1"), Fields(8, "150", "250", "1"),
            Fields(8, "-1000", "0", "-32768"), Fields(8, "1000", "250", "32767"),
            Fields(80, "", "", ""), Fields(8, "2", "1", "16"), Fields(32, "", "", ""));
        return
        [
            .. Encoding.ASCII.GetBytes(header),
            .. Record([300, 700, 60], "+0\u0014\u0014\0+0.25\u00151\u0014Tilt up\u0014\0"),
            .. Record([-100, 500, 62], $"{secondOnset}\u0014\u0014\0"),
        ];

        static string Fields(int width, params string[] texts) =>
            string.Concat(texts.Select(text => text.PadRight(width)));

        static byte[] Record(short[] samples, string annotations) =>
            [.. samples.SelectMany(BitConverter.GetBytes), .. Encoding.UTF8.GetBytes(annotations.PadRight(32, '\0'))];
    }
}
