using CardioMesh.Tilt.Models;
using CardioMesh.V1;

namespace CardioMesh.Tilt.Subjects;

/// <summary>One subject's separate experiments, as inputs by outputs.</summary>
internal static class SubjectMatrix
{
    private const string SteppingWithFes = "stepping+fes";

    private static readonly string[] Order =
        [TableInputs.Angle, TableInputs.Stepping, SteppingWithFes, TableInputs.Fes, "hr", "sbp", "dbp"];

    public static string InputOf(TiltModel model) => model.WithFes ? SteppingWithFes : model.Input;

    /// <summary>The standard names in their usual order, then the rest.</summary>
    public static (int, int) RankOf(string input, string output) => (RankOf(input), RankOf(output));

    public static TiltMatrix Of(TiltSubject subject) => new()
    {
        Subject = subject.Subject,
        Cells =
        {
            subject.Models.GroupBy(model => (Input: InputOf(model), model.Output))
                .OrderBy(cell => RankOf(cell.Key.Input, cell.Key.Output))
                .Select(cell => CellOf(cell.Key.Input, cell.Key.Output, [.. cell])),
        },
    };

    private static int RankOf(string name) => Array.IndexOf(Order, name) is >= 0 and var index ? index : Order.Length;

    /// <summary>Gains with and without the sigmoid have different units, so those with it stand for the cell.</summary>
    private static TiltCell CellOf(string input, string output, List<TiltModel> all)
    {
        var models = all.Exists(model => model.Sigmoid) ? all.FindAll(model => model.Sigmoid) : all;
        return new TiltCell
        {
            Input = input,
            Output = output,
            Models = { models.OrderBy(model => model.Angle).Select(Brief) },
            ChangesSign = HaveBothSigns(models),
            ClearlyChangesSign = HaveBothSigns(models.FindAll(model => model.Responds)),
        };
    }

    private static bool HaveBothSigns(List<TiltModel> models) =>
        models.Exists(model => model.Gain.Value > 0) && models.Exists(model => model.Gain.Value < 0);

    private static TiltModel Brief(TiltModel model)
    {
        var brief = new TiltModel(model) { WindowTrace = null, TestTrace = null };
        brief.Candidates.Clear();
        return brief;
    }
}
