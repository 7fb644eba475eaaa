using System.Numerics;
using System.Reflection;
using PureHDF;
using PureHDF.Selections;

namespace DMimo.Formats.Arrays.Hdf5;

/// <summary>Writes HDF5, with complex numbers as h5py does.</summary>
internal static class Hdf5Writer
{
    public static void Write(string path, IReadOnlyList<NamedArray> arrays, int? formatVersion)
    {
        var file = new H5File();
        if (formatVersion is { } version)
            file.Attributes["format_version"] = version;
        var fills = new List<Action<H5NativeWriter>>();
        foreach (NamedArray array in arrays)
        {
            string[] names = array.Name.Split('/');
            if (names.Length > 1 && !file.ContainsKey(names[0]))
                file[names[0]] = new H5Group();
            H5Group group = names.Length > 1 ? (H5Group)file[names[0]] : file;
            group[names[^1]] = DatasetOf(array, fills);
        }

        var options = new H5WriteOptions(PreferCompactDatasetLayout: false, FieldNameMapper: NameOfPart);
        using H5NativeWriter writer = file.BeginWrite(path, options);
        fills.ForEach(fill => fill(writer));
    }

    private static string NameOfPart(FieldInfo field) => field.Name == nameof(Pair.Real) ? "r" : "i";

    private static object DatasetOf(NamedArray array, List<Action<H5NativeWriter>> fills)
    {
        if (array.Texts is { } texts)
            return texts;
        if (array.ComplexValues is { } values)
            return Filled(array.Shape, [Array.ConvertAll(values, value => new Pair(value))], fills);
        return array.IsWhole
            ? Filled(array.Shape, array.Blocks.Select(block => Array.ConvertAll(block, value => (int)value)), fills)
            : Filled(array.Shape, array.Blocks, fills);
    }

    // Only a vector comes in more than one block.
    private static H5Dataset<T[]> Filled<T>(long[] shape, IEnumerable<T[]> blocks, List<Action<H5NativeWriter>> fills)
    {
        var dataset = new H5Dataset<T[]>(Array.ConvertAll(shape, length => (ulong)length));
        fills.Add(writer =>
        {
            ulong first = 0;
            foreach (T[] block in blocks.Where(block => block.Length > 0))
            {
                writer.Write(dataset, block, fileSelection: shape.Length > 1 ? null : new HyperslabSelection(first, (ulong)block.Length));
                first += (ulong)block.Length;
            }
        });
        return dataset;
    }

    private readonly struct Pair(Complex value)
    {
        public readonly double Real = value.Real;
        public readonly double Imaginary = value.Imaginary;
    }
}
