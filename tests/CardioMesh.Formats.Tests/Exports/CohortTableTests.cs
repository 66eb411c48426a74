using CardioMesh.Core;
using CardioMesh.Core.Cohorts;
using CardioMesh.Formats.Exports;
using CardioMesh.V1;

namespace CardioMesh.Formats.Tests.Exports;

public sealed class CohortTableTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_continental_table_gives_its_numbers_units_and_groups()
    {
        var table = Write("fits.csv", "Subject;Arm;tau (s)\np1;a;21,5\np2;a;-3\np3;b;n/a\np4;b;30,25\n");

        var answer = Ask(table, new() { Fields = { "tau" }, By = "arm" });

        Assert.Equal([[21.5, -3], [30.25]], answer.Samples.Select(sample => sample.Values.ToArray()));
        Assert.Equal("s", answer.Samples[0].Unit);
        Assert.Contains("Left out, because 'tau' is missing: 1 of 4 rows.", answer.Warnings);
    }

    [Fact]
    public void Files_find_their_subjects_as_in_a_cohort_folder()
    {
        var table = Write("fits.csv", "file,tau (s)\nlab/p1/pre.csv,20\nlab/p1/post.csv,30\nlab/p2.xlsx,40\n");
        var subjects = Write("people.csv", "subject,group\np1,trained\np2,trained\n");

        var answer = Ask(table, new() { Fields = { "tau" }, By = "group" }, subjects);

        Assert.Equal([25, 40], Assert.Single(answer.Samples).Values);
    }

    [Fact]
    public void Of_an_export_only_each_rule_s_last_result_counts()
    {
        Write("subjects.csv", "subject,site,mass (kg)\np1,north,60\np2,south,80\np3,south,70\n");
        var table = Write("results.csv", """
            subject,recording,rule,trigger time (s),analysis,quantity,value,unit
            p1,v,fit,1320,kinetics,phases[0].tau,22,s
            p1,v,fit,600,kinetics,phases[0].tau,99,s
            p2,v,fit,600,kinetics,phases[0].tau,99,s
            p2,v,fit,,kinetics,phases[0].tau,31,s
            p3,v,fit,600,kinetics,phases[0].tau,99,s
            p3,v,fit,1320,kinetics,,,

            """);

        var bySite = Ask(table, new() { Fields = { "kinetics.phases[0].tau" }, By = "site" });
        var withMass = Ask(table, new() { Fields = { "kinetics.phases[0].tau", "mass" } });

        Assert.Equal([[22], [31]], bySite.Samples.Select(sample => sample.Values.ToArray()));
        Assert.Equal([60, 80], withMass.Samples[1].Values);
    }

    [Theory]
    [InlineData("subject,tau\np1,20\n", "delay", "There is no column 'delay'")]
    [InlineData("subject,tau\n", "tau", "no rows under a header")]
    [InlineData("subject,tau\np1,20\np2,2O\n", "tau", "'2O'")]
    [InlineData("subject,tau\np1,20\n,21\n", "tau", "A row has no 'subject'")]
    public void A_bad_table_is_refused_with_its_cause(string text, string field, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<RefusalException>(() => Ask(Write("t.csv", text), new() { Fields = { field } })).Message);

    private static CohortStatistics Ask(string table, CohortOptions options, string subjects = null)
    {
        var (values, warnings) = CohortTable.Read(table, subjects, new(options), Limits.Default);
        return CohortAnalysis.Compute(new(options), values, warnings, TestContext.Current.CancellationToken);
    }

    private string Write(string name, string text)
    {
        var path = Path.Combine(folder.Root, name);
        File.WriteAllText(path, text);
        return path;
    }
}
