using CardioMesh.Core;
using CardioMesh.V1;

namespace CardioMesh.Formats.Tests;

public sealed class CohortFolderTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public CohortFolderTests()
    {
        Directory.CreateDirectory(folder.PathOf("s2"));
        string[] names = ["s1.csv", "s10.csv", "s2/b.xlsx", "s2/~$b.xlsx", "s2/a.hea", "s2/a.dat", ".DS_Store"];
        foreach (var name in names)
        {
            folder.Write(name, "");
        }
    }

    [Fact]
    public void Each_subject_gets_attributes_other_columns_and_files()
    {
        var cohort = ReadList(
            "Subject;Name;Weight (lb);Sex;Age;Site;Group;Walk (s)\ns1;Roe;150;F;30,5;Ulm;A;12,5\n\ns2;Doe;;m;n/a;;;\n");

        var (first, second) = (cohort.Subjects[0], cohort.Subjects[1]);
        Assert.Equal(
            new SubjectAttributes { Mass = 68.0389, Sex = "female", Age = 30.5, Group = "A" }, first.Attributes);
        Assert.Equal(("Ulm", 12.5), (first.Site, first.Number("walk (s)")));
        Assert.Equal([folder.PathOf("s1.csv")], first.Files);
        Assert.DoesNotContain("Roe", first.Columns.Values);
        Assert.Equal(new SubjectAttributes { Sex = "male" }, second.Attributes);
        Assert.Null(second.Number("walk (s)"));
        Assert.Equal(["a.hea", "b.xlsx"], second.Files.Select(Path.GetFileName));
        Assert.Equal(["Left out, because subjects.csv does not list them: s10."], cohort.Warnings);
    }

    [Theory]
    [InlineData("subject,mass (kg)\ns3,70\n", "Subject s3 has no file")]
    [InlineData("subject,mass (kg)\ns2/../s1,70\n", "has no file")]
    [InlineData("subject,mass (kg)\ns1,70\nS1,71\n", "lists S1 more than once")]
    [InlineData("subject,mass (kg)\ns1,7000\n", "Row 2 of subjects.csv has '7000' as mass (kg)")]
    [InlineData("subject,mass (kg)\ns1,70,5\n", "Row 2 of subjects.csv has more cells than the header")]
    [InlineData("subject,mass (kg)\n,70\n", "Row 2 of subjects.csv has no subject")]
    [InlineData("who,mass (kg)\ns1,70\n", "Give it a column 'subject'")]
    public void A_wrong_list_is_refused_with_the_cause(string list, string message) =>
        Assert.Contains(message, Assert.Throws<RefusalException>(() => ReadList(list)).Message);

    [Fact]
    public void The_real_cohort_is_read()
    {
        var cohort = CohortFolder.Read(RealData.PathOf("wearables"), Limits.Default);

        Assert.Equal(16, cohort.Subjects.Count);
        Assert.Equal((75, 2853), (cohort.Subjects[0].Attributes.Mass, cohort.Subjects[0].Number("second walk (s)")));
    }

    public void Dispose() => folder.Dispose();

    private CohortFolder ReadList(string text)
    {
        folder.Write("subjects.csv", text);
        return CohortFolder.Read(folder.Root, Limits.Default);
    }
}
