using CardioMesh.Core.Statistics;
using CardioMesh.Tilt.Results;
using CardioMesh.V1;

namespace CardioMesh.Tilt.Subjects;

/// <summary>The paper's tests over subjects, for each kind of experiment.</summary>
internal static class CohortConditions
{
    /// <summary>Subjects' measured angles differ a little within one protocol.</summary>
    private const double AngleStep = 5;

    public static IEnumerable<TiltCondition> Of(IEnumerable<TiltSubject> subjects) =>
        from subject in subjects.Index()
        from model in subject.Item.Models
        group (Subject: subject.Index, Model: model)
            by (Input: SubjectMatrix.InputOf(model), model.Output, Angle: AngleOf(model)) into kind
        let bySubject =
            kind.GroupBy(each => each.Subject, each => each.Model).Select(models => models.ToList()).ToList()
        where bySubject.Count > 1
        orderby SubjectMatrix.RankOf(kind.Key.Input, kind.Key.Output), kind.Key.Angle
        select Test(kind.Key.Input, kind.Key.Output, kind.Key.Angle, bySubject);

    private static double? AngleOf(TiltModel model) =>
        model.HasAngle ? AngleStep * Math.Round(model.Angle / AngleStep) + 0.0 : null;

    /// <summary>Repeats are not independent, so a subject counts with its first experiment of the kind.</summary>
    private static TiltCondition Test(string input, string output, double? angle, List<List<TiltModel>> bySubject)
    {
        var models = bySubject.ConvertAll(own => own.Find(model => model.Sigmoid) ?? own[0]);
        var condition = new TiltCondition
        {
            Input = input,
            Output = output,
            SubjectCount = models.Count,
            ResponderCount = models.Count(model => model.Responds),
            Structures = { StructureCounts(models) },
        };
        condition.StructuresP = GoodnessOfFit.Of([.. condition.Structures.Values]).P;
        if (angle is { } degrees)
        {
            condition.Angle = degrees;
        }

        if (models.Where(model => model.HasTestR2).Select(model => model.TestR2).ToArray() is [_, ..] scores)
        {
            (condition.MedianTestR2, condition.TestR2P) = AgainstZero(scores);
        }

        if (bySubject.Select(SigmoidAdvantage).OfType<double>().ToArray() is [_, ..] advantages)
        {
            (condition.SigmoidAdvantage, condition.SigmoidP) = AgainstZero(advantages);
        }

        return condition;
    }

    /// <summary>A structure that was on offer and never chosen counts as 0.</summary>
    private static Dictionary<string, int> StructureCounts(List<TiltModel> models) =>
        models.SelectMany(model => model.Candidates.Select(candidate => candidate.Structure).Append(model.Structure))
            .Concat(["OARX", "ARX", ModelMessages.MeanStructure])
            .Distinct()
            .Order(StringComparer.Ordinal)
            .ToDictionary(name => name, name => models.Count(model => model.Structure == name));

    private static double? SigmoidAdvantage(List<TiltModel> own) =>
        own.Find(model => model.Sigmoid && model.HasTestR2)?.TestR2
        - own.Find(model => !model.Sigmoid && model.HasTestR2)?.TestR2;

    private static (double Median, double P) AgainstZero(double[] values) =>
        (Description.Of(values).Median, values.Any(value => value != 0) ? Wilcoxon.SignedRank(values).P : 1);
}
