using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.V1;
using Google.Protobuf.Collections;

namespace CardioMesh.Gateway.Resources;

/// <summary>Checks a study's title, sites, groups and visits.</summary>
internal static class DesignFields
{
    private const int MaxListed = 500;

    public static void Check(Study study)
    {
        RequestFields.CheckText(study.DisplayName, "display_name");
        CheckList("sites", study.Sites, site => ResourceName.CheckId(site, "site"));
        CheckList("groups", study.Groups, group => RequestFields.CheckText(group, "group"));
        CheckList("visits", [.. study.Visits.Select(visit => visit.Id)], id => ResourceName.CheckId(id, "visit"));
        foreach (var visit in study.Visits)
        {
            RequestFields.CheckText(visit.DisplayName, "display_name");
            if (visit.Protocol is not "")
            {
                OptionCheck.OneOf("protocol", visit.Protocol, [.. VisitProtocol.All.Select(protocol => protocol.Id)]);
            }
        }
    }

    private static void CheckList(string field, RepeatedField<string> items, Action<string> check)
    {
        OptionCheck.Require(items.Count <= MaxListed, field, $"A study lists at most {MaxListed} {field}. List fewer.");
        var seen = new HashSet<string>();
        foreach (var item in items)
        {
            check(item);
            OptionCheck.Require(seen.Add(item), field, $"'{item}' is among the {field} twice. List it once.");
        }
    }
}
