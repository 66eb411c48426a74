using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Formats;

namespace CardioMesh.Cli.Protocols;

/// <summary><c>--out</c> and <c>--audio</c>, which every subcommand of <c>protocol</c> has.</summary>
internal sealed class ProtocolFiles(string tableHelp, string audioHelp)
{
    private readonly OutputOption table = new("--out", "FILE.csv", tableHelp);
    private readonly OutputOption audio = new("--audio", "FILE.wav", audioHelp);

    public IEnumerable<Option> All => [table, audio];

    /// <returns>Whether either file was asked for.</returns>
    public bool Write(ParseResult parsed, Action<TextWriter> writeTable, Func<CueTrack> cues)
    {
        var tablePath = table.Read(parsed);
        var audioPath = audio.Read(parsed, tablePath ?? "");
        if (audioPath is not null)
        {
            AtomicFile.Write(audioPath, cues().WriteWav);
        }

        if (tablePath is not null)
        {
            AtomicFile.WriteText(tablePath, writeTable);
        }

        return (tablePath ?? audioPath) is not null;
    }
}
