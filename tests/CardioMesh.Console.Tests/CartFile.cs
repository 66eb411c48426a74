using System.Text;

namespace CardioMesh.Web.Tests;

internal static class CartFile
{
    /// <summary>
    /// Simulated breaths as a continental cart writes them, with a step at 120 s and a time constant of 25 s.
    /// </summary>
    public static byte[] Simulated()
    {
        var rows = Enumerable.Range(1, 130).Select(breath =>
        {
            var time = 3 * breath;
            var litres = 0.8 + 1.5 * (
                1 - Math.Exp(-Math.Max(0, time - 135) / 25.0)) + 0.002 * Math.Sin(breath * breath);
            return $"{time / 60:00}:{time % 60:00};{litres:0.0000};{60 + 40 * litres:0}\r\n".Replace('.', ',');
        });
        return Encoding.UTF8.GetBytes("t;V'O2;HR\r\nmm:ss;L/min;bpm\r\n" + string.Concat(rows));
    }
}
