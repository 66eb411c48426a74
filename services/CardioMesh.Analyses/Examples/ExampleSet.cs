using MathNet.Numerics.Distributions;

namespace CardioMesh.Analyses.Examples;

/// <summary>All the simulated files that the manual uses.</summary>
public static class ExampleSet
{
    private const int Subjects = 12;
    private const double TrainingEffect = -6;

    /// <summary>The last of them describes the rest.</summary>
    public static List<ExampleFile> All()
    {
        List<ExampleFile> files = [.. ExampleVisits.All(), .. ExampleWear.All(), .. Trial()];
        var lines =
            files.Where(file => file.Description is not "").Select(file => $"{file.Path,-21}{file.Description}\n");
        return [.. files, new("README.txt", "", $"Every file here is simulated.\n\n{string.Concat(lines)}")];
    }

    /// <summary>
    /// Two groups at two sites, with a step test before and after. The last subject misses the second.
    /// </summary>
    private static IEnumerable<ExampleFile> Trial()
    {
        var (random, rows) = (new Random(4), new List<string> { "subject,site,group,sex,age,mass (kg)" });
        foreach (var number in Enumerable.Range(1, Subjects))
        {
            var (id, isTrained, tau) = ($"p{number:00}", number % 2 == 0, Normal.Sample(random, 33, 4));
            var (site, sex) = (number <= Subjects / 2 ? "north" : "south", number % 4 < 2 ? "female" : "male");
            rows.Add(
                $"{id},{site},{(isTrained ? "trained" : "control")},{sex},{random.Next(25, 60)},{random.Next(58, 90)}");
            yield return ExampleFile.Of($"trial/{id}/pre.csv", "", ExampleVisits.Steps(tau, repeats: 3, random));
            if (number < Subjects)
            {
                var later = tau + (isTrained ? TrainingEffect : 0);
                yield return ExampleFile.Of($"trial/{id}/post.csv", "", ExampleVisits.Steps(later, repeats: 3, random));
            }
        }

        yield return new(
            "trial/subjects.csv",
            $"A trial of {Subjects} people at two sites. Training changes the time constant by {TrainingEffect} s.",
            string.Concat(rows.Select(row => $"{row}\n")));
    }
}
