using System.Reflection;
using PureHDF.Filters;
using PureHDF.VOL.Native;

namespace DMimo.Formats.Arrays.Hdf5;

/// <summary>What PureHDF parses but does not publish. It hands over bytes unswapped, so without this a big-endian file would read as noise.</summary>
internal static class Hdf5Internals
{
    /// <summary>The byte order of a dataset's numbers, or of one member of its compound type.</summary>
    public static bool IsBigEndian(NativeDataset dataset, int? member)
    {
        object type = Get(dataset, "InternalDataType")!;
        if (member is { } index)
            type = Get(((Array)Get(type, "Properties")!).GetValue(index)!, "MemberTypeMessage")!;
        return Get(Get(type, "BitField")!, "ByteOrder")!.ToString() == "BigEndian";
    }

    /// <summary>The parameters of the dataset's shuffle filter, if it has one.</summary>
    public static uint[]? ShuffleOf(NativeDataset dataset) => Get(dataset, "InternalFilterPipeline") is { } pipeline
        ? ((Array)Get(pipeline, "FilterDescriptions")!).Cast<object>().Where(filter => Get(filter, "Identifier") is ShuffleFilter.Id).Select(filter => (uint[]?)Get(filter, "ClientData")).FirstOrDefault()
        : null;

    public static bool IsInOtherFiles(NativeDataset dataset) => Get(dataset, "InternalExternalFileList") is not null;

    private static object? Get(object owner, string name) =>
        (owner.GetType().GetProperty(name, BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic) ?? throw new MissingMemberException(owner.GetType().Name, name)).GetValue(owner);
}
