using System.CommandLine;
using CardioMesh.Analyses.Prediction;
using CardioMesh.Cli.Output;
using CardioMesh.Formats;
using CardioMesh.V1;

namespace CardioMesh.Cli.Vo2;

internal static class ModelView
{
    /// <summary>Shows a model's card, without the bytes of its file.</summary>
    public static void Print(Vo2ModelFile model, ParseResult parsed, bool asJson)
    {
        var card = OptionFlags.VocabularyOf(parsed).Reword(model.Card);
        if (asJson)
        {
            JsonOption.Print(new Vo2ModelFile { Checksum = model.Checksum, Card = card });
            return;
        }

        if (card.Description is not "")
        {
            Terminal.Line(card.Description);
            Terminal.Line();
        }

        Terminal.Tables(Vo2Tables.Of(model));
        Terminal.Warnings(card.Validation.Warnings);
    }

    public static void Save(this Vo2ModelFile model, string path) => AtomicFile.Write(path, model.Contents.WriteTo);
}
