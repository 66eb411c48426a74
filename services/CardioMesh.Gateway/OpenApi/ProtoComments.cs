using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace CardioMesh.Gateway.OpenApi;

/// <summary>The protos' comments. Generated code lacks them, so the build embeds descriptors that keep them.</summary>
internal sealed class ProtoComments
{
    private readonly Dictionary<string, DescriptorBase> byName;

    public ProtoComments()
    {
        using var embedded = typeof(ProtoComments).Assembly.GetManifestResourceStream("protos.binpb");
        var files = FileDescriptorSet.Parser.ParseFrom(embedded).File.Select(file => file.ToByteString());
        byName = FileDescriptor.BuildFromByteStrings(files)
            .SelectMany(file => (DescriptorBase[])[.. file.Services, .. file.MessageTypes, .. file.EnumTypes])
            .SelectMany(WithMembers)
            .ToDictionary(declared => declared.FullName);
    }

    /// <summary>As one paragraph of Markdown. Empty where there is none.</summary>
    public string Of(DescriptorBase descriptor) =>
        string.Join(
            ' ',
            (byName.GetValueOrDefault(descriptor.FullName)?.Declaration?.LeadingComments ?? "")
                .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));

    private static IEnumerable<DescriptorBase> WithMembers(DescriptorBase declared)
    {
        IEnumerable<DescriptorBase> members = declared switch
        {
            ServiceDescriptor service => service.Methods,
            MessageDescriptor type => [.. type.Fields.InDeclarationOrder(), .. type.NestedTypes, .. type.EnumTypes],
            EnumDescriptor choices => choices.Values,
            _ => [],
        };
        return members.SelectMany(WithMembers).Prepend(declared);
    }
}
