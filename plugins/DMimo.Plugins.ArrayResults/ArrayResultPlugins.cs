namespace DMimo.Plugins.ArrayResults;

[Plugin("mat", "Writes the tracks and paths also as results.mat (MAT v7), for MATLAB, Octave and scipy.")]
internal sealed class MatPlugin : Plugin<ISink, NoSettings>
{
    public override ISink Create(NoSettings settings, StageContext context) => new ArrayResultSink(context, "results.mat", firstApIndex: 1);
}

[Plugin("hdf5", "Writes the tracks and paths also as results.h5, for h5py and other HDF5 readers.")]
internal sealed class Hdf5Plugin : Plugin<ISink, NoSettings>
{
    public override ISink Create(NoSettings settings, StageContext context) => new ArrayResultSink(context, "results.h5", firstApIndex: 0);
}
