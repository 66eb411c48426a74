using CardioMesh.Core;
using CardioMesh.Transfer.Import;
using CardioMesh.V1;
using CsCheck;

namespace CardioMesh.EndToEnd.Tests.Studies;

public sealed class PathGuesserTests
{
    private static readonly string[] Pieces = ["/", "-", " ", ".", "..", "pre", "visit 1", "0", "p1", "é", "north"];

    private static readonly Study Designed = new()
    {
        Sites = { "north", "south" },
        Visits =
        {
            new StudyVisit { Id = "pre" },
            new StudyVisit { Id = "w12", DisplayName = "Week 12" },
            new StudyVisit { Id = "1" },
        },
    };

    [Theory]
    [InlineData("c1/visit-2-cart.csv", "c1 visit-2 cart")]
    [InlineData("p01_pre.xlsx", "p01 pre")]
    [InlineData("P01 Post ergometer.csv", "P01 post ergometer")]
    [InlineData("p01-cart-pre.csv", "p01 pre cart")]
    [InlineData("pre_p01.csv", "p01 pre")]
    [InlineData("post/p01.csv", "p01 post")]
    [InlineData("p01/pre/cart2.csv", "p01 pre cart2")]
    [InlineData("batch2024/p1-b_pre.csv", "p1-b pre")]
    [InlineData("alice/ramp.csv", "alice ramp")]
    [InlineData("s3/watch.tcx", "s3 visit-1 watch")]
    [InlineData("s3.csv", "s3 visit-1")]
    [InlineData("Subject 3 day 2.csv", "Subject-3 day-2")]
    [InlineData("prelim/s3_compost.csv", "s3 visit-1 compost")]
    public void A_path_gives_its_subject_visit_and_source(string path, string expected) =>
        Assert.Equal(expected, Spelt(new PathGuesser(new(), "data", _ => false).Guess(path)));

    [Theory]
    [InlineData("South/c1/WEEK_012-cart.csv", "c1 w12 cart south")]
    [InlineData("c1_1.csv", "c1 1")]
    [InlineData("c1_week121.csv", "c1 week121")]
    [InlineData("c21.csv", "c21")]
    [InlineData("run7/kim_pre.csv", "kim pre")]
    public void The_study_s_visits_sites_and_subjects_come_first(string path, string expected) =>
        Assert.Equal(expected, Spelt(new PathGuesser(Designed, "data", id => id is "kim").Guess(path)));

    [Fact]
    public void The_folder_itself_may_be_the_subject_s() =>
        Assert.Equal("c1 visit-2 cart", Spelt(new PathGuesser(new(), "c1", _ => false).Guess("visit-2-cart.csv")));

    [Fact]
    public void Any_path_gives_ids_or_nothing() =>
        Gen.OneOf(Gen.Int[0, Pieces.Length - 1].Select(at => Pieces[at]), Gen.String[0, 80])
            .Array[0, 8]
            .Sample(
                parts => Assert.All(
                    Spelt(new PathGuesser(Designed, "", _ => false).Guess(string.Concat(parts)))
                        .Split(' ', StringSplitOptions.RemoveEmptyEntries),
                    id => ResourceName.CheckId(id, "id")),
                seed: "0000000000001",
                iter: 500);

    private static string Spelt(PathGuess guess) => string.Join(
        ' ', new[] { guess.Subject, guess.Visit, guess.Source, guess.Site }.Where(id => id is not ""));
}
